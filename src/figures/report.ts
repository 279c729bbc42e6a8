import type { System } from '../gnss/satellite.ts';
import { rounded } from '../gnss/statistics.ts';
import type { Vector } from '../gnss/vector.ts';
import type { ServiceName } from '../standards/services.ts';
import type { EventReport } from './event.ts';
import type { Findings } from './findings.ts';
import type { NoticesReport } from './notices/report.ts';
import type { Provenance } from './provenance.ts';
import type { Site, SiteOrigin } from './sample.ts';
import type { ServiceReport, Statuses } from './service-report.ts';
import type { SisReport } from './signal-in-space/report.ts';
import type { PeriodVerdict, Unmeasurable } from './verdicts/period.ts';
import type { DayVerdict } from './verdicts/verdict.ts';

export type ServiceReports = Partial<Record<ServiceName, ServiceReport>>;

export interface SiteReport {
  readonly ecef: Vector;
  readonly origin: SiteOrigin;
}

export interface DayReport {
  readonly day: string;
  readonly services: ServiceReports;
  readonly verdicts: readonly DayVerdict[];
  /** Its data is only the edge of its neighbour's, as the first 18 s of a RINEX day are. It is no day of its own. */
  readonly isSliver: boolean;
}

/** Between consecutive healthy data sets, in metres. */
export type JumpReport = Readonly<
  Record<'count' | 'orbitMean' | 'orbitMax' | 'clockMean' | 'clockMax', number>
>;

export type JumpReports = Partial<Record<System, JumpReport>>;

/** Lengths are metres, ratios run from 0 to 1, times are ISO 8601 UTC, and what was not measured is null. */
export interface Report {
  readonly station: string | null;
  readonly provenance: Provenance;
  readonly site: SiteReport | null;
  readonly from: string | null;
  readonly to: string | null;
  readonly services: ServiceReports;
  /** For the whole period. */
  readonly verdicts: readonly PeriodVerdict[];
  /** The requirements that this station is not equipped to measure. They have no verdict for the period. */
  readonly unmeasurable: readonly Unmeasurable[];
  readonly days: readonly DayReport[];
  readonly jumps: JumpReports;
  /** Null without corrections or precise orbits. */
  readonly signalInSpace: SisReport | null;
  /** Null where none were given. */
  readonly notices: NoticesReport | null;
  readonly findings: Findings;
  readonly events: readonly EventReport[];
  /** What a reader should know before quoting the figures. */
  readonly notes: readonly string[];
}

export type StatusesByService = Partial<Record<ServiceName, Statuses>>;

export const reportSite = ({ ecefM: [x, y, z], origin }: Site): SiteReport => ({
  ecef: [rounded(x, 4), rounded(y, 4), rounded(z, 4)],
  origin,
});
