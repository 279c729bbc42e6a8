import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../../gnss/input-error.ts';

const MAX_KB = 256;

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EACCES: 'permission denied',
  EISDIR: 'is a folder, not a TOML file',
};

/** A small text file as any editor saves it, with plain line feeds and no byte-order mark. */
export async function readText(path: string): Promise<string> {
  const bytes = await buffer(createReadStream(path, { end: MAX_KB * 1024 })).catch(
    ({ code = '', message }: NodeJS.ErrnoException) => {
      throw new InputError(`${path}: ${CAUSES[code] ?? `cannot be read (${message})`}`);
    },
  );
  if (bytes.length > MAX_KB * 1024) throw new InputError(`${path}: is over ${MAX_KB} kB, too large for TOML`);
  const text = decodeText(bytes);
  if (text.includes('\0')) throw new InputError(`${path}: is not text in UTF-8 or UTF-16`);
  const lines = text.split(/\r*\n|\r/);
  // A legacy code page cannot be told from another, which matters everywhere but in a comment.
  const garbled = lines.findIndex((line) => line.replace(COMMENT, '$1').includes('\ufffd'));
  if (garbled >= 0)
    throw new InputError(`${path}, line ${garbled + 1}: is not UTF-8; save the file as UTF-8`);
  // Text pasted from a web page has no-break spaces round its keys, and DOS ends a text with Ctrl-Z.
  const plain = lines.map((line) => line.replace(/^[^"'#]*/, (start) => start.replace(/\s/g, ' ')));
  return plain.join('\n').replace(/\p{Cc}$/u, (last) => (last === '\x1a' ? '' : last));
}

const COMMENT = /^((?:[^"'#]|"(?:[^"\\]|\\.)*"|'[^']*')*)#.*/;

export const decodeText = (bytes: Buffer): string => new TextDecoder(encodingOf(bytes)).decode(bytes);

function encodingOf(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 2);
  if (/^(fffe|..00)/.test(start)) return 'utf-16le';
  return /^(feff|00..)/.test(start) ? 'utf-16be' : 'utf-8';
}
