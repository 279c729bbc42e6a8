import type {
  Conditions,
  CoverageReport,
  Errors,
  Extreme,
  ForecastReport,
  Located,
  Spot,
} from '../../analysis/coverage/report.ts';
import { SYSTEM_NAMES, SYSTEMS, systemOf } from '../../gnss/satellite.ts';
import { rounded } from '../../gnss/statistics.ts';
import { HOUR_S } from '../../gnss/time.ts';
import { fixed, percent } from '../kit/numbers.ts';

/** A table for both the terminal and the page. Its first row is the heading. */
export interface Section {
  readonly title: string;
  readonly rows: readonly (readonly string[])[];
  readonly textColumns: readonly number[];
}

export type Fact = readonly [name: string, value: string];

/** Coverage lies so near 1 that it needs five decimals. Rounded down, so that only a perfect figure is 100%. */
const finePercent = (ratio: number): string => `${(Math.floor(ratio * 1e7 + 1e-4) / 1e5).toFixed(5)}%`;

const spotText = ({ latitudeDeg: north, longitudeDeg: east }: Spot): string =>
  `${fixed(Math.abs(north))}°${north < 0 ? 'S' : 'N'} ${fixed(Math.abs(east))}°${east < 0 ? 'W' : 'E'}`;

function sharedFacts(conditions: Conditions): Fact[] {
  const { source, satellites, unhealthy, without, from, durationS, stepS, maskDeg } = conditions;
  const counts = SYSTEMS.flatMap((system) => {
    const count = satellites.filter((satellite) => systemOf(satellite) === system).length;
    return count > 0 ? `${count} ${SYSTEM_NAMES[system]}` : [];
  });
  const limits = Object.entries(conditions.criterion).map(([dop, most]) => `${dop.toUpperCase()} ≤ ${most}`);
  const facts: Fact[] = [
    ['Orbits', `${source}: ${counts.join(', ')}`],
    ['Taken out', without.join(' ')],
    ['Unhealthy', unhealthy.join(' ')],
    ['Period', `${rounded(durationS / HOUR_S, 4)} h from ${from}, every ${stepS} s`],
    ['Criterion', `${conditions.solution}, ${limits.join(' and ')}, mask ${maskDeg}°`],
  ];
  return facts.filter(([, value]) => value);
}

export function coverageFacts({ conditions, meanInView }: CoverageReport): Fact[] {
  const { grid, cells, region, altitudeM } = conditions;
  const area = region
    ? `latitudes ${region.southDeg}° to ${region.northDeg}°, longitudes ${region.westDeg}° to ${region.eastDeg}°`
    : 'the globe';
  const size = grid === 'gost' ? "GOST's grid" : `${grid}°`;
  return [
    ...sharedFacts(conditions),
    ['Grid', `${cells} cells of ${size} over ${area}, at a height of ${altitudeM} m`],
    ['In view', `${fixed(meanInView)} satellites on average`],
  ];
}

export function* coverageSections(report: CoverageReport): Generator<Section> {
  const { conditions, healthyOnly, outages, accuracy, thresholds } = report;
  const located = (name: string, { global, worstPoint, worstPointAt }: Located): string[] => [
    name,
    finePercent(global),
    finePercent(worstPoint),
    worstPoint < 1 ? spotText(worstPointAt) : '',
  ];
  const overall = conditions.region ? 'region' : 'global';
  const rows = [['satellites', overall, 'worst point', 'at'], located('all', report)];
  if (conditions.unhealthy.length > 0) rows.push(located('healthy only', healthyOnly));
  yield { title: 'Coverage', rows, textColumns: [0, 3] };

  const extreme = (one: Extreme): string[] => [
    percent(one.global),
    one.globalOut.join(' '),
    percent(one.worstPoint),
    one.worstPointOut.join(' '),
  ];
  const outageRows = Object.entries(outages).flatMap(([count, { sets, least, mean, most }]) => [
    [count, String(sets), 'least', ...extreme(least)],
    ['', '', 'mean', percent(mean.global), '', percent(mean.worstPoint), ''],
    ['', '', 'most', ...extreme(most)],
  ]);
  if (outageRows.length > 0) {
    const heading = ['out', 'sets', 'harm', overall, 'without', 'worst point', 'without'];
    yield { title: 'Outages', rows: [heading, ...outageRows], textColumns: [0, 2, 4, 6] };
  }
  if (accuracy) {
    const axes: (keyof Errors)[] = ['north', 'east', 'horizontal', 'vertical'];
    const errors = axes.map((axis) => [axis, fixed(accuracy.p95[axis]), fixed(accuracy.p9999[axis])]);
    const title = `Position error in metres, from a range error of ${accuracy.rangeError} m RMS`;
    yield { title, rows: [['axis', '95%', '99.99%'], ...errors], textColumns: [0] };
  }
  if (thresholds) {
    const found = Object.entries(thresholds).map(([name, { dop, out, at }]) => [
      name.toUpperCase(),
      fixed(dop),
      out.join(' '),
      spotText(at),
    ]);
    const title = 'BD 210009 thresholds: 90% at the worst point, with the worst two satellites out';
    yield { title, rows: [['DOP', 'threshold', 'without', 'at'], ...found], textColumns: [0, 2, 3] };
  }
}

const lengthText = (seconds: number): string =>
  `${Math.floor(seconds / 60)} min ${String(seconds % 60).padStart(2, '0')} s`;

export const forecastFacts = ({ conditions, site, served, secondsLost, gaps }: ForecastReport): Fact[] => [
  ['Site', `${spotText(site)}, ${fixed(site.heightM, 0)} m`],
  ...sharedFacts(conditions),
  ['Served', `${percent(served)} of the time`],
  ['Gaps', gaps.length > 0 ? `${gaps.length}, of ${lengthText(secondsLost)} in all` : 'none'],
];

export function* forecastSections({ gaps }: ForecastReport): Generator<Section> {
  const rows = gaps.map((gap) => [gap.from, gap.to, lengthText(gap.seconds), String(gap.fewestInView)]);
  if (rows.length > 0)
    yield { title: 'Gaps', rows: [['from', 'to', 'length', 'fewest in view'], ...rows], textColumns: [0, 1] };
}
