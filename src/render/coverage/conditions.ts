import type { Conditions, Spot } from '../../analysis/coverage/report.ts';
import { SYSTEM_NAMES, SYSTEMS, systemOf } from '../../gnss/satellite.ts';
import { rounded } from '../../gnss/statistics.ts';
import { HOUR_S } from '../../gnss/time.ts';
import type { Fact } from '../kit/document.ts';
import { readableTime } from '../kit/numbers.ts';
import { angleText } from '../shared/site.ts';

export const spotText = ({ latitudeDeg, longitudeDeg }: Spot): string =>
  `${angleText(latitudeDeg, 'NS', 2)} ${angleText(longitudeDeg, 'EW', 2)}`;

const SOLUTIONS = { 'best-four': 'the best four satellites', 'all-in-view': 'all in view' } as const;

/** What a survey of a grid and a forecast at a site both state. */
export function conditionFacts(conditions: Conditions): Fact[] {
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
    ['Period', `${rounded(durationS / HOUR_S, 4)} h from ${readableTime(from)} UTC, every ${stepS} s`],
    ['Criterion', `${SOLUTIONS[conditions.solution]}, ${limits.join(' and ')}, mask ${maskDeg}°`],
  ];
  return facts.filter(([, value]) => value);
}
