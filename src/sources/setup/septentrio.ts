import type { Dialogue } from './dialogue.ts';
import type { Need } from './needed-messages.ts';
import type { Outcome, Receiver, Setting } from './set-up.ts';

/** Returns a port to taking commands, whatever its input was set to. The prompt that follows names the port. */
const ESCAPE = 'SSSSSSSSSS';
const PROMPT = /((?:COM|USB)\d)>/;

/** The last streams, which an operator is least likely to be using. */
const EACH_SECOND = { stream: 'Stream9', interval: 'sec1' };
const ON_CHANGE = { stream: 'Stream10', interval: 'OnChange' };

const RAW_PAGES = ['GPSRawCA', 'GALRawINAV', 'GALRawFNAV', 'GLORawCA', 'BDSRaw'];

/** Commands change the current configuration only. Nothing is copied to the one it boots with. */
export async function findSeptentrio(dialogue: Dialogue): Promise<Receiver | undefined> {
  const askPort = async (): Promise<string | undefined> => (await dialogue.say(ESCAPE, PROMPT))?.[1];
  const port = await askPort();
  if (!port) return undefined;

  /** `$R:` accepts and `$R?` refuses. The prompt says that the next command may come. */
  async function command(...words: string[]): Promise<Outcome> {
    const reply = await dialogue.say(words.join(', '), new RegExp(`\\$R([:?]) [^]*?${port}>`));
    if (!reply) return 'no answer';
    return reply[1] === ':' ? 'accepted' : 'refused';
  }

  let allowsSbf = false;
  // One block to a command, so that a receiver that lacks a system still sends the others.
  const block = (name: string, need: Need, { stream, interval }: typeof ON_CHANGE): Setting => ({
    name,
    need,
    async apply() {
      const outcome = allowsSbf ? 'accepted' : await command('setDataInOut', port, '', '+SBF');
      allowsSbf = outcome === 'accepted';
      return allowsSbf ? command('setSBFOutput', stream, port, `+${name}`, interval) : outcome;
    },
  });

  return {
    description: `Septentrio, on its port ${port}`,
    settings: [
      block('PVTGeodetic', 'fix', EACH_SECOND),
      ...RAW_PAGES.map((name) => block(name, 'pages', ON_CHANGE)),
      block('MeasEpoch', 'measurements', EACH_SECOND),
    ],
    setBaud: port.startsWith('COM') ? (baud) => command('setCOMSettings', port, `baud${baud}`) : undefined,
    answers: async () => (await askPort()) !== undefined,
  };
}
