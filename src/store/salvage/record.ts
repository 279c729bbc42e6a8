import type { Value } from '../queries.ts';

// SQLite's "Database File Format", sections 1.6 and 2.1. Bytes that make no sense throw a RangeError.

/** Reads a buffer from front to back. */
export class Cursor {
  readonly #bytes: Buffer;
  at: number;

  constructor(bytes: Buffer, at: number) {
    this.#bytes = bytes;
    this.at = at;
  }

  varint(): number {
    let value = 0n;
    for (let count = 1; ; count++) {
      const byte = this.#bytes.readUInt8(this.at++);
      if (count === 1 && byte < 0x80) return byte;
      if (count === 9) return Number(BigInt.asIntN(64, (value << 8n) | BigInt(byte)));
      value = (value << 7n) | BigInt(byte & 0x7f);
      if (byte < 0x80) return Number(value);
    }
  }

  take(length: number): Buffer {
    if (length < 0 || this.at + length > this.#bytes.length) throw new RangeError('past the end');
    this.at += length;
    return this.#bytes.subarray(this.at - length, this.at);
  }
}

function valueFor(type: number, body: Cursor): Value {
  if (type === 0) return null;
  if (type <= 4) return body.take(type).readIntBE(0, type);
  if (type === 5) return body.take(6).readIntBE(0, 6);
  if (type === 6) return Number(body.take(8).readBigInt64BE());
  if (type === 7) return body.take(8).readDoubleBE();
  if (type <= 9) return type - 8;
  const bytes = body.take(Math.floor((type - 12) / 2));
  return type % 2 === 0 ? bytes : bytes.toString();
}

export function valuesIn(record: Buffer): Value[] {
  const header = new Cursor(record, 0);
  const headerBytes = header.varint();
  const body = new Cursor(record, headerBytes);
  const values: Value[] = [];
  while (header.at < headerBytes) values.push(valueFor(header.varint(), body));
  if (body.at !== record.length) throw new RangeError('the values do not fill their record');
  return values;
}
