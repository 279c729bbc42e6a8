import { secondOfWeek, weekOf } from '../../src/gnss/time.ts';
import { sbfFrame } from '../../src/protocols/sbf/frame.ts';

/** GPSRawL2C or GPSRawL5, laid out byte by byte, apart from the decoder's tables. */
export function rawCnavBlock({ satellite, signal, bits }, time) {
  const body = Buffer.alloc(52);
  body.writeUInt32LE(1000 * secondOfWeek(time), 0);
  body.writeUInt16LE(weekOf(time), 4);
  body.set([Number(satellite.slice(1)), 1, 0, signal === 'L5' ? 4 : 3], 6);
  body.set(bits.subarray(0, 38), 12);
  body.subarray(12).swap32();
  return sbfFrame(signal === 'L5' ? 4019 : 4018, body);
}
