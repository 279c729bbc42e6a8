import { type Satellite, systemOf } from '../../gnss/satellite.ts';
import { median } from '../../gnss/statistics.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Measurement, Measurements } from '../events.ts';
import { keptLock } from './lock.ts';
import type { Observation, Observations } from './observations.ts';
import { wavelengthM } from './signals.ts';

/** A message so little behind the latest is late. One further back means that time has jumped. */
const LATE_S = 2;

/** The usual size of an epoch is the median of so many. */
const RECENT_EPOCHS = 5;

interface Epoch {
  readonly time: GpsTime;
  /** By satellite and code. */
  readonly signals: Map<string, Observation>;
  readonly numbers: Set<number>;
  /** Its messages, repeats aside. One number may take several. */
  readonly parts: Set<string>;
  /** The message that said it was the last, once that has come. */
  closedBy?: number | undefined;
}

/** Gathers the messages of each epoch into one event. */
export class Epochs {
  /** From 1020, for the messages that do not carry them. */
  readonly channels = new Map<Satellite, number>();
  /** Messages that said they were the last, and were not: 1012 before the MSMs, for one. */
  readonly #notLast = new Set<number>();
  readonly #recent: Epoch[] = [];
  #open: Epoch | undefined;

  get openTime(): GpsTime | undefined {
    return this.#open?.time;
  }

  add(time: GpsTime, { number, more, observations }: Observations): Measurements[] {
    const closed = this.#recent.at(-1);
    if (closed?.time === time) {
      if (closed.closedBy !== undefined && !closed.numbers.has(number)) this.#notLast.add(closed.closedBy);
      return [];
    }
    const behindS = ((this.#open ?? closed)?.time ?? time) - time;
    const isOfEpochBefore = !this.#open && this.#recent.at(-2)?.time === time;
    if (behindS > 0 && (behindS <= LATE_S || isOfEpochBefore)) return [];

    const events = behindS === 0 ? [] : this.close();
    this.#open ??= { time, signals: new Map(), numbers: new Set(), parts: new Set() };
    const { signals, numbers, parts, closedBy } = this.#open;
    numbers.add(number);
    parts.add(`${number} ${observations[0]?.satellite} ${observations[0]?.code}`);
    for (const observation of observations) {
      const key = observation.satellite + observation.code;
      if (!observation.isLegacy || !signals.has(key)) signals.set(key, observation);
    }
    const last = more ? closedBy : number;
    return last === undefined ? events : [...events, ...this.close(last)];
  }

  /** `by` is the message that says it is the last. */
  close(by?: number): Measurements[] {
    const [epoch, before] = [this.#open, this.#recent.at(-1)];
    if (!epoch || (by !== undefined && this.#notLast.has(by))) return [];
    epoch.closedBy = by;
    const isPartial = epoch.parts.size < Math.floor(this.#usual(({ parts }) => parts.size));
    // The last message may overtake the others, so an epoch that looks short waits for them until the next begins.
    const isThin = epoch.signals.size < this.#usual(({ signals }) => signals.size) / 2;
    if (by !== undefined && (isPartial || isThin)) return [];
    this.#open = undefined;
    if (this.#recent.push(epoch) > RECENT_EPOCHS) this.#recent.shift();
    const elapsedMs = Math.round(1000 * (epoch.time - (before?.time ?? 0)));
    const measurements = [...epoch.signals].map(([key, now]) =>
      this.#measurement(now, keptLock(before?.signals.get(key), now, elapsedMs)),
    );
    return [{ type: 'measurements', time: epoch.time, measurements, ...(isPartial && { isPartial }) }];
  }

  /** NaN before the first epoch. */
  #usual(sizeOf: (epoch: Epoch) => number): number {
    return median(this.#recent.map(sizeOf));
  }

  #measurement(observation: Observation, isUnbroken: boolean): Measurement {
    const { satellite, code, pseudorangeM, phaseM, rateMPerS, cn0DbHz } = observation;
    const channel = observation.channel ?? this.channels.get(satellite) ?? null;
    const lengthM = wavelengthM(systemOf(satellite), code, channel);
    const carrierCycles = lengthM === null || phaseM === null ? null : phaseM / lengthM;
    const dopplerHz = lengthM === null || rateMPerS === null ? null : -rateMPerS / lengthM;
    const slipped = carrierCycles !== null && !isUnbroken;
    return { satellite, code, pseudorangeM, carrierCycles, dopplerHz, cn0DbHz, slipped, channel };
  }
}
