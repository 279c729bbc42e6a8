import type { Satellite } from '../../gnss/satellite.ts';
import { DAY_S, HOUR_S } from '../../gnss/time.ts';
import type { RequirementName } from '../../standards/requirement.ts';
import { SERVICES } from '../../standards/services.ts';
import { type Distribution, Histogram, percentiles, sizeOf } from '../distribution.ts';
import type { SisDay } from '../signal-in-space/day.ts';
import { STEPS_PER_M } from '../signal-in-space/summary.ts';
import { RANGE_STEPS } from '../summary.ts';
import {
  assessedS,
  ENOUGH_DATA,
  type Evidence,
  type Measured,
  type Requirement,
  shortfall,
  sited,
  spreadOver,
  sumOver,
  total,
} from './evidence.ts';
import type { KeptDay, Spreads } from './past.ts';

// Limits on the signal alone. Corrections or precise orbits, the "products", measure just that.

export const NO_CARRIER = 'There is no carrier phase at 1 Hz.';
const NO_PRODUCTS = 'It needs corrections or precise orbits.';

/** The least that judges a satellite (GPS 1995, annex A, section 5.0). */
const SATELLITE_S = 4 * HOUR_S;

/** A percentile of one satellite comes with the count of its samples. */
type Figure = Pick<Measured, 'value' | 'satellite' | 'remark'> & { readonly samples?: number };

interface Products {
  readonly days: readonly (SisDay | undefined)[];
  merged(name: string, pick: (day: SisDay) => Spreads): Spreads;
}

const percentile = (spread: Distribution | undefined, share: number, steps: number): Figure => ({
  value: percentiles(spread, [share], steps)[0] ?? null,
});

function worstSatellite(spreads: Spreads, share: number, steps: number): Figure {
  let worst: Figure = { value: null };
  for (const [name, spread = []] of Object.entries(spreads)) {
    const { value } = percentile(spread, share, steps);
    if (value === null || value <= (worst.value ?? -1)) continue;
    worst = { value, satellite: name as Satellite, samples: sizeOf(spread), remark: `The worst is ${name}.` };
  }
  return worst;
}

function pooled(spreads: Spreads): Distribution {
  const all = new Histogram();
  for (const spread of Object.values(spreads)) all.merge(spread ?? []);
  return all.distribution();
}

const reliability = (ranges: number, over: number): Figure => ({
  value: ranges > 0 ? 1 - over / ranges : null,
});

/** Each satellite's spread, as the station measured it. */
const heard = ({ service, past }: Evidence, days: number, figure: 'rangeError' | 'rate'): Spreads =>
  past.merged(`${service} satellites ${figure}`, days, ({ summary, isSiteWrong }) => {
    const spreads: Record<string, Distribution | undefined> = {};
    const satellites = isSiteWrong ? undefined : summary?.[service]?.satellites;
    for (const name in satellites) spreads[name] = satellites[name as Satellite]?.spreads[figure];
    return spreads;
  });

/** Products are held against the legacy message of GPS, and Galileo's I/NAV. */
function productsOf({ service, past }: Evidence, days: number): Products {
  const own = service === 'receiver' ? undefined : SERVICES[service];
  const system = own?.message === 'gps-cnav' || own?.message === 'galileo-fnav' ? undefined : own?.system;
  const on = ({ signalInSpace }: KeptDay): SisDay | undefined => system && signalInSpace?.[system];
  return {
    days: past.days.slice(0, days).map(on),
    merged: (name, pick) =>
      past.merged(`${system} products ${name}`, days, (day) => {
        const products = on(day);
        return products && pick(products);
      }),
  };
}

const sumOf = ({ days }: Products, name: 'seconds' | 'epochs' | 'ranges' | 'rangesOver30M'): number =>
  total(days.map((day) => day?.[name] ?? 0));

function byProducts(products: Products, days: number, { samples, ...figure }: Figure): Measured {
  const seconds = sumOf(products, 'seconds');
  const isShort = samples !== undefined && (samples * seconds) / sumOf(products, 'epochs') < SATELLITE_S;
  return {
    ...figure,
    basis: products.days.find((day) => day)?.source ?? 'corrections',
    dataS: products.days.map((day) => day?.seconds ?? 0),
    doubts: shortfall(seconds, days, products.days.length),
    excuse: products.days.some((day) => day && !day.isAtAntenna)
      ? "It is over the limit, but includes the offsets of the satellites' antennas."
      : isShort
        ? `It is over the limit, but ${figure.satellite} has under 4 h of data.`
        : undefined,
  };
}

/** The summaries of the first release lack these spreads, so their days count as without data. */
const byStation = (
  measure: (evidence: Evidence, days: number) => Figure,
  hasData: (day: KeptDay, evidence: Evidence) => boolean = ({ sums }, { service }) =>
    !!sums?.[service]?.ranges,
): Requirement['measure'] =>
  sited({
    unit: 'm',
    measure(evidence, { days }) {
      const dataS = evidence.past.days
        .slice(0, days)
        .map((day, ago) => (hasData(day, evidence) ? assessedS(evidence.history[ago]) : 0));
      return { ...measure(evidence, days), dataS, doubts: shortfall(total(dataS), days, dataS.length) };
    },
  }).measure;

/** Products decide, unless the station's own record is much the fuller. */
const signal = (
  unit: 'm' | 'ratio',
  ofProducts: (products: Products) => Figure,
  ofStation?: (evidence: Evidence, days: number) => Figure,
): Requirement => {
  const measureOwn = ofStation && byStation(ofStation);
  return {
    unit,
    measure(evidence, terms) {
      const { days, limit } = terms;
      const products = productsOf(evidence, days);
      const seconds = sumOf(products, 'seconds');
      const own = measureOwn?.(evidence, terms);
      if (seconds === 0) return own ?? { value: null, doubts: [NO_PRODUCTS], lacks: NO_PRODUCTS };
      const precise = byProducts(products, days, ofProducts(products));
      if (!own || seconds >= ENOUGH_DATA * Math.min(days * DAY_S, total(own.dataS ?? []))) return precise;
      // They may show a fault on the far side of the Earth, which the station must not pass.
      const { value } = precise;
      const isOver = value !== null && limit !== null && (unit === 'ratio' ? value < limit : value > limit);
      return isOver ? precise : own;
    },
  };
};

const sisre = (products: Products): Spreads => products.merged('sisre', (day) => day.sisre);

const hasRates = ({ sums }: KeptDay, { service }: Evidence): boolean => !!sums?.[service]?.rates;

/** The station's rates are over 1 s, and so no smaller than those over 3 s. */
const ownRate = byStation(
  (evidence, days) => worstSatellite(heard(evidence, days, 'rate'), 0.95, RANGE_STEPS.perMPerS),
  hasRates,
);

export const SIGNAL_IN_SPACE: Record<RequirementName & `sis${string}`, Requirement> = {
  sisRangeError95: signal(
    'm',
    (products) => worstSatellite(sisre(products), 0.95, STEPS_PER_M.sisre),
    (evidence, days) => worstSatellite(heard(evidence, days, 'rangeError'), 0.95, RANGE_STEPS.perM),
  ),
  sisRangeErrorOverAll95: signal(
    'm',
    (products) => percentile(pooled(sisre(products)), 0.95, STEPS_PER_M.sisre),
    (evidence, days) => percentile(pooled(heard(evidence, days, 'rangeError')), 0.95, RANGE_STEPS.perM),
  ),
  sisRangeErrorRms95: signal(
    'm',
    (products) =>
      percentile(products.merged('across', ({ across }) => ({ across })).across, 0.95, STEPS_PER_M.sisre),
    (evidence, days) => percentile(spreadOver(evidence, days, 'rangeErrorRms'), 0.95, RANGE_STEPS.perM),
  ),
  sisRangeErrorWorstPlace999: {
    ...signal('m', (products) =>
      worstSatellite(
        products.merged('worst', (day) => day.worst),
        0.999,
        STEPS_PER_M.worst,
      ),
    ),
    days: 365,
  },
  sisRangeReliability: {
    ...signal(
      'ratio',
      (products) => reliability(sumOf(products, 'ranges'), sumOf(products, 'rangesOver30M')),
      (evidence, days) =>
        reliability(sumOver(evidence, days, 'ranges'), sumOver(evidence, days, 'rangesOver30M')),
    ),
    days: 365,
  },
  sisRangeRate95: {
    unit: 'm/s',
    measure(evidence, terms) {
      const measured = ownRate(evidence, terms);
      return measured.value === null ? { ...measured, doubts: [NO_CARRIER], lacks: NO_CARRIER } : measured;
    },
  },
};
