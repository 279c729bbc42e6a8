import { InputError } from '../../gnss/input-error.ts';
import { paragraph } from '../../render/kit/document.ts';
import { portTable } from '../../render/ports/table.ts';
import type { Settings } from '../../settings/settings.ts';
import { filePath } from '../../settings/values.ts';
import { parseSource } from '../../sources/link/network/address.ts';
import { examinePorts } from '../../sources/link/serial/scan.ts';
import { askUntilRead, readAs, type User } from './user.ts';

export type Input = Pick<Settings, 'port' | 'source'>;

/** A port by its full path, since the file may be elsewhere. All else must be an address, which is never quoted. */
export function inputOf(answer: string): Input {
  const path = /^(tty|cu\.|serial\d)[\w.-]*$/.test(answer) ? `/dev/${answer}` : answer;
  if (/^(COM\d+$|[/~.])/i.test(path) || !/[:@]/.test(path))
    return { port: readAs('The port', (typed) => filePath(typed, process.cwd()), path) };
  parseSource(answer);
  return { source: answer };
}

/** Fit to show: a source has no login here. */
export function nameOfInput({ port = '', source }: Input): string {
  if (!source) return port;
  const server = parseSource(source);
  return 'mount' in server ? `${server.name}/${server.mount}` : server.name;
}

/** Takes the one port that has a receiver on it, and otherwise asks. */
export async function findReceiver(user: User, among: readonly string[]): Promise<Input> {
  user.tell(paragraph('Looking for a receiver on the serial ports…'));
  const ports = await examinePorts(among);
  user.tell(portTable(ports));
  const heard = ports.filter(({ problem }) => problem === null);
  if (heard[0] && heard.length === 1) return inputOf(heard[0].path);
  return askUntilRead(user, 'Its serial port, or a tcp:// or ntrip:// address:', (answer) => {
    if (answer) return inputOf(answer);
    const found = heard.length === 0 ? 'No receiver was heard' : 'Several receivers were heard';
    throw new InputError(`${found}. Name one, here or with --port or --source.`);
  });
}
