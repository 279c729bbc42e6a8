import { formatGpsAsUtc, type LeapSeconds, type UtcDay } from '../gnss/leap-seconds.ts';
import { entryOf } from '../gnss/maps.ts';
import { type Limits, type Standard, standardsFor } from '../standards/limits.ts';
import { SERVICE_NAMES, type ServiceName } from '../standards/services.ts';
import { type MonitorEvent, reportEvent, touches } from './event.ts';
import { findingsOf, type SatelliteEvents } from './findings.ts';
import type { NoticesReport } from './notices/report.ts';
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
import { commonSpan, LONGEST_INTERVAL_S, overlapS, type Span, withoutCoverage } from './seconds.ts';
import { reportService, type ServiceReport } from './service-report.ts';
import type { SisReport } from './signal-in-space/report.ts';
import { EMPTY_SUMMARY, type Summary, SummaryMerger } from './summary.ts';
import { assessedS } from './verdicts/evidence.ts';
import { type KeptDay, LONGEST_AVERAGE_DAYS, Past, type SumsByService } from './verdicts/past.ts';
import { periodVerdicts } from './verdicts/period.ts';
import { type Judgement, judge } from './verdicts/verdict.ts';

export const sumsOf = (summary: Summary): SumsByService =>
  Object.fromEntries(Object.entries(summary).map(([name, { clean }]) => [name, clean.sums]));

/** A day that long averages reach back to. One without data has no sums. */
export interface PastDay extends Omit<KeptDay, 'isSiteWrong'> {
  readonly span: Span;
}

export interface Background {
  /** The days before the period, the latest first. */
  readonly earlier: readonly PastDay[];
  /** The `site-mismatch` events of those days and of the period, oldest first. */
  readonly mismatches: readonly MonitorEvent[];
  readonly limits: Limits;
  /** Services to report on even if the period has no sample of theirs. */
  readonly services?: readonly ServiceName[];
}

export interface DayRecord extends Pick<KeptDay, 'isSurveyed' | 'signalInSpace'> {
  readonly day: UtcDay;
  readonly summary: Summary;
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
  readonly notices?: NoticesReport | null;
  readonly leapSeconds: LeapSeconds;
  readonly notes: readonly string[];
}

/** Takes a period's days one at a time, so that years of summaries are never all in memory. */
export class ReportBuilder {
  readonly #period: Span | null;
  readonly #limits: Limits;
  readonly #mismatches: readonly MonitorEvent[];
  readonly #merged = new Map<ServiceName, SummaryMerger>();
  readonly #standards = new Map<ServiceName, Standard[]>();
  readonly #days: { day: string; services: ServiceReports; judgements: Judgement[]; dataS: number }[] = [];
  #past = new Past();
  #reached: number | undefined;

  /** `period` is null where there is nothing to report on. */
  constructor(period: Span | null, { earlier, mismatches, limits, services = [] }: Background) {
    this.#period = period;
    this.#mismatches = mismatches;
    for (const day of earlier.toReversed())
      this.#past.add({ ...day, isSiteWrong: !!this.#mismatchIn(day.span) });
    for (const name of services) this.#merged.set(name, new SummaryMerger());
    this.#limits = limits;
  }

  addDay({ day, summary, statuses, ...rest }: DayRecord): void {
    // Only a gap that is longer than any average is skipped.
    if (day.start !== (this.#reached ?? day.start)) this.#past = new Past();
    this.#reached = day.end;
    const past = this.#past;
    const isSiteWrong = !!this.#mismatchIn(commonSpan(day, this.#period ?? day));
    past.add({ ...rest, sums: sumsOf(summary), summary, isSiteWrong });
    const kept = past.days.slice(0, LONGEST_AVERAGE_DAYS);
    const services: ServiceReports = {};
    const judgements: Judgement[] = [];
    const wrongSites = kept.map((one) => one.isSiteWrong);
    // A day without data still counts as missed for the services of the days before it.
    for (const name of SERVICE_NAMES.filter((name) => summary[name] || this.#merged.has(name))) {
      const part = summary[name] ?? EMPTY_SUMMARY;
      entryOf(this.#merged, name, () => new SummaryMerger()).add(part);
      const report = reportOf(name, part, overlapS(day, this.#period ?? day), statuses[name] ?? {});
      const history = kept.map(({ sums }) => sums?.[name]);
      services[name] = report;
      const evidence = { service: name, past, report, aggregate: part.clean, history, wrongSites };
      for (const standard of entryOf(this.#standards, name, () => standardsFor(name, this.#limits)))
        judgements.push(...judge(standard, evidence));
    }
    judgements.sort((a, b) => Number(!!a.standard.isAppended) - Number(!!b.standard.isAppended));
    const dataS = Math.max(0, ...Object.values(services).map(({ seconds }) => assessedS(seconds)));
    this.#days.push({ day: day.name, services, judgements, dataS });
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
    const days = this.#days.map((day, index) => ({ ...day, isSliver: this.#isSliver(index) }));
    const standards = SERVICE_NAMES.flatMap((name) => this.#standards.get(name) ?? []);
    return {
      station: station ?? record.provenance.marker.at(-1) ?? null,
      provenance: record.provenance,
      site: site ? reportSite(site) : null,
      from: period && formatGpsAsUtc(period.start, leapSeconds),
      to: period && formatGpsAsUtc(period.end, leapSeconds),
      services,
      ...periodVerdicts(days, standards, period ? period.end - period.start : 0, record.notices ?? null),
      days: days.map(
        ({ day, services, judgements, isSliver }): DayReport => ({
          ...{ day, services, verdicts: judgements.map(({ verdict }) => verdict), isSliver },
        }),
      ),
      jumps,
      signalInSpace: record.signalInSpace ?? null,
      notices: record.notices ?? null,
      findings: findingsOf({ services, events: satelliteEvents, isSiteWrong: !!mismatch }),
      events: events.map((event) => reportEvent(event, leapSeconds)),
      notes: [
        ...(mismatch ? [mismatchNote(mismatch, leapSeconds)] : []),
        ...notesOn(sites, services),
        ...notes,
      ],
    };
  }

  /** GPS time's midnight is less than one sample from that of UTC. */
  #isSliver(index: number): boolean {
    const [before = 0, own = 0, after = 0] = [-1, 0, 1].map((step) => this.#days[index + step]?.dataS);
    const { missed = Infinity } = Object.values(this.#days[index]?.services ?? {})[0]?.seconds ?? {};
    const isBrief = own > 0 ? own <= LONGEST_INTERVAL_S : missed <= LONGEST_INTERVAL_S;
    return isBrief && Math.max(before, after) > LONGEST_INTERVAL_S;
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
  if (sites.some((site) => site.origin === 'trajectory')) {
    yield 'The antenna moved. Each second was judged against a trajectory, whose own errors are in every figure. Range rate and acceleration errors are not measured, as no trajectory is known to millimetres.';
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
