import { SPEED_OF_LIGHT_M_PER_S } from '../../gnss/constants.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { frequencyHz, type Signal } from '../../gnss/signal.ts';
import type { Measurement } from '../../protocols/events.ts';
import { gamma } from '../../standards/services.ts';

/** What a service measures of one satellite: one signal, or the ionosphere-free combination of two. */
export interface Observable {
  readonly pseudorangeM: number;
  /** The carrier phase as a length, where the receiver has one. */
  readonly carrierM: number | null;
  /** The phase may have slipped since the previous epoch. */
  readonly slipped: boolean;
  /** Of the first signal. */
  readonly frequencyHz: number;
  readonly cn0DbHz: number | null;
}

/** No satellite is nearer or farther, even with a receiver clock that is tens of milliseconds off. */
const isPlausible = (pseudorangeM: number): boolean => pseudorangeM > 1e6 && pseudorangeM < 1e8;

/**
 * Each satellite's measurement of a signal, in the best tracking mode that the receiver gives. Another code stands
 * in for all satellites or for none: beside the usual one, its bias would pass for a satellite's error.
 */
export function measurementsOf(
  signal: Signal,
  measurements: readonly Measurement[],
): Map<Satellite, Measurement> {
  let best = bySatellite(signal, measurements);
  for (const code of signal.standIns ?? [])
    if (best.size === 0) best = bySatellite({ ...signal, codes: [code] }, measurements);
  return best;
}

function bySatellite(signal: Signal, measurements: readonly Measurement[]): Map<Satellite, Measurement> {
  const best = new Map<Satellite, Measurement>();
  for (const measurement of measurements) {
    const { satellite } = measurement;
    if (satellite[0] === signal.system && isBetter(signal, measurement, best.get(satellite)))
      best.set(satellite, measurement);
  }
  return best;
}

/** The best tracking mode among the measurements of one satellite. */
export function bestOf(signal: Signal, measurements: readonly Measurement[]): Measurement | undefined {
  let best: Measurement | undefined;
  for (const measurement of measurements) if (isBetter(signal, measurement, best)) best = measurement;
  return best;
}

function isBetter({ codes }: Signal, measurement: Measurement, rival: Measurement | undefined): boolean {
  const rank = codes.indexOf(measurement.code);
  return rank >= 0 && isPlausible(measurement.pseudorangeM) && (!rival || rank < codes.indexOf(rival.code));
}

export function observableOf(signal: Signal, measurement: Measurement, channel: number): Observable {
  const { pseudorangeM, carrierCycles, slipped, cn0DbHz } = measurement;
  const hertz = frequencyHz(signal, channel);
  const carrierM = carrierCycles === null ? null : (carrierCycles * SPEED_OF_LIGHT_M_PER_S) / hertz;
  return { pseudorangeM, carrierM, slipped, frequencyHz: hertz, cn0DbHz };
}

/** IS-GPS-200, 20.3.3.3.3.3. */
export function ionosphereFree(a: Observable, b: Observable, signals: readonly [Signal, Signal]): Observable {
  const combined = (first: number, second: number): number =>
    first + (first - second) / (gamma(...signals) - 1);
  return {
    pseudorangeM: combined(a.pseudorangeM, b.pseudorangeM),
    carrierM: a.carrierM === null || b.carrierM === null ? null : combined(a.carrierM, b.carrierM),
    slipped: a.slipped || b.slipped,
    frequencyHz: a.frequencyHz,
    cn0DbHz: a.cn0DbHz,
  };
}
