import { readBits, writeBits } from './bits.ts';

/** How one value is held in a run of bits. */
export interface Field<Value> {
  readonly bits: number;
  read(bytes: Uint8Array, at: number): Value;
  write(bytes: Uint8Array, at: number, value: Value): void;
}

/** The nearest whole number of units. Wrapping would send a wrong value without a word, so it throws. */
function toUnits(value: number, unit: number, least: number, most: number): number {
  const units = Math.round(value / unit);
  if (units >= least && units <= most) return units;
  throw new RangeError(`${value} is outside ${least * unit} to ${most * unit}`);
}

export function unsigned(bits: number, unit = 1): Field<number> {
  const most = 2 ** bits - 1;
  return {
    bits,
    read: (bytes, at) => readBits(bytes, at, bits) * unit,
    write: (bytes, at, value) => writeBits(bytes, at, bits, toUnits(value, unit, 0, most)),
  };
}

/** Two's complement. */
export function signed(bits: number, unit = 1): Field<number> {
  const half = 2 ** (bits - 1);
  return {
    bits,
    read(bytes, at) {
      const units = readBits(bytes, at, bits);
      return (units < half ? units : units - 2 * half) * unit;
    },
    write(bytes, at, value) {
      const units = toUnits(value, unit, -half, half - 1);
      writeBits(bytes, at, bits, units < 0 ? units + 2 * half : units);
    },
  };
}

/** A sign bit and a magnitude, as in GLONASS. */
export function signMagnitude(bits: number, unit = 1): Field<number> {
  const half = 2 ** (bits - 1);
  return {
    bits,
    read(bytes, at) {
      const units = readBits(bytes, at, bits);
      return (units < half ? units : half - units) * unit;
    },
    write(bytes, at, value) {
      const units = toUnits(value, unit, 1 - half, half - 1);
      writeBits(bytes, at, bits, units < 0 ? half - units : units);
    },
  };
}

/** Radians, from a two's complement that spans the whole circle. Any angle can be written. */
export function angle(bits: number, semicircleRad: number): Field<number> {
  const turn = 2 ** bits;
  const unit = (2 * semicircleRad) / turn;
  return {
    ...signed(bits, unit),
    write: (bytes, at, value) =>
      writeBits(bytes, at, bits, ((Math.round(value / unit) % turn) + turn) % turn),
  };
}

export const flag: Field<boolean> = {
  bits: 1,
  read: (bytes, at) => readBits(bytes, at, 1) === 1,
  write: (bytes, at, value) => writeBits(bytes, at, 1, value ? 1 : 0),
};

/** `count` values of one kind in a row. */
export const repeated = <Value>(count: number, field: Field<Value>): Field<readonly Value[]> => ({
  bits: count * field.bits,
  read: (bytes, at) =>
    Array.from({ length: count }, (_, index) => field.read(bytes, at + index * field.bits)),
  write(bytes, at, values) {
    for (const [index, value] of values.slice(0, count).entries()) {
      field.write(bytes, at + index * field.bits, value);
    }
  },
});
