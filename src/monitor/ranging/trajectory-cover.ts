import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Trajectory } from '../../gnss/trajectory.ts';
import type { Assessment } from '../epoch.ts';

/** Counts the seconds of a run for which its trajectory gave a truth, and those for which it did not. */
export class TrajectoryCover {
  readonly seconds = { covered: 0, outside: 0, gap: 0 };
  #trajectory: Trajectory | null = null;
  #first: GpsTime | null = null;
  #last: GpsTime | null = null;

  add(item: Assessment): void {
    if (item.type !== 'epoch' || !item.trajectory) return;
    this.seconds[item.trajectory.uncovered(item.time) ?? 'covered'] += item.durationS;
    this.#trajectory = item.trajectory;
    this.#first ??= item.second;
    this.#last = item.second;
  }

  /** Null without a trajectory, or without an epoch. */
  get spans(): string | null {
    if (!this.#trajectory || this.#first === null || this.#last === null) return null;
    const { name, span } = this.#trajectory;
    return `${name} runs from ${span}, and the input from ${formatGpsAsUtc(this.#first)} to ${formatGpsAsUtc(this.#last)}`;
  }
}
