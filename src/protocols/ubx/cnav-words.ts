import { readBits, writeBits } from '../../navigation/bits.ts';
import { MESSAGE_BYTES } from '../../navigation/gps/cnav/messages.ts';

// u-blox and Septentrio give a CNAV message in ten words, top bit first. The last 20 bits mean nothing.

const WORDS = 10;
const WORD_BITS = 32;

export function unpackCnav(words: readonly number[]): Uint8Array | undefined {
  if (words.length !== WORDS) return undefined;
  const bytes = new Uint8Array(4 * WORDS);
  for (const [index, word] of words.entries()) writeBits(bytes, index * WORD_BITS, WORD_BITS, word);
  return bytes.subarray(0, MESSAGE_BYTES);
}

export const packCnav = (bits: Uint8Array): number[] =>
  Array.from({ length: WORDS }, (_, index) => readBits(bits, index * WORD_BITS, WORD_BITS));
