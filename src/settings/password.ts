import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../gnss/input-error.ts';
import { refuse } from './values.ts';

/** Far more than any password, so a longer file is the wrong one. */
const LONGEST_BYTES = 1_024;

const NTRIP = /^(?<scheme>ntrips?:\/\/)(?:(?<user>[^:]*)(?::(?<password>.*))?@)?(?<rest>[^@]*)$/is;

/** A setting's addresses, with the password from its file or the environment in each that has only a user. */
export function withPassword(
  name: 'source' | 'navigation' | 'corrections',
  addresses: readonly string[],
  file?: string,
): string[] {
  const parts = addresses.map((address) => NTRIP.exec(address)?.groups);
  const lacking = parts.filter((part) => part && !part.password);
  const variable = `SISMON_${name.toUpperCase()}_PASSWORD`;
  const password = lacking.length > 0 && (file === undefined ? process.env[variable] : passwordIn(file));
  if (!password) return [...addresses];
  const casters = new Set(lacking.filter((part) => part?.user).map((part) => part?.rest?.split('/')[0]));
  const given = `${file ?? variable} gives a password`;
  if (casters.size === 0) refuse(`${given}, but ${name} has no user, as in ntrip://USER@host/MOUNT.`);
  // One caster must not be sent another's password.
  if (casters.size > 1)
    refuse(`${given} for one caster, but ${casters.size} lack one. Put the others' in the configuration.`);
  return addresses.map((address, at) => {
    const { scheme, user, password: own, rest } = parts[at] ?? {};
    return user && !own ? `${scheme}${user}:${encodeURIComponent(password)}@${rest}` : address;
  });
}

/** Editors add a byte-order mark, line ends and stray spaces, none of which belongs to the password. */
function passwordIn(file: string): string {
  const bytes = headOf(file);
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  const password = new TextDecoder(encoding).decode(bytes).trim();
  if (password === '') refuse(`${file}: is empty. It must hold the password.`);
  if (bytes.length > LONGEST_BYTES || /[\p{Cc}\ufffd]/u.test(password))
    refuse(`${file}: must hold the password alone, on one line of UTF-8.`);
  return password;
}

function headOf(file: string): Buffer {
  const bytes = Buffer.alloc(LONGEST_BYTES + 1);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    return bytes.subarray(0, readSync(descriptor, bytes));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const causes: Record<string, string> = {
      ENOENT: 'there is no such file',
      EACCES: 'permission is denied',
      EISDIR: 'it is a folder',
    };
    throw new InputError(`${file}: the password cannot be read: ${causes[code ?? ''] ?? code}.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
