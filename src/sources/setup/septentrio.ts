import type { RestartKind } from '../../protocols/ubx/config/reset.ts';
import type { Dialogue } from './dialogue.ts';
import type { Message } from './needed-messages.ts';
import type { Outcome, Receiver, Setting } from './set-up.ts';

// Sections are those of the mosaic-X5 reference guide, firmware 4.15.0.

/** Returns a port to taking commands, whatever its input was set to. The prompt that follows names the port (3.1). */
const ESCAPE = 'SSSSSSSSSS';
const PROMPT = /((?:COM|USB)\d)>/;

/** Their rate is that of the satellites, whatever a stream's interval (4.1.8). */
const RAW_PAGES = ['GPSRawCA', 'GALRawINAV', 'GALRawFNAV', 'GLORawCA', 'BDSRaw'] as const;

/** The last streams, which an operator is least likely to be using. */
const USUAL_STREAMS = { sec1: 'Stream9', OnChange: 'Stream10' } as const;
type Interval = keyof typeof USUAL_STREAMS;

/**
 * What `exeResetReceiver` erases. It cannot erase the ephemerides alone, so a warm start keeps only the position.
 * `Config` would erase the saved settings.
 */
const ERASED: Record<RestartKind, string> = { hot: 'none', warm: 'SatData', cold: 'PVTData+SatData' };

/** A list of blocks that go to one port at one interval. */
interface Stream {
  readonly name: string;
  readonly port: string;
  readonly blocks: readonly string[];
  readonly interval: string;
}

const readStreams = (reply: string): Stream[] =>
  [...reply.matchAll(/SBFOutput, *(Stream\d+), *(\w+), *([\w+]+), *(\w+)/g)].map(
    ([, name = '', port = '', blocks = '', interval = '']) => ({
      name,
      port,
      blocks: blocks.split('+').filter((block) => block !== 'none'),
      interval,
    }),
  );

/** For a receiver that does not list its streams. */
const emptyStream = (name: string): Stream => ({ name, port: 'none', blocks: [], interval: 'off' });

/** One that already goes to this port at this interval, or else an empty one: others may be feeding a log. */
function streamFor(streams: readonly Stream[], port: string, interval: Interval): Stream | undefined {
  const empty = streams.filter(({ blocks }) => blocks.length === 0);
  return (
    streams.find((stream) => stream.port === port && stream.interval === interval) ??
    empty.find(({ name }) => name === USUAL_STREAMS[interval]) ??
    empty.at(-1)
  );
}

/** Commands change the current configuration only. Nothing is copied to the one it boots with. */
export async function findSeptentrio(dialogue: Dialogue): Promise<Receiver | undefined> {
  const askPort = async (): Promise<string | undefined> => (await dialogue.say(ESCAPE, PROMPT))?.[1];
  const port = await askPort();
  return port
    ? { ...commandsFor(dialogue, port), answers: async () => (await askPort()) !== undefined }
    : undefined;
}

function commandsFor(dialogue: Dialogue, port: string): Omit<Receiver, 'answers'> {
  /** `$R:` accepts and `$R?` refuses. The prompt says that the next command may come (3.1.3). */
  const say = (...words: string[]) => dialogue.say(words.join(', '), new RegExp(`\\$R([:?]) [^]*?${port}>`));

  async function command(...words: string[]): Promise<Outcome> {
    const reply = await say(...words);
    if (!reply) return 'no answer';
    return reply[1] === ':' ? 'accepted' : 'refused';
  }

  /** A soft reset keeps the current configuration. Its prompt is `STOP>`. */
  async function restart(kind: RestartKind): Promise<Outcome> {
    const reply = await dialogue.say(`exeResetReceiver, Soft, ${ERASED[kind]}`, /\$R([:?]) /);
    if (!reply) return 'no answer';
    return reply[1] === ':' ? 'accepted' : 'refused';
  }

  let streams: Stream[] = [];
  async function turnOn(name: Message, interval: Interval): Promise<Outcome> {
    if (streams.length === 0) {
      const outcome = await command('setDataInOut', port, '', '+SBF');
      if (outcome !== 'accepted') return outcome;
      streams = readStreams((await say('getSBFOutput'))?.[0] ?? '');
      if (streams.length === 0) streams = Object.values(USUAL_STREAMS).map(emptyStream);
    }
    // A page may take 10 s, so it can be on without having been heard.
    const sent = streams.flatMap((one) => (one.port === port && one.interval !== 'off' ? one.blocks : []));
    if (interval === 'OnChange' && (sent.includes(name) || sent.includes('RawNavBits'))) return 'accepted';
    const stream = streamFor(streams, port, interval);
    if (!stream) return 'no free stream';
    const outcome = await command('setSBFOutput', stream.name, port, `+${name}`, interval);
    if (outcome === 'accepted')
      streams[streams.indexOf(stream)] = { ...stream, port, interval, blocks: [...stream.blocks, name] };
    return outcome;
  }

  // One block to a command, so that a receiver that lacks a system still sends the others.
  const block = (name: Message, interval: Interval, ...alike: Message[]): Setting => ({
    name,
    metBy: [name, ...alike],
    apply: () => turnOn(name, interval),
  });

  return {
    description: `Septentrio, on its port ${port}`,
    settings: [
      block('PVTGeodetic', 'sec1', 'PVTCartesian'),
      ...RAW_PAGES.map((name) => block(name, 'OnChange')),
      { ...block('GPSRawL2C', 'OnChange'), onlyFor: 'L2C' },
      { ...block('GPSRawL5', 'OnChange'), onlyFor: 'L5' },
      block('MeasEpoch', 'sec1'),
      block('ReceiverStatus', 'sec1'),
      block('RFStatus', 'sec1'),
    ],
    restart,
    setBaud: port.startsWith('COM') ? (baud) => command('setCOMSettings', port, `baud${baud}`) : undefined,
  };
}
