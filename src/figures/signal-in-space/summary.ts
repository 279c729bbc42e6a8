import { entryOf } from '../../gnss/maps.ts';
import type { Satellite, System } from '../../gnss/satellite.ts';
import { rms } from '../../gnss/statistics.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { type Distribution, Histogram } from '../distribution.ts';
import { isOutlier, type OrbitError } from '../orbit-error.ts';
import type { Span } from '../seconds.ts';
import { type CorrectedError, OMISSIONS, type Omission, STORED_EVERY_S } from './epoch.ts';

/** SISRE is counted in centimetres. The error at the worst place, whose limits are 20 m and up, in decimetres. */
export const STEPS_PER_M = { sisre: 100, worst: 10 } as const;

const SQUARED = ['radialM', 'alongM', 'crossM', 'clockM', 'sisreM'] as const;

/** An epoch stands for the time since the one before, unless that is longer than any provider's interval. */
const LONGEST_STEP_S = 60;

export type SisSource = 'corrections' | 'precise-orbits';

/** Precise orbits may lack a satellite's clock, or the offset of its antenna. */
type Count = 'samples' | 'over100m' | 'withoutClock' | 'withoutOffset';

type Sums = Record<(typeof SQUARED)[number] | Count | 'seconds' | 'radialSumM', number>;

type TalliedError = OrbitError & Pick<CorrectedError, 'worstM' | 'isExpired'>;

/** Sums of squares leave out errors over 100 m, as `orbits` does. The distributions hold them. */
export interface ErrorSummary {
  readonly sums: Sums;
  readonly sisre: Distribution;
  readonly worst: Distribution;
}

type Counts = Record<Omission | 'epochs' | 'seconds', number>;

/** Any stretch of corrections, in a form that merges exactly. A day's is kept for good. */
export interface SisSummary {
  /** By the data sets that were valid, and by those that were not. */
  readonly valid: Partial<Record<Satellite, ErrorSummary>>;
  readonly expired: Partial<Record<Satellite, ErrorSummary>>;
  /** `across` is of each epoch's RMS of SISRE over the satellites with a valid set. */
  readonly systems: Partial<Record<System, { readonly counts: Counts; readonly across: Distribution }>>;
}

/** One system against precise orbits, from its first epoch of a UTC day to just after its last. */
export interface PrecisePart extends Span {
  readonly system: System;
  readonly summary: SisSummary;
}

/** A `CorrectedEpoch` as it is read back. */
export interface StoredEpoch {
  readonly system: System;
  readonly time: GpsTime;
  readonly errors: readonly TalliedError[];
  readonly omitted: Readonly<Record<Omission, number>>;
}

function addTo<Name extends string>(sums: Record<Name, number>, more: Partial<Record<Name, number>>): void {
  for (const name in sums) sums[name] += more[name] ?? 0;
}

export class ErrorSums {
  readonly #sums: Sums = {
    ...{ samples: 0, seconds: 0, over100m: 0, withoutClock: 0, withoutOffset: 0, radialSumM: 0 },
    ...{ radialM: 0, alongM: 0, crossM: 0, clockM: 0, sisreM: 0 },
  };
  readonly #sisre = new Histogram();
  readonly #worst = new Histogram();

  add(error: TalliedError, seconds: number): void {
    const sums = this.#sums;
    sums.samples++;
    sums.seconds += seconds;
    if (!error.hasOffset) sums.withoutOffset++;
    if (error.sisreM !== null) {
      this.#sisre.add(error.sisreM * STEPS_PER_M.sisre);
      this.#worst.addRoundedUp(error.worstM * STEPS_PER_M.worst);
    }
    if (isOutlier(error)) sums.over100m++;
    else {
      sums.radialSumM += error.radialM;
      if (error.sisreM === null) sums.withoutClock++;
      for (const name of SQUARED) sums[name] += (error[name] ?? 0) ** 2;
    }
  }

  merge({ sums, sisre, worst }: ErrorSummary): void {
    addTo(this.#sums, sums);
    this.#sisre.merge(sisre);
    this.#worst.merge(worst);
  }

  summary(): ErrorSummary {
    return { sums: { ...this.#sums }, sisre: this.#sisre.distribution(), worst: this.#worst.distribution() };
  }
}

/** Takes epochs in order of time, or whole summaries. */
export class SisTally {
  readonly #errors = { valid: new Map<string, ErrorSums>(), expired: new Map<string, ErrorSums>() };
  readonly #systems = new Map<string, { counts: Counts; across: Histogram; time: number }>();

  add({ system, time, errors, omitted }: StoredEpoch, stepS?: number): void {
    const own = this.#system(system);
    const seconds = stepS ?? (time - own.time <= LONGEST_STEP_S ? time - own.time : STORED_EVERY_S[system]);
    own.time = time;
    addTo(own.counts, { ...omitted, ...(errors.length > 0 && { epochs: 1, seconds }) });
    for (const error of errors)
      this.#sumsOf(error.isExpired ? 'expired' : 'valid', error.satellite).add(error, seconds);
    const valid = errors.flatMap(({ isExpired, sisreM }) => (isExpired ? [] : (sisreM ?? [])));
    if (valid.length > 0) own.across.add(rms(valid) * STEPS_PER_M.sisre);
  }

  merge(summary: SisSummary): void {
    for (const part of ['valid', 'expired'] as const)
      for (const [name, one] of Object.entries(summary[part])) if (one) this.#sumsOf(part, name).merge(one);
    for (const [system, { counts, across }] of Object.entries(summary.systems)) {
      addTo(this.#system(system).counts, counts);
      this.#system(system).across.merge(across);
    }
  }

  summary(): SisSummary {
    const [valid = {}, expired = {}] = Object.values(this.#errors).map((all) =>
      Object.fromEntries([...all].map(([name, sums]) => [name, sums.summary()])),
    );
    const systems = [...this.#systems].map(([name, { counts, across }]) => [
      name,
      { counts: { ...counts }, across: across.distribution() },
    ]);
    return { valid, expired, systems: Object.fromEntries(systems) };
  }

  #sumsOf(part: 'valid' | 'expired', satellite: string): ErrorSums {
    return entryOf(this.#errors[part], satellite, () => new ErrorSums());
  }

  #system(system: string): { counts: Counts; across: Histogram; time: number } {
    return entryOf(this.#systems, system, () => ({
      counts: Object.fromEntries([...OMISSIONS, 'epochs', 'seconds'].map((name) => [name, 0])) as Counts,
      across: new Histogram(),
      time: 0,
    }));
  }
}

export function withoutSystems(summary: SisSummary, systems: readonly string[]): SisSummary {
  const rest = <Named extends object>(named: Named): Named =>
    Object.fromEntries(Object.entries(named).filter(([name]) => !systems.includes(name.charAt(0)))) as Named;
  return { valid: rest(summary.valid), expired: rest(summary.expired), systems: rest(summary.systems) };
}
