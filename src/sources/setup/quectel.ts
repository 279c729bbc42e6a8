import { nmeaSentence } from '../../protocols/nmea/write.ts';
import type { RestartKind } from '../../protocols/ubx/config/reset.ts';
import type { Dialogue } from './dialogue.ts';
import { EPHEMERIS_NUMBERS, FULL_MSM_KINDS, type Message, MSM_SERIES } from './needed-messages.ts';
import { EPHEMERIS_INTERVAL_S, type Outcome, type Receiver, type Setting } from './set-up.ts';

// Sections are those of the LG290P(03) and LGx80P(03) GNSS protocol specification, 1.1. Nothing outlasts a
// restart without PQTMSAVEPAR (2.3.7), which is never sent.

/** Quectel's other modules answer PQTMVERNO too, but take other commands. */
const MODELS = /^LG(290|580|680)P/;

const BASE_MODE = '2';
const FIXED_POSITION = '2';

/** By default an ephemeris is sent only when it changes, which may be in two hours (2.3.39). */
const EPHEMERIS_MODES = { repeated: '2', eachEpoch: '3' } as const;

/** Health comes with the ephemerides, and the monitor expects it every minute. */
const LONGEST_REPEAT_S = 60;

/** Table 6 has no F/NAV. */
const EPHEMERIDES = EPHEMERIS_NUMBERS.filter((number) => number !== 1045);

/** Sections 2.3.2 to 2.3.4, which give them no answer. */
const RESTARTS: Record<RestartKind, string> = { hot: 'PQTMHOT', warm: 'PQTMWARM', cold: 'PQTMCOLD' };

type Field = string | number;

/** The fields of the answer, which has the name of its question. */
const ask = (dialogue: Dialogue, name: string, ...fields: Field[]): Promise<string[] | undefined> =>
  // The first line end flushes whatever was meant for another make.
  dialogue.ask(
    Buffer.concat([Buffer.from('\r\n'), nmeaSentence([name, ...fields].join())]),
    ({ protocol, bytes }) => {
      const [first, ...answer] =
        protocol === 'nmea'
          ? Buffer.from(bytes)
              .toString()
              .replace(/\*..\s*$/, '')
              .split(',')
          : [];
      return first === `$${name}` ? answer : undefined;
    },
  );

async function read(dialogue: Dialogue, name: string, ...fields: Field[]): Promise<string[] | undefined> {
  const [verdict, ...values] = (await ask(dialogue, name, 'R', ...fields)) ?? [];
  return verdict === 'OK' ? values : undefined;
}

async function write(dialogue: Dialogue, name: string, ...fields: Field[]): Promise<Outcome> {
  const answer = await ask(dialogue, name, 'W', ...fields);
  if (!answer) return 'no answer';
  return answer[0] === 'OK' ? 'accepted' : 'refused';
}

/** Changes the kind of MSM and the repeat of ephemerides only where they will not do, and keeps the rest (2.3.39). */
async function setRtcm(dialogue: Dialogue, isMeasuring: boolean): Promise<Outcome> {
  const before = await read(dialogue, 'PQTMCFGRTCM');
  if (!before || before.length < 7) return 'no answer';
  const after = [...before];
  const [kind, mode, intervalS] = [Number(before[0]), before[5], Number(before[6])];
  // Rovers may depend on the kind that is being sent.
  if (!isMeasuring || !FULL_MSM_KINDS.includes(kind)) after[0] = '7';
  const isRepeated = mode === EPHEMERIS_MODES.repeated && intervalS > 0 && intervalS <= LONGEST_REPEAT_S;
  if (!isRepeated && mode !== EPHEMERIS_MODES.eachEpoch)
    after.splice(5, 2, EPHEMERIS_MODES.repeated, String(EPHEMERIS_INTERVAL_S));
  return after.join() === before.join() ? 'accepted' : write(dialogue, 'PQTMCFGRTCM', ...after);
}

/** A rate is a count of fixes, and a rover makes ten a second by default (2.3.15, 2.3.28). */
async function outputsOf(dialogue: Dialogue, isBase: boolean): Promise<Setting[]> {
  const intervalMs = isBase ? 1_000 : Number((await read(dialogue, 'PQTMCFGFIXRATE'))?.[0]);
  const eachSecond = Math.max(1, Math.round(1_000 / intervalMs) || 1);

  const output = (name: Message, id: string, rate: number, ...offset: Field[]): Setting => ({
    name,
    metBy: [name],
    async apply() {
      // Ephemerides are rare, and a system with no satellite in view sends no MSM: either may be on, unheard.
      const before = Number((await read(dialogue, 'PQTMCFGMSGRATE', id))?.[1]);
      return before > 0 && before <= rate
        ? 'accepted'
        : write(dialogue, 'PQTMCFGMSGRATE', id, rate, ...offset);
    },
  });

  return [
    // RMC has the date, which MSM lacks. A base makes no fixes of its own, and is dated by its ephemerides.
    ...(isBase ? [] : (['RMC', 'GGA'] as const).map((name) => output(name, name, eachSecond))),
    {
      name: 'GSA',
      metBy: [],
      onlyFor: 'used satellites',
      apply: () => write(dialogue, 'PQTMCFGMSGRATE', 'GSA', eachSecond),
    },
    ...EPHEMERIDES.map((number) => output(`RTCM ${number}`, `RTCM3-${number}`, 1)),
    ...MSM_SERIES.map(([series, name]) => output(name, `RTCM3-${series}X`, eachSecond, 0)),
  ];
}

/** A change of mode needs a save and a restart (2.3.25), and other settings may (2.3). */
function remedy(isBase: boolean): string {
  const bodies = [...(isBase ? [] : [`PQTMCFGRCVRMODE,W,${BASE_MODE}`]), 'PQTMSAVEPAR', 'PQTMSRR'];
  const lines = bodies.map((body) => Buffer.from(nmeaSentence(body)).toString().trim());
  const cause = isBase ? 'acts on settings only once they are saved' : 'sends them only as a base';
  return `Some firmware ${cause}, which takes a lasting change and a restart, so sismon leaves it to you. Stop sismon, and send the receiver these lines, each ended by CR LF: ${lines.join(' ')}`;
}

export async function findQuectel(
  dialogue: Dialogue,
  heard: ReadonlySet<Message>,
): Promise<Receiver | undefined> {
  const askVersion = async () => (await ask(dialogue, 'PQTMVERNO'))?.[0]?.match(/^(L[A-Z]\d+[A-Z]?)\w{0,40}/);
  const [firmware, model] = (await askVersion()) ?? [];
  if (!model) return undefined;
  const known = {
    description: `Quectel ${model}, firmware ${firmware}`,
    answers: async () => Boolean(await askVersion()),
  };
  if (!MODELS.test(model)) return { ...known, settings: [], setBaud: undefined };

  const isBase = (await read(dialogue, 'PQTMCFGRCVRMODE'))?.[0] === BASE_MODE;
  const isMeasuring = MSM_SERIES.some(([, name]) => heard.has(name));
  return {
    ...known,
    settings: [
      { name: 'PQTMCFGRTCM', metBy: [], apply: () => setRtcm(dialogue, isMeasuring) },
      ...(await outputsOf(dialogue, isBase)),
    ],
    setBaud: (baud) => write(dialogue, 'PQTMCFGUART', baud),
    restart: async (kind) =>
      (await ask(dialogue, RESTARTS[kind]))?.[0] === 'ERROR' ? 'refused' : 'no answer',
    surveysItself: isBase && (await read(dialogue, 'PQTMCFGSVIN'))?.[0] !== FIXED_POSITION,
    remedy: remedy(isBase),
  };
}
