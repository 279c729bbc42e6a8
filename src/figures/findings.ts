import { type Satellite, SYSTEM_NAMES, SYSTEMS, type System, systemOf } from '../gnss/satellite.ts';
import { type ServiceName, servicesOfSystem } from '../standards/services.ts';
import { type Cause, type EventKind, lengthOf } from './event.ts';
import type { FloorReport } from './integrity-report.ts';
import type { ServiceReport } from './service-report.ts';
import { HIGH_FROM_DEG } from './summary.ts';

/** A period's events of one satellite, kind and cause. Those stored before database format 2 have no size. */
export interface SatelliteEvents {
  readonly satellite: Satellite;
  readonly kind: EventKind;
  readonly cause: Cause;
  readonly largestM: number | null;
}

/** What a period showed of one system's satellites. */
export interface Finding {
  readonly outcome: 'fault' | 'unexplained' | 'clear' | 'unjudged';
  /** Those with a range error that is laid to them, and the others with one of unknown cause. */
  readonly faults: readonly Satellite[];
  readonly unexplained: readonly Satellite[];
  /** Whose `integrity` figures the message quotes. */
  readonly service: ServiceName | null;
  readonly message: string;
}

export type Findings = Partial<Record<System, Finding>>;

interface Period {
  readonly services: Partial<Record<ServiceName, ServiceReport>>;
  readonly events: readonly SatelliteEvents[];
  readonly isSiteWrong: boolean;
}

const listed = (events: readonly SatelliteEvents[]): string =>
  events
    .map(({ satellite, largestM }) =>
      largestM === null ? satellite : `${satellite} (up to ${lengthOf(largestM)})`,
    )
    .join(', ');

/** Rounded down, so that only a whole reads 100%. */
const percentOf = (share: number): string => `${Math.floor(1000 * share + 1e-7) / 10}%`;

const metresOf = (floorM: number | null): string => `${Math.ceil(floorM ?? 0)} m`;

/** What silence means, where satellites were judged. */
function floorSentences({ integrity, seconds }: ServiceReport, isAlone: boolean): string[] {
  const { high, low, judged, judgedSeconds, floorMedian, floorMax } = integrity;
  const over = ({ floor95 }: FloorReport, side: string): string[] =>
    floor95 === null ? [] : [`${metresOf(floor95)} ${side} ${HIGH_FROM_DEG}°`];
  const bounds = [...over(high, 'above'), ...over(low, 'below')].join(', or ');
  const periodS = Object.values(seconds).reduce((sum, part) => sum + part, 0);
  return [
    `No ${isAlone ? '' : 'other '}fault over ${bounds} of elevation.`,
    `The detection floor was that low in 95% of the judged samples, with a median of ${lengthOf(floorMedian ?? 0)} and a worst of ${lengthOf(floorMax ?? 0)}.`,
    `Satellites were judged for ${percentOf(judgedSeconds / periodS)} of the period, and in ${percentOf(judged ?? 0)} of their healthy samples.`,
  ];
}

function whyUnjudged(report: ServiceReport | undefined): string {
  if (!report) return 'no service of this system is assessed';
  if (Object.keys(report.ionosphere).length === 0)
    return 'no satellite was tracked with a valid data set and a site';
  if (report.integrity.judged !== null) {
    return 'too few satellites were tracked together for long enough, or an older sismon stored the data';
  }
  return report.seconds.missed < report.excludingLocal.seconds.missed
    ? 'a local cause was at work throughout'
    : 'no healthy satellite gave a range error';
}

function findingOn(system: System, { services, events, isSiteWrong }: Period): Finding | null {
  const judgedS = (name: ServiceName): number => services[name]?.integrity.judgedSeconds ?? 0;
  const [service = null] = servicesOfSystem(system)
    .filter((name) => services[name])
    .sort((a, b) => judgedS(b) - judgedS(a));
  const of = (kind: EventKind, cause: Cause): SatelliteEvents[] =>
    events.filter((one) => systemOf(one.satellite) === system && one.kind === kind && one.cause === cause);
  const [faults, jumps] = [of('range-error', 'satellite'), of('data-set-jump', 'satellite')];
  const blamed = faults.map(({ satellite }) => satellite);
  const unexplained = of('range-error', 'unknown').filter(({ satellite }) => !blamed.includes(satellite));
  const sentences = [
    faults.length > 0 && `At fault while flagged healthy: ${listed(faults)}.`,
    unexplained.length > 0 && `Off for a cause that this station cannot tell: ${listed(unexplained)}.`,
    jumps.length > 0 && `A jump between data sets: ${listed(jumps)}.`,
  ].flatMap((sentence) => sentence || []);
  if (!service && sentences.length === 0) return null;

  const report = service ? services[service] : undefined;
  const isJudged = report !== undefined && report.integrity.floor95 !== null && !isSiteWrong;
  const isAlone = sentences.length === 0;
  if (isJudged) sentences.push(...floorSentences(report, isAlone));
  else if (isSiteWrong) sentences.push('The site was wrong, so a fault may have gone unseen.');
  else
    sentences.push(
      `${isAlone ? 'Not judged' : 'No detection floor is known'}, because ${whyUnjudged(report)}.`,
    );
  const quiet = isJudged ? 'clear' : 'unjudged';
  return {
    outcome: faults.length > 0 ? 'fault' : unexplained.length > 0 ? 'unexplained' : quiet,
    faults: blamed,
    unexplained: unexplained.map(({ satellite }) => satellite),
    service: isJudged ? service : null,
    message: `${SYSTEM_NAMES[system]}: ${sentences.join(' ')}`,
  };
}

/** A finding for each system that has a service in the report, or an event that may be a fault. */
export const findingsOf = (period: Period): Findings =>
  Object.fromEntries(
    SYSTEMS.flatMap((system) => {
      const finding = findingOn(system, period);
      return finding ? [[system, finding]] : [];
    }),
  );
