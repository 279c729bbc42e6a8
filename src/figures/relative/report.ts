import { placeAt } from '../../gnss/geodesy.ts';
import { InputError } from '../../gnss/input-error.ts';
import { formatGpsAsUtc, type LeapSeconds, type UtcDay } from '../../gnss/leap-seconds.ts';
import { later } from '../../gnss/time.ts';
import { distance } from '../../gnss/vector.ts';
import { SERVICE_NAMES, type ServiceName } from '../../standards/services.ts';
import type { MonitorEvent } from '../event.ts';
import { reportSite, type SiteReport } from '../report.ts';
import type { Sample, Site } from '../sample.ts';
import { coveringSpan, type Span } from '../seconds.ts';
import type { Verdict } from '../verdicts/verdict.ts';
import { RelativeSolver } from './solver.ts';
import { type RelativeFigures, RelativeTally, toMillimetre } from './tally.ts';
import { LONGEST_BASELINE_M, relativeVerdicts } from './verdicts.ts';

export type Pair<T> = readonly [a: T, b: T];

export type RelativeServices = Partial<Record<ServiceName, RelativeFigures>>;

export interface RelativeDay {
  readonly day: string;
  readonly services: RelativeServices;
  readonly verdicts: readonly Verdict[];
}

export interface ComparedStation {
  readonly station: string | null;
  readonly site: SiteReport;
}

export interface RelativeReport {
  readonly a: ComparedStation;
  readonly b: ComparedStation;
  /** In metres. */
  readonly baseline: number;
  readonly from: string;
  readonly to: string;
  readonly services: RelativeServices;
  readonly days: readonly RelativeDay[];
  readonly notes: readonly string[];
}

/** One day of two stations. */
export interface SharedDay {
  /** All that each station used. */
  readonly sites: Pair<readonly Site[]>;
  /** The last `site-mismatch` event of each. */
  readonly mismatches: Pair<MonitorEvent | undefined>;
  /** Of one second and service, in order. */
  readonly pairs: AsyncIterable<Pair<Sample>>;
}

/** Builds the report of two stations, a UTC day at a time. */
export class Comparison {
  readonly #leaps: LeapSeconds;
  readonly #totals = new Map<ServiceName, RelativeTally>();
  readonly #days: RelativeDay[] = [];
  readonly #notes = new Set<string>();
  #period: Span | null = null;
  #sites: Pair<Site> | null = null;

  constructor(leaps: LeapSeconds) {
    this.#leaps = leaps;
  }

  async addDay(day: UtcDay, { sites, mismatches, pairs }: SharedDay): Promise<void> {
    const [siteA, siteB] = [sites[0].at(-1), sites[1].at(-1)];
    if (!siteA || !siteB) return;
    const [placeA, placeB] = [placeAt(siteA.ecefM), placeAt(siteB.ecefM)];
    const solvers = new Map<ServiceName, RelativeSolver>();
    const tallies = new Map<ServiceName, RelativeTally>();
    for await (const [a, b] of pairs) {
      const { service } = a;
      const tally = entryOf(tallies, service, RelativeTally);
      const solver = entryOf(solvers, service, RelativeSolver);
      const error = solver.next({ sample: a, place: placeA }, { sample: b, place: placeB }, this.#leaps);
      if (!error) continue;
      tally.add({ ...error, durationS: Math.min(error.durationS, day.end - error.second) });
      entryOf(this.#totals, service, RelativeTally).add(error);
      this.#period = coveringSpan(this.#period, { start: a.second, end: later(a.second, error.durationS) });
      if (a.ionosphere !== b.ionosphere) {
        this.#notes.add(`${service}: the stations' ionosphere models differ, which adds to the error.`);
      }
    }
    if (tallies.size === 0) return;

    const baselineM = Math.max(
      ...sites[0].map((a) => Math.max(...sites[1].map((b) => distance(a.ecefM, b.ecefM)))),
    );
    const isSurveyed = sites.flat().every(({ origin }) => origin !== 'self-surveyed');
    if (!isSurveyed)
      this.#notes.add('A site is self-surveyed, so the errors show scatter but no constant offset.');
    if (baselineM > LONGEST_BASELINE_M) {
      this.#notes.add('The stations are over 40 km apart, so less of their error is common.');
    }
    for (const [at, mismatch] of mismatches.entries()) {
      if (mismatch) this.#notes.add(`Station ${'AB'[at]}: ${mismatch.message}`);
    }
    const isSiteWrong = mismatches.some(Boolean);
    const services = figuresOf(tallies);
    const gps = services['gps-l1'];
    const verdicts = gps ? relativeVerdicts(gps, { baselineM, isSurveyed, isSiteWrong }) : [];
    this.#days.push({ day: day.name, services, verdicts });
    this.#sites = [siteA, siteB];
  }

  report(stations: Pair<string | null>): RelativeReport {
    if (!this.#sites) {
      throw new InputError('The stations have no second in common, for any service that is compared.');
    }
    if (!this.#period) {
      throw new InputError(
        'No common second is good at both stations with the same four satellites. Check their sites, and that they have navigation data.',
      );
    }
    const [a, b] = this.#sites;
    return {
      a: { station: stations[0], site: reportSite(a) },
      b: { station: stations[1], site: reportSite(b) },
      baseline: toMillimetre(distance(a.ecefM, b.ecefM)),
      from: formatGpsAsUtc(this.#period.start, this.#leaps),
      to: formatGpsAsUtc(this.#period.end, this.#leaps),
      services: figuresOf(this.#totals),
      days: this.#days,
      notes: [...this.#notes],
    };
  }
}

function entryOf<T>(map: Map<ServiceName, T>, service: ServiceName, Entry: new () => T): T {
  const entry = map.get(service) ?? new Entry();
  map.set(service, entry);
  return entry;
}

const figuresOf = (tallies: ReadonlyMap<ServiceName, RelativeTally>): RelativeServices =>
  Object.fromEntries(
    SERVICE_NAMES.flatMap((name) => {
      const tally = tallies.get(name);
      return tally ? [[name, tally.figures()]] : [];
    }),
  );
