import { spawn } from 'node:child_process';
import { dirname } from 'node:path';
import { InputError } from '../gnss/input-error.ts';
import type { Programs } from '../settings/scenario/receiver-expectations.ts';
import { parseFlag } from '../settings/settings.ts';
import { yesOrNo } from '../settings/values.ts';
import type { Outcome, VerifyOptions } from './api.ts';

const DEFAULT_TIMEOUT_S = 60;

/** From asking a program to end to killing it. */
const GRACE_MS = 2_000;

/** Standard output may be carrying JSON. */
const STANDARD_ERROR = 2;

/** A scenario may have come from anyone, so it runs nothing unless the user says that it may. */
export function checkPrograms(programs: Programs = {}, { allowPrograms }: VerifyOptions): void {
  const names = [programs.before, programs.after].flatMap((words) => (words ? JSON.stringify(words[0]) : []));
  const isAllowed = allowPrograms !== undefined && parseFlag('allowPrograms', yesOrNo, allowPrograms);
  if (names.length > 0 && !isAllowed)
    throw new InputError(
      `would run ${[...new Set(names)].join(' and ')}. If you trust its [programs], add --allow-programs.`,
    );
}

/** `after` runs however the run ends, even if `before` failed: it may have left the generator half started. */
export async function betweenPrograms(
  path: string,
  { before, after, timeout = DEFAULT_TIMEOUT_S }: Programs = {},
  { signal, onWarning }: VerifyOptions,
  run: () => Promise<Outcome>,
): Promise<Outcome> {
  signal?.throwIfAborted();
  const folder = dirname(path);
  let outcome: Outcome;
  try {
    const failure = before && (await failureOf(before, folder, timeout, signal));
    signal?.throwIfAborted();
    if (failure) throw new InputError(`${path}: the program before the run ${failure}.`);
    outcome = await run();
  } catch (error) {
    const failure = after && (await failureOf(after, folder, timeout));
    if (failure) onWarning?.(`${path}: the program after the run ${failure}.`);
    throw error;
  }
  const failure = after && (await failureOf(after, folder, timeout));
  if (!failure) return outcome;
  const check = { expected: 'the program after the run succeeds', observed: `it ${failure}`, passed: false };
  return { ...outcome, passed: false, checks: [...outcome.checks, check] };
}

/** Null if it exits with 0. Its arguments may hold a password, so only its name is ever told. */
function failureOf(
  [program = '', ...rest]: readonly string[],
  folder: string,
  timeoutS: number,
  signal?: AbortSignal,
): Promise<string | null> {
  return new Promise((resolve) => {
    // In a process group of its own, Ctrl-C does not reach it, and its children can be ended with it.
    const detached = process.platform !== 'win32';
    const child = spawn(program, rest, {
      cwd: folder,
      detached,
      stdio: ['ignore', STANDARD_ERROR, STANDARD_ERROR],
    });
    let killing: NodeJS.Timeout | undefined;

    function send(name: NodeJS.Signals): void {
      try {
        if (child.pid) process.kill(detached ? -child.pid : child.pid, name);
      } catch {
        // All of them have ended.
      }
    }

    function stop(): void {
      send('SIGTERM');
      killing ??= setTimeout(() => end(null), GRACE_MS);
    }

    function end(failure: string | null): void {
      clearTimeout(deadline);
      clearTimeout(killing);
      signal?.removeEventListener('abort', stop);
      if (killing) send('SIGKILL');
      child.removeAllListeners('exit').unref();
      const cause = killing ? `did not end within ${timeoutS} s, and was stopped` : failure;
      resolve(cause && `(${JSON.stringify(program)}) ${cause}`);
    }

    const deadline = setTimeout(stop, 1000 * timeoutS);
    signal?.addEventListener('abort', stop);
    child.on('error', (error) => end(whyNotStarted(program, error)));
    child.on('exit', (code, name) =>
      end(code === 0 ? null : name ? `was ended by ${name}` : `exited with ${code}`),
    );
  });
}

function whyNotStarted(program: string, { code }: NodeJS.ErrnoException): string {
  if (code === 'EACCES') return 'is not executable';
  if (code !== 'ENOENT') return `could not be started (${code})`;
  return /\s/.test(program)
    ? 'was not found. No shell splits it, so give each argument its own quotes'
    : 'was not found. One beside the scenario needs ./ before its name';
}
