import { countUpTo } from '../../figures/distribution.ts';
import type { SecondCounts } from '../../figures/seconds.ts';
import { type ServiceSummary, STEPS } from '../../figures/summary.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { ServiceLimits } from '../../standards/limits.ts';
import { PDOP_LIMIT } from '../../standards/services.ts';
import type { Votes } from './votes.ts';

// BD 210009 section 8.

const ratio = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const meanOf = (values: readonly number[]): number | null => ratio(sum(values), values.length);

export interface SignalAvailability {
  readonly samples: number;
  readonly satellites: Record<Satellite, { observed: number; availability: number; doubleCover: number }>;
  readonly satelliteAvailability: number | null;
  readonly doubleCover: number | null;
  readonly constellation: { readonly needed: number | null; readonly availability: number | null };
}

/** 8.1 and 8.2: equations 9 to 13. */
export function signalAvailability(
  marks: readonly Votes[],
  candidates: readonly Satellite[],
  needed: number | null,
): SignalAvailability {
  const counts = new Map<Satellite, { observed: number; available: number; double: number }>();
  const enough: number[] = [];
  for (const votes of marks) {
    let [available, unavailable] = [0, 0];
    for (const satellite of candidates) {
      const finding = votes.on(satellite);
      if (!finding) continue;
      const count = entryOf(counts, satellite, () => ({ observed: 0, available: 0, double: 0 }));
      count.observed++;
      count.available += Number(finding.isAvailable);
      count.double += Number(finding.stations >= 2);
      if (finding.isAvailable) available++;
      else unavailable++;
    }
    if (needed === null) continue;
    const usable = available >= needed ? available : votes.usable(unavailable);
    if (usable !== null) enough.push(Number(usable >= needed));
  }
  const figures = candidates.flatMap((satellite) => {
    const { observed = 0, available = 0, double = 0 } = counts.get(satellite) ?? {};
    const figure = { observed, availability: available / observed, doubleCover: double / marks.length };
    return observed > 0 ? [[satellite, figure] as const] : [];
  });
  return {
    samples: marks.length,
    satellites: Object.fromEntries(figures),
    satelliteAvailability: meanOf(figures.map(([, { availability }]) => availability)),
    doubleCover: meanOf(figures.map(([, { doubleCover }]) => doubleCover)),
    constellation: { needed, availability: meanOf(enough) },
  };
}

type Seconds = Omit<SecondCounts, 'missed'>;

/** One station's samples without a local cause, and how many of them were within each threshold (equation 15). */
export interface SiteCounts extends Seconds {
  readonly assessed: number;
  readonly pdop: number;
  /** The samples whose position can be judged. */
  readonly placed: number;
  readonly horizontal: number | null;
  readonly vertical: number | null;
}

export function siteCounts(
  { clean }: ServiceSummary,
  limits: ServiceLimits,
  isSurveyed: boolean,
): SiteCounts {
  const { sums, spreads } = clean;
  const { assessed = 0, noCoverage = 0, unavailable = 0, unreliable = 0, good = 0 } = sums;
  const within = (axis: 'horizontal' | 'vertical', dop: number | undefined): number | null => {
    if (!isSurveyed || limits.sisre95 === undefined || dop === undefined) return null;
    const steps = limits.sisre95 * dop * STEPS.perM;
    return countUpTo(spreads[`allInView.${axis}`], steps) + countUpTo(spreads[`unreliable.${axis}`], steps);
  };
  return {
    ...{ assessed, noCoverage, unavailable, unreliable, good },
    pdop: countUpTo(spreads.pdop, (limits.pdop ?? PDOP_LIMIT) * STEPS.perDop),
    placed: isSurveyed ? assessed : 0,
    horizontal: within('horizontal', limits.hdop),
    vertical: within('vertical', limits.vdop),
  };
}

export interface ServiceAvailability {
  readonly stations: number;
  readonly seconds: Seconds;
  readonly pdopAvailability: number | null;
  readonly horizontalAvailability: number | null;
  readonly verticalAvailability: number | null;
  readonly positionAvailability: number | null;
}

/** 8.3, equation 16: each station weighs by its samples. */
export function serviceAvailability(sites: readonly SiteCounts[]): ServiceAvailability {
  const total = (name: keyof SiteCounts): number => sum(sites.map((site) => site[name] ?? 0));
  const [horizontal = null, vertical = null] = (['horizontal', 'vertical'] as const).map((axis) =>
    sites.some((site) => site[axis] !== null) ? ratio(total(axis), total('placed')) : null,
  );
  return {
    stations: sites.filter(({ assessed }) => assessed > 0).length,
    seconds: {
      noCoverage: total('noCoverage'),
      unavailable: total('unavailable'),
      unreliable: total('unreliable'),
      good: total('good'),
    },
    pdopAvailability: ratio(total('pdop'), total('assessed')),
    horizontalAvailability: horizontal,
    verticalAvailability: vertical,
    positionAvailability: (horizontal ?? vertical) === null ? null : Math.min(horizontal ?? 1, vertical ?? 1),
  };
}
