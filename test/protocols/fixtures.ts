import { gpsTime } from '../../src/gnss/time.ts';
import { crc24q } from '../../src/navigation/crc24q.ts';
import { ReceiverDecoder } from '../../src/protocols/decoder.ts';
import { VirtualReceiver } from '../../src/simulator/receiver.ts';

export const SITE_M = [3_582_105, 532_590, 5_232_755];
export const START = gpsTime(2300, 10_800);

/** The virtual receiver's bytes over so many seconds. */
export function simulate(seconds, options = {}) {
  const receiver = new VirtualReceiver({ siteM: SITE_M, start: START, seed: 1, systems: ['G'], ...options });
  return Buffer.concat(Array.from({ length: seconds }, () => receiver.next()));
}

/** One of its seconds with every signal changed. `change` also gets the satellite's place in the list. */
export const withSignals = (second, change) => ({
  ...second,
  tracked: second.tracked.map((one, index) => ({
    ...one,
    signals: one.signals.map((signal) => change(signal, index)),
  })),
});

export function decodeChunks(chunks, options = {}) {
  const decoder = new ReceiverDecoder(options);
  const events = [...chunks.flatMap((chunk) => decoder.push(chunk)), ...decoder.end()];
  return { events, of: (type) => events.filter((event) => event.type === type) };
}

export const decode = (...parts) => decodeChunks([Buffer.concat(parts)]);

/** Pieces of these sizes, over and over. */
export function cut(bytes, sizes) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

export const NMEA = Buffer.from('$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n');

export function rtcm3(payload) {
  const body = Uint8Array.of(0xd3, payload.length >> 8, payload.length, ...payload);
  const crc = crc24q(body);
  return Uint8Array.of(...body, crc >> 16, crc >> 8, crc);
}
