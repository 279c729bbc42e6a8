import { formatGpsAsUtc, type LeapSeconds, type UtcDay } from '../gnss/leap-seconds.ts';
import { entryOf } from '../gnss/maps.ts';
import type { Limits } from '../standards/limits.ts';
import { SERVICE_NAMES, type ServiceName } from '../standards/services.ts';
import { type MonitorEvent, reportEvent, touches } from './event.ts';
import { findingsOf, type SatelliteEvents } from './findings.ts';
import type { Provenance } from './provenance.ts';
import {
  type DayReport,
  type JumpReports,
  type Report,
  reportSite,
  type ServiceReports,
  type StatusesByService,
} from './report.ts';
import type { Site } from './sample.ts';
import { commonSpan, overlapS, type Span, withoutCoverage } from './seconds.ts';
import { reportService, type ServiceReport } from './service-report.ts';
import type { SisReport } from './signal-in-space/report.ts';
import { EMPTY_SUMMARY, type Summary, SummaryMerger } from './summary.ts';
import type { DaySums } from './verdicts/evidence.ts';
import { type Verdict, verdictsOn } from './verdicts/verdict.ts';

export const LONGEST_AVERAGE_DAYS = 365;

export type SumsByService = Partial<Record<ServiceName, DaySums>>;

export const sumsOf = (summary: Summary): SumsByService =>
  Object.fromEntries(Object.entries(summary).map(([name, { clean }]) => [name, clean.sums]));

/** A day that long averages reach back to. One without data has no sums. */
export interface PastDay {
  readonly span: Span;
  readonly sums: SumsByService | undefined;
}

export interface Background {
  /** The days before the period, the latest first. */
  readonly earlier: readonly PastDay[];
  /** The `site-mismatch` events of those days and of the period, oldest first. */
  readonly mismatches: readonly MonitorEvent[];
  readonly limits: Limits;
}

export interface DayRecord {
  readonly day: UtcDay;
  readonly summary: Summary;
  /** No site of that day was self-surveyed. */
  readonly isSurveyed: boolean;
  /** As they stood at the end of the day. */
  readonly statuses: StatusesByService;
}

/** What is on record about a period, besides its days. */
export interface PeriodRecord {
  readonly station: string | null;
  readonly provenance: Provenance;
  /** Every site in use during the period, in order. */
  readonly sites: readonly Site[];
  readonly statuses: StatusesByService;
  readonly jumps: JumpReports;
  readonly events: readonly MonitorEvent[];
  readonly satelliteEvents: readonly SatelliteEvents[];
  readonly signalInSpace?: SisReport | undefined;
  readonly leapSeconds: LeapSeconds;
  readonly notes: readonly string[];
}

/** Takes a period's days one at a time, so that years of summaries are never all in memory. */
export class ReportBuilder {
  readonly #period: Span | null;
  readonly #limits: Limits;
  readonly #mismatches: readonly MonitorEvent[];
  readonly #history: (Pick<PastDay, 'sums'> & { isSiteWrong: boolean })[];
  readonly #merged = new Map<ServiceName, SummaryMerger>();
  readonly #days: DayReport[] = [];

  /** `period` is null where there is no sample. */
  constructor(period: Span | null, { earlier, mismatches, limits }: Background) {
    this.#period = period;
    this.#mismatches = mismatches;
    this.#history = earlier.map(({ span, sums }) => ({ sums, isSiteWrong: !!this.#mismatchIn(span) }));
    this.#limits = limits;
  }

  addDay({ day, summary, isSurveyed, statuses }: DayRecord): void {
    const isSiteWrong = !!this.#mismatchIn(commonSpan(day, this.#period ?? day));
    this.#history.unshift({ sums: sumsOf(summary), isSiteWrong });
    this.#history.length = Math.min(this.#history.length, LONGEST_AVERAGE_DAYS);
    const services: ServiceReports = {};
    const verdicts: Verdict[] = [];
    const wrongSites = this.#history.map((past) => past.isSiteWrong);
    // A day without data still counts as missed for the services of the days before it.
    for (const name of SERVICE_NAMES.filter((name) => summary[name] || this.#merged.has(name))) {
      const part = summary[name] ?? EMPTY_SUMMARY;
      entryOf(this.#merged, name, () => new SummaryMerger()).add(part);
      const report = reportOf(name, part, overlapS(day, this.#period ?? day), statuses[name] ?? {});
      const history = this.#history.map(({ sums }) => sums?.[name]);
      services[name] = report;
      verdicts.push(
        ...verdictsOn(name, { report, aggregate: part.clean, isSurveyed, history, wrongSites }, this.#limits),
      );
    }
    this.#days.push({ day: day.name, services, verdicts });
  }

  report(record: PeriodRecord): Report {
    const { station, sites, statuses, jumps, events, satelliteEvents, leapSeconds, notes } = record;
    const period = this.#period;
    const services: ServiceReports = {};
    for (const name of SERVICE_NAMES.filter((name) => (period ? this.#merged.has(name) : statuses[name]))) {
      const summary = this.#merged.get(name)?.summary() ?? EMPTY_SUMMARY;
      services[name] = reportOf(name, summary, period ? period.end - period.start : 0, statuses[name] ?? {});
    }
    const site = sites.at(-1);
    const mismatch = period && this.#mismatchIn(period);
    return {
      station: station ?? record.provenance.marker.at(-1) ?? null,
      provenance: record.provenance,
      site: site ? reportSite(site) : null,
      from: period && formatGpsAsUtc(period.start, leapSeconds),
      to: period && formatGpsAsUtc(period.end, leapSeconds),
      services,
      days: this.#days,
      jumps,
      signalInSpace: record.signalInSpace ?? null,
      findings: findingsOf({ services, events: satelliteEvents, isSiteWrong: !!mismatch }),
      events: events.map((event) => reportEvent(event, leapSeconds)),
      notes: [
        ...(mismatch ? [mismatchNote(mismatch, leapSeconds)] : []),
        ...notesOn(sites, services),
        ...notes,
      ],
    };
  }

  #mismatchIn(span: Span): MonitorEvent | undefined {
    return this.#mismatches.findLast((event) => touches(event, span));
  }
}

const mismatchNote = ({ start, message }: MonitorEvent, leaps: LeapSeconds): string =>
  `The site was found wrong at ${formatGpsAsUtc(start, leaps)}, so the verdicts that depend on it are inconclusive on the days concerned. ${message}`;

function reportOf(name: ServiceName, ...record: Parameters<typeof reportService>): ServiceReport {
  const report = reportService(...record);
  return name === 'receiver' ? withoutCoverage(report) : report;
}

function* notesOn(sites: readonly Site[], services: ServiceReports): Generator<string> {
  if (Object.keys(services).join() === 'receiver') {
    yield "These figures are of the receiver's own fix, which it may have smoothed. Raw measurements would add each satellite's health and range error, each system's coverage and availability, and verdicts against the standards.";
  }
  if (sites.some((site) => site.origin === 'self-surveyed')) {
    yield 'The site is self-surveyed, so position errors show scatter but no constant offset. Give --site for true errors.';
  }
  if (sites.length > 1) {
    yield `The site changed during the period. Each second was judged against the site of its time; the last of ${sites.length} is shown.`;
  }
  for (const [name, { ionosphere }] of Object.entries(services)) {
    if (ionosphere.none) {
      yield `${name}: ${ionosphere.none} samples have no ionosphere correction, because no coefficients had been received.`;
    }
  }
}
