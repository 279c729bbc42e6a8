import { copyBits } from './bits.ts';
import type { Field } from './fields.ts';

/** Bits that have no value of their own. */
interface Gap {
  readonly bits: number;
  /** The name of the split field that goes on here. */
  readonly continues?: string;
}

interface Split<Value> extends Field<Value> {
  readonly upperBits?: number;
}

type Table = Record<string, Split<unknown> | Gap>;

type Values<Rows extends Table> = {
  [Name in keyof Rows as Rows[Name] extends Field<unknown> ? Name : never]: Rows[Name] extends Field<
    infer Value
  >
    ? Value
    : never;
};

/** A message that both parses and serialises. It is a field too, so layouts nest. */
export interface Layout<Message> extends Field<Message> {
  read(bytes: Uint8Array, at?: number): Message;
  encode(message: Message): Uint8Array;
}

export type MessageOf<Declared> = Declared extends Field<infer Message> ? Message : never;

/** Bits that are not read, and are left as they are on writing. */
export const spare = (bits: number): Gap => ({ bits });

/** A field of which only the first `bits` stand here. The others follow where `lower` names it. */
export const upper = <Value>(bits: number, field: Field<Value>): Split<Value> => ({
  ...field,
  upperBits: bits,
});

export const lower = (bits: number, name: string): Gap => ({ bits, continues: name });

type Piece = readonly [at: number, bits: number];

/** A field whose pieces lie apart, gathered into one run for reading and writing. */
function gathered(name: string, field: Field<unknown>, pieces: readonly Piece[]): Field<unknown> {
  if (pieces.reduce((sum, [, bits]) => sum + bits, 0) !== field.bits) {
    throw new RangeError(`The pieces of ${name} do not add up to ${field.bits} bits`);
  }
  const run = new Uint8Array(Math.ceil(field.bits / 8));
  return {
    bits: field.bits,
    read(bytes, start) {
      let done = 0;
      for (const [at, bits] of pieces) {
        copyBits(bytes, start + at, run, done, bits);
        done += bits;
      }
      return field.read(run, 0);
    },
    write(bytes, start, value) {
      field.write(run, 0, value);
      let done = 0;
      for (const [at, bits] of pieces) {
        copyBits(run, done, bytes, start + at, bits);
        done += bits;
      }
    },
  };
}

type Slot = { readonly name: string; readonly at: number; readonly field: Field<unknown> };
type Reader = (bytes: Uint8Array, start: number) => unknown;
type Writer = (bytes: Uint8Array, start: number, message: unknown) => void;

/**
 * A loop over all layouts' fields is too varied for the engine to optimise, and ten times slower than a
 * function of one layout alone. Its text comes from our own declarations, never from input.
 */
function compiled<Compiled>(slots: readonly Slot[], text: string): Compiled {
  const names = slots.map((_, index) => `field${index}`);
  return new Function(...names, `return ${text}`)(...slots.map(({ field }) => field));
}

function readerOf(slots: readonly Slot[]): Reader {
  const entries = slots.map(
    ({ name, at }, index) => `${JSON.stringify(name)}: field${index}.read(bytes, start + ${at})`,
  );
  return compiled(slots, `(bytes, start) => ({ ${entries.join()} })`);
}

function writerOf(slots: readonly Slot[]): Writer {
  const steps = slots.map(
    ({ name, at }, index) => `field${index}.write(bytes, start + ${at}, message[${JSON.stringify(name)}]);`,
  );
  return compiled(slots, `(bytes, start, message) => { ${steps.join('')} }`);
}

/** Declares a message as its ICD's table does: one row for each field, in the order of broadcast. */
export function layout<Rows extends Table>(rows: Rows): Layout<Values<Rows>> {
  let bits = 0;
  const placed = Object.entries(rows).map(([name, row]) => {
    const piece: Piece = [bits, ('read' in row && row.upperBits) || row.bits];
    bits += piece[1];
    return { name, row, piece };
  });
  const slots = placed.flatMap(({ name, row, piece }) => {
    if (!('read' in row)) return [];
    if (!row.upperBits) return [{ name, at: piece[0], field: row }];
    const rest = placed.filter(({ row }) => 'continues' in row && row.continues === name);
    return [{ name, at: 0, field: gathered(name, row, [piece, ...rest.map(({ piece }) => piece)]) }];
  });
  let reader: Reader | undefined;
  let writer: Writer | undefined;

  function write(bytes: Uint8Array, start: number, message: Record<string, unknown>): void {
    writer ??= writerOf(slots);
    writer(bytes, start, message);
  }
  return {
    bits,
    write,
    read(bytes, start = 0) {
      reader ??= readerOf(slots);
      return reader(bytes, start) as Values<Rows>;
    },
    encode(message) {
      const bytes = new Uint8Array(Math.ceil(bits / 8));
      write(bytes, 0, message);
      return bytes;
    },
  };
}
