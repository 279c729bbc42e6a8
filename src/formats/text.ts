import { Buffer } from 'node:buffer';
import { InputError } from '../gnss/input-error.ts';
import { type Content, head, type Listener } from './content.ts';

/** RINEX allows 999 observation types of 16 columns on a line. */
const MAX_LINE_LENGTH = 16_384;
/** No format has so long a run of blank lines, and a small archive can hold gigabytes of them. */
const MAX_BLANK_MIB = 4;
const SAMPLE_BYTES = 2_048;

/** Lines without their ends and trailing blanks. */
export interface Lines {
  readonly lines: readonly string[];
  /** The file ends with this one line, and no line end follows it. It keeps its blanks, which show a cut. */
  readonly unterminated: boolean;
}

/** A fault in one line of a text file. Whoever counts the lines adds where. */
export class LineError extends Error {}

type Decode = (chunk: Uint8Array) => string;

/** Columns are counted in bytes, so all but UTF-16 is read as Latin-1. */
function decoderFor(sample: Buffer): Decode {
  const start = sample.toString('hex', 0, 4);
  const littleEndian = /^(fffe|..00..00)/.test(start);
  if (littleEndian || /^(feff|00..00..)/.test(start)) {
    const decoder = new TextDecoder(littleEndian ? 'utf-16le' : 'utf-16be');
    return (chunk) => decoder.decode(chunk, { stream: true });
  }
  let markBytes = start.startsWith('efbbbf') ? 3 : 0;
  return (chunk) => {
    const skipped = Math.min(markBytes, chunk.length);
    markBytes -= skipped;
    return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString('latin1', skipped);
  };
}

/** The start of a file as text, whatever its encoding. */
export async function textSample(content: Content): Promise<string> {
  const sample = await head(content, SAMPLE_BYTES);
  return decoderFor(sample)(sample);
}

export async function* readLines(content: Content, listener: Listener): AsyncIterable<Lines> {
  const sample = await head(content, SAMPLE_BYTES);
  const decode = decoderFor(sample);
  const lineEnd = sample.includes(0x0d) && !sample.includes(0x0a) ? '\r' : '\n';
  let rest = '';
  let count = 0;
  let blankBytes = 0;
  for await (const chunk of content.open(listener)) {
    // A power cut leaves blocks of zeros, or of erased flash, which would pass for an endless line.
    const text = decode(chunk).replace(/\0+|\xff{8,}/g, '\0');
    const lines = text.split(lineEnd);
    lines[0] = rest + lines[0];
    const long = lines.findIndex((line) => line.length > MAX_LINE_LENGTH);
    if (long >= 0) {
      throw new InputError(
        `${content.name}, line ${count + long + 1}: is over ${MAX_LINE_LENGTH} characters long`,
      );
    }
    blankBytes = /\S/.test(text) ? 0 : blankBytes + chunk.length;
    if (blankBytes > MAX_BLANK_MIB * 2 ** 20)
      throw new InputError(`${content.name}: holds over ${MAX_BLANK_MIB} MiB of blank lines in a row`);
    rest = lines.pop() ?? '';
    count += lines.length;
    yield { lines: lines.map((line) => line.trimEnd()), unterminated: false };
  }
  // DOS ends a text with Ctrl-Z.
  const last = rest.replace('\x1a', '');
  const unterminated = !last.endsWith('\r');
  if (last.trim()) yield { lines: [unterminated ? last : last.trimEnd()], unterminated };
}

/** A piece of a file, fit to show in a one-line message. */
export const quoted = (text: string): string =>
  `"${text
    .trim()
    .slice(0, 40)
    .replaceAll('\t', '<tab>')
    .replace(/[^ -~]/g, '?')}"`;
