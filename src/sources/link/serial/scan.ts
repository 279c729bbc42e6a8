import { readdir, readFile, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { interval, lastValueFrom, skipWhile, takeUntil, tap } from 'rxjs';
import { SerialPort } from 'serialport';
import { hasLogin, InputError } from '../../../gnss/input-error.ts';
import type { Protocol } from '../../../protocols/framer.ts';
import { whyBusy, whyGarbage, whyNotOpen, whySilent } from './causes.ts';
import { otherProcessOn } from './other-process.ts';
import { openPort, type Port } from './port.ts';
import { SpeedDetector, TICK_MS } from './speed-detector.ts';
import { SPEEDS } from './speeds.ts';

const SILENT_MS = 3_000;
const SAMPLE_MS = 1_200;
const LONGEST_MS = 30_000;

export interface PortReport {
  readonly path: string;
  readonly baud: number | null;
  readonly protocols: readonly Protocol[];
  /** Why no receiver was heard. */
  readonly problem: string | null;
}

/** The serial ports, by their stable names where they have them. Linux is asked directly, with no udevadm. */
export async function listPorts(root = '/'): Promise<string[]> {
  if (process.platform !== 'linux') return (await SerialPort.list()).map(({ path }) => path);
  const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);
  const [ttys, byId] = [join(root, 'sys/class/tty'), join(root, 'dev/serial/by-id')];
  const textOf = async (file: string) => (await readFile(join(ttys, file), 'utf8').catch(() => '')).trim();
  const stable = new Map<string, string>();
  for (const name of await namesIn(byId)) {
    stable.set(await realpath(join(byId, name)).catch(() => ''), join(byId, name));
  }
  // Trying speeds on a console would garble it.
  const consoles = (await textOf('console/active')).split(' ');
  const paths: string[] = [];
  for (const name of (await namesIn(ttys)).sort()) {
    // Type 0 is a place kept for a UART that is not fitted.
    const fitted =
      (await namesIn(join(ttys, name))).includes('device') && (await textOf(`${name}/type`)) !== '0';
    const path = join(root, 'dev', name);
    if (fitted && !consoles.includes(name)) paths.push(stable.get(path) ?? path);
  }
  return paths;
}

/** Listens to a port, and writes nothing. */
export async function examinePort(path: string): Promise<PortReport> {
  if (hasLogin(path)) throw new InputError('An address is no serial port. Give it with --source.');
  const failed = (problem: string): PortReport => ({ path, baud: null, protocols: [], problem });
  // Merely opening a port changes its settings and discards its input.
  const holder = await otherProcessOn(path);
  if (holder) return failed(whyBusy(path, holder));
  const port = await openPort(path, SPEEDS[0]).catch((error: Error) => whyNotOpen(path, SPEEDS[0], error));
  if (typeof port === 'string') return failed(port);
  const { protocols, heard } = await listen(port).finally(port.close);
  if (protocols.length > 0) return { path, baud: port.baud, protocols, problem: null };
  return failed(heard ? whyGarbage(path) : whySilent(path));
}

async function listen(port: Port): Promise<{ protocols: Protocol[]; heard: boolean }> {
  const detector = new SpeedDetector();
  const protocols = new Set<Protocol>();
  let [heard, lockedMs] = [false, 0];
  function goesOn(ticks: number): boolean {
    if (detector.tick()) void port.setBaud(detector.leave(port.baud));
    if (detector.locked) lockedMs += TICK_MS;
    const hopeless = detector.exhausted || detector.silentMs >= SILENT_MS || ticks * TICK_MS >= LONGEST_MS;
    return lockedMs <= SAMPLE_MS && !hopeless;
  }
  function hear(chunk: Uint8Array): void {
    heard = true;
    for (const { protocol } of detector.push(chunk).frames) protocols.add(protocol);
  }
  const done = interval(TICK_MS).pipe(skipWhile(goesOn));
  await lastValueFrom(port.bytes.pipe(tap(hear), takeUntil(done)), { defaultValue: null });
  return { protocols: [...protocols].sort(), heard };
}

/** These ports, or else all that the computer has. */
export const examinePorts = async (paths: readonly string[]): Promise<PortReport[]> =>
  Promise.all([...new Set(paths.length > 0 ? paths : await listPorts())].map(examinePort));
