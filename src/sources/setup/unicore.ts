import type { RestartKind } from '../../protocols/ubx/config/reset.ts';
import type { Dialogue } from './dialogue.ts';
import { EPHEMERIS_NUMBERS, type Message, MSM_SERIES, meets } from './needed-messages.ts';
import { once } from './once.ts';
import { EPHEMERIS_INTERVAL_S, type Outcome, type Receiver, type Setting } from './set-up.ts';

// Sections are those of Unicore's N4 commands and logs reference book, R1.1. Nothing outlasts a restart
// without SAVECONFIG (8.4), which is never sent.

/** The model and the firmware (7.3.1). */
const VERSION = /#VERSIONA,[ -:<-~]*;"(\w{1,20})","([\w.-]{1,33})"/;

/** `ROVER SURVEY`, `BASE` with a position that it was given, or `BASE TIME` with one that it averages (3.1). */
const MODE = /#MODE,[ -:<-~]*;MODE ([ -)+-~]*)\*/;

/** Section 8.3. FRESET (8.2) would erase the saved settings. */
const RESETS: Record<RestartKind, string> = {
  hot: 'RESET',
  warm: 'RESET EPHEM',
  cold: 'RESET EPHEM ALMANAC IONUTC POSITION',
};

/** The first line end flushes whatever was meant for another make. */
const say = (dialogue: Dialogue, line: string, reply: RegExp) => dialogue.say(`\r\n${line}`, reply, '\r\n');

/** The book leaves this answer out. Receivers send `$command,GPGGA 1,response: OK*19`, or an error in place of OK. */
async function command(dialogue: Dialogue, line: string): Promise<Outcome> {
  const reply = await say(dialogue, line, new RegExp(`\\$command,${line},response:? ?([^\\r\\n*]*)\\*`, 'i'));
  if (!reply) return 'no answer';
  return reply[1] === 'OK' ? 'accepted' : 'refused';
}

/** What each port sends (7.3.23). The list opens with its length. */
async function askOutputs(dialogue: Dialogue): Promise<{ name: string; port: string }[] | undefined> {
  const text = await dialogue.read('\r\nUNILOGLIST\r\n', (heard) => {
    const [, count, rest = ''] = heard.match(/#UNILOGLIST,[^;]*;\s*<\s*(\d+)\s(.*)/s) ?? [];
    return (rest.match(/<[^\n]*\n/g)?.length ?? 0) >= Number(count) ? rest : undefined;
  });
  if (text === undefined) return undefined;
  return [...text.matchAll(/<\s*(\w+) (COM\d)/g)].map(([, name = '', port = '']) => ({ name, port }));
}

/** A speed is set for a port by name (4.2). No answer names the port in use, so only its speed can give it away. */
async function setBaud(dialogue: Dialogue, baud: number): Promise<Outcome> {
  const reply = await say(dialogue, 'CONFIG', /CONFIG COM1 (\d+).*CONFIG COM2 (\d+).*CONFIG COM3 (\d+)\D/s);
  const ports = [1, 2, 3].filter((port) => Number(reply?.[port]) === dialogue.port.baud);
  return ports.length === 1 ? command(dialogue, `CONFIG COM${ports[0]} ${baud}`) : 'port unknown';
}

/** Output commands that name no port act on the one that they arrive on (7). */
export async function findUnicore(
  dialogue: Dialogue,
  heard: ReadonlySet<Message>,
): Promise<Receiver | undefined> {
  const askVersion = () => say(dialogue, 'VERSIONA', VERSION);
  const [, model, firmware] = (await askVersion()) ?? [];
  if (!model) return undefined;
  const mode = (await say(dialogue, 'MODE', MODE))?.[1] ?? '';
  const outputs = once(() => askOutputs(dialogue));

  const sentence = (name: Message): Setting => ({
    name,
    metBy: [name],
    apply: () => command(dialogue, `GP${name} 1`),
  });

  /** Appendix 2 lists MSM7 for BeiDou alone, and MSM4 serves where firmware keeps to that. */
  const observations = ([series, name]: (typeof MSM_SERIES)[number]): Setting => ({
    name,
    metBy: [name],
    async apply() {
      const outcome = await command(dialogue, `RTCM${series}7 1`);
      return outcome === 'refused' ? command(dialogue, `RTCM${series}4 1`) : outcome;
    },
  });

  /** Too rare to be heard in time. This port is among those that send MSM, so what all of them send is on. */
  async function isOn(output: string): Promise<boolean> {
    const list = meets(heard, 'measurements') ? ((await outputs()) ?? []) : [];
    const ports = list.filter(({ name }) => /^RTCM1(07|08|09|12)\d$/.test(name)).map(({ port }) => port);
    return (
      ports.length > 0 && ports.every((port) => list.some((one) => one.port === port && one.name === output))
    );
  }

  const ephemeris = (number: (typeof EPHEMERIS_NUMBERS)[number]): Setting => ({
    name: `RTCM ${number}`,
    metBy: [`RTCM ${number}`],
    apply: async () =>
      (await isOn(`RTCM${number}`)) ? 'accepted' : command(dialogue, `RTCM${number} ${EPHEMERIS_INTERVAL_S}`),
  });

  return {
    description: `Unicore ${model}, firmware ${firmware}`,
    settings: [
      // RMC has the date, which MSM lacks. A base only repeats its position (3.2), and is dated by its ephemerides.
      ...(mode.startsWith('BASE') ? [] : [sentence('RMC'), sentence('GGA')]),
      { name: 'GSA', metBy: [], onlyFor: 'used satellites', apply: () => command(dialogue, 'GPGSA 1') },
      ...EPHEMERIS_NUMBERS.map(ephemeris),
      ...MSM_SERIES.map(observations),
    ],
    setBaud: (baud) => setBaud(dialogue, baud),
    restart: (kind) => command(dialogue, RESETS[kind]),
    restartsSilent: true,
    answers: async () => (await askVersion()) !== undefined,
    surveysItself: /^BASE.* TIME/.test(mode),
  };
}
