import type { Report } from '../../figures/report.ts';
import { ENOUGH_DATA } from '../../figures/verdicts/evidence.ts';
import type { PeriodVerdict } from '../../figures/verdicts/period.ts';
import { entryOf } from '../../gnss/maps.ts';
import { DAY_S } from '../../gnss/time.ts';
import { listed } from '../kit/numbers.ts';
import { isSecondHand, type Standing } from './standing.ts';

const [MORE_DATA, LONGER] = ['data for 90% of the period', 'a longer record'];

/** What an undecided limit lacks, by the first of these that its reason gives. */
const NEEDS: readonly (readonly [reason: RegExp, need: string])[] = [
  [/contradict the site/, 'a correct site'],
  [/days of corrections/, '30 days of corrections or precise orbits'],
  [/of the period has data/, MORE_DATA],
  [/average needs|of the (day|\d+ days) has data/, LONGER],
  [/self-surveyed/, 'a surveyed site'],
  [/too slowly/, 'faster sampling'],
  [
    /leaves out atmosphere/,
    'the signal measured apart from atmosphere and receiver (with them, it is over the limit)',
  ],
  [/too short to judge|under 4 h of data/, 'more samples of a satellite'],
  [/offsets of the satellites' antennas/, "the satellites' antenna offsets"],
  [/first notice is not known|notices are complete for only|No notice announces/, 'more of the notices'],
  [/too few outages/, LONGER],
];

export const needOf = ({ reason }: Pick<PeriodVerdict, 'reason'>): string =>
  NEEDS.find(([pattern]) => pattern.test(reason ?? ''))?.[1] ?? 'more, as the verdicts tell';

function doubtOn({ pass, inconclusive, completeness, outcome }: Standing, isBrief: boolean): string | null {
  if (outcome === 'unmeasured') return null;
  if (outcome === 'unsaid' && completeness === 0) return 'there is no usable measurement';
  if (inconclusive.length === 0 && pass.some(isSecondHand))
    return 'only a part of its standard is known, and at second hand';
  if (inconclusive.length === 0) return outcome === 'unsaid' ? 'no limit applies to what was measured' : null;
  const counts = new Map<string, number>();
  // However full it is, so short a period holds no averaging time.
  const wants = inconclusive.map(needOf).map((need) => (isBrief && need === MORE_DATA ? LONGER : need));
  for (const need of wants) counts.set(need, (counts.get(need) ?? 0) + 1);
  const needs = [...counts].sort((a, b) => b[1] - a[1]);
  if (needs.length === 1 && outcome === 'unsaid') return `a verdict needs ${needs[0]?.[0]}`;
  return needs
    .map(
      ([need, count], at) =>
        `${count} ${at > 0 ? '' : count > 1 ? 'limits ' : 'limit '}need${count > 1 ? '' : 's'} ${need}`,
    )
    .join('; ');
}

/** Why limits are undecided. Systems that share the reasons share an entry. */
export function doubtTexts(standings: readonly Standing[], { from, to }: Report): string[] {
  const isBrief = Date.parse(to ?? '') - Date.parse(from ?? '') < 1000 * ENOUGH_DATA * DAY_S;
  const titles = new Map<string, string[]>();
  for (const one of standings) {
    const doubt = (one.system || one.inconclusive.length > 0) && doubtOn(one, isBrief);
    if (doubt) entryOf(titles, doubt, () => []).push(one.system ? one.title : "the operator's own limits");
  }
  return Array.from(titles, ([doubt, some]) => `${listed(some).replace(/^t/, 'T')}: ${doubt}.`);
}
