import { STALE_AFTER_S } from '../../figures/signal-in-space/epoch.ts';
import { SYSTEM_NAMES, type System } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Advice } from '../epoch.ts';
import type { Emit } from '../stage.ts';
import type { ComparedEpoch } from './comparer.ts';
import { REMEMBERED_S } from './faults.ts';

const NO_BLAME = 'No satellite is blamed or cleared by them meanwhile.';

const NO_SETS =
  "A correction counts only with the data set that it names: give a source of the whole sky's ephemerides with --navigation.";

const AHEAD = [
  'The corrections are over ten minutes ahead of the receiver, so they say nothing of what it sees. Are they of the right day?',
];

interface Standing {
  time: GpsTime;
  trouble: string | null;
  /** When most of its corrections last found their data sets. */
  matchedAt: GpsTime;
}

/** Says what is wrong with the corrections. That is the provider's trouble or the operator's, and no event. */
export class CorrectionAdvice {
  readonly #emit: Emit<Advice>;
  readonly #systems = new Map<System, Standing>();
  #stationTime: GpsTime | null = null;
  /** When the stream last came back. Its systems do so one after the other. */
  #resumedAt = 0;
  #isAhead = false;
  #said: string | null = null;

  constructor(emit: Emit<Advice>) {
    this.#emit = emit;
  }

  add({ system, time, trouble, omitted, errors }: ComparedEpoch): void {
    if ([...this.#systems.values()].every((one) => time - one.time > STALE_AFTER_S)) this.#resumedAt = time;
    const unmatched = Object.values(omitted).filter((why) => why === 'unmatched').length;
    const matchedAt = unmatched > errors.length ? (this.#systems.get(system)?.matchedAt ?? time) : time;
    this.#systems.set(system, { time, trouble, matchedAt });
    this.#tell();
  }

  see(second: GpsTime): void {
    this.#stationTime = second;
    this.#isAhead =
      this.#systems.size > 0 && [...this.#systems.values()].every(({ time }) => time - second > REMEMBERED_S);
    if (this.#systems.size > 0) this.#tell();
  }

  #tell(): void {
    const all = [...this.#systems];
    const latest = Math.max(...all.map(([, { time }]) => time));
    const namesOf = (isSo: (one: Standing) => boolean): string =>
      all.flatMap(([system, one]) => (isSo(one) ? SYSTEM_NAMES[system] : [])).join(', ');
    const stale = namesOf(
      ({ time }) =>
        Math.max((this.#stationTime ?? 0) - time, latest - Math.max(time, this.#resumedAt)) > STALE_AFTER_S,
    );
    const unmatched = namesOf((one) => !one.trouble && one.time - one.matchedAt > STALE_AFTER_S);
    const troubles = [
      ...new Set(all.flatMap(([, { trouble }]) => trouble ?? [])),
      ...(stale ? [`The corrections of ${stale} have stopped, or are over two minutes late.`] : []),
    ];
    const sentences = [
      ...(troubles.length > 0 ? [...troubles, NO_BLAME] : []),
      ...(this.#isAhead ? AHEAD : []),
      ...(unmatched
        ? [`Most corrections of ${unmatched} name a data set that is not at hand.`, NO_SETS]
        : []),
    ];
    const message = sentences.join(' ') || null;
    if (message !== this.#said) this.#emit({ type: 'advice', topic: 'corrections', message });
    this.#said = message;
  }
}
