import { accessSync, chmodSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { stringify } from 'smol-toml';
import { InputError } from '../../gnss/input-error.ts';
import type { User } from './user.ts';

/** A key and its comment. One without a value is left out, or shown as a comment if it has an example. */
export interface Entry {
  readonly key: string;
  readonly comment: string;
  readonly value: string | number | boolean | undefined;
  readonly example?: string;
}

const HEADING = `# A station for "sismon monitor --config FILE". "sismon doctor --config FILE" checks it.
# docs/station/configuration.md has every key.`;

const OWNER_ONLY = 0o600;

export function configText(entries: readonly Entry[]): string {
  const paragraphs = entries.flatMap(({ key, comment, value, example }) => {
    if (value === undefined && example === undefined) return [];
    const line = stringify({ [key]: value ?? example }).trim();
    return `${comment.replace(/^/gm, '# ')}\n${value === undefined ? '# ' : ''}${line}`;
  });
  return `${[HEADING, ...paragraphs].join('\n\n')}\n`;
}

const FAULTS: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  EACCES: 'permission is denied',
  EROFS: 'its disk is read-only',
  EEXIST: 'it exists, and is left as it is. Name another with --out, or replace it with --force',
};

function refuseFile(path: string, error: unknown): never {
  const { code = '', message } = error as NodeJS.ErrnoException;
  throw new InputError(`Cannot write ${path}: ${FAULTS[code] ?? message}.`);
}

/** Settles before any other question that the file can be written, and tells whether it may be replaced. */
export async function claimFile(path: string, force: boolean, user: User): Promise<boolean> {
  const exists = existsSync(path);
  try {
    if (exists && !statSync(path).isFile()) throw new Error('it is not a file');
    accessSync(exists ? path : dirname(path), constants.W_OK);
  } catch (error) {
    refuseFile(path, error);
  }
  if (force || !exists) return force;
  const answer = user.isPresent ? await user.ask(`${path} exists. Replace it? [y/N]`) : null;
  return /^\s*y(es)?\s*$/i.test(answer ?? '') || refuseFile(path, { code: 'EEXIST' });
}

export function writeConfig(
  path: string,
  text: string,
  { replaces, isSecret }: Record<'replaces' | 'isSecret', boolean>,
): void {
  try {
    if (isSecret && replaces && existsSync(path)) chmodSync(path, OWNER_ONLY);
    writeFileSync(path, text, { flag: replaces ? 'w' : 'wx', ...(isSecret && { mode: OWNER_ONLY }) });
  } catch (error) {
    refuseFile(path, error);
  }
}
