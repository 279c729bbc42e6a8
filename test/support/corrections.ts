import { ReceiverDecoder } from '../../src/protocols/decoder.ts';
import { CorrectionReader } from '../../src/protocols/relay/corrections.ts';
import { Simulation } from '../../src/simulator/simulation.ts';
import { SITE_M, START } from '../protocols/fixtures.ts';

const WORLD = { siteM: SITE_M, start: START, seed: 1, systems: ['G'], warmStart: true };

/** Each second's bytes of the virtual receiver, or with the format `ssr` or `igs-ssr` of its provider. */
export function secondsIn(format, seconds, options = {}) {
  const simulation = new Simulation({ ...WORLD, ...options, format });
  return Array.from({ length: seconds }, () => simulation.next());
}

/** Each second's events of the virtual provider. */
export function correctionsOver(seconds, { format = 'ssr', ...options } = {}) {
  const near = options.start ?? START;
  const reader = new CorrectionReader(near);
  return secondsIn(format, seconds, options).map((bytes) => reader.push(bytes, near));
}

/** Each second's events of the virtual receiver. */
export function measurementsOver(seconds, options = {}) {
  const decoder = new ReceiverDecoder();
  return secondsIn('ubx', seconds, options).map((bytes) => decoder.push(bytes));
}

/** Changes each satellite's row. Where `change` gives null, the provider leaves it out. */
export const withRows = (seconds, change) =>
  seconds.map((events, atS) =>
    events.map((event) => {
      if (event.type !== 'correction') return event;
      const satellites = event.message.satellites.flatMap((row) => change(row, atS) ?? []);
      return { ...event, message: { ...event.message, satellites } };
    }),
  );
