import type { PeriodVerdict } from '../../figures/verdicts/period.ts';
import { entryOf } from '../../gnss/maps.ts';
import { listed } from '../kit/numbers.ts';
import { isSecondHand, type Standing } from './standing.ts';

/** What an undecided limit lacks, by the first of these that its reason gives. */
const NEEDS: readonly (readonly [reason: RegExp, need: string])[] = [
  [/contradict the site/, 'a correct site'],
  [/of the period has data/, 'data for 90% of the period'],
  [/average needs|of the (day|\d+ days) has data/, 'a longer record'],
  [/self-surveyed/, 'a surveyed site'],
  [/too slowly/, 'faster sampling'],
  [/leaves out atmosphere/, 'the signal measured apart from atmosphere and receiver'],
  [/too short to judge/, 'more samples of a satellite'],
];

const needOf = ({ reason }: PeriodVerdict): string =>
  NEEDS.find(([pattern]) => pattern.test(reason ?? ''))?.[1] ?? 'more, as the verdicts tell';

function doubtOn({ pass, inconclusive, completeness, outcome }: Standing): string | null {
  if (outcome === 'unsaid' && completeness === 0) return 'there is no usable measurement';
  if (inconclusive.length === 0 && pass.some(isSecondHand))
    return 'only a part of its standard is known, and at second hand';
  if (inconclusive.length === 0) return outcome === 'unsaid' ? 'no limit applies to what was measured' : null;
  const counts = new Map<string, number>();
  for (const need of inconclusive.map(needOf)) counts.set(need, (counts.get(need) ?? 0) + 1);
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
export function doubtTexts(standings: readonly Standing[]): string[] {
  const titles = new Map<string, string[]>();
  for (const one of standings) {
    const doubt = one.system && doubtOn(one);
    if (doubt) entryOf(titles, doubt, () => []).push(one.title);
  }
  return Array.from(titles, ([doubt, some]) => `${listed(some)}: ${doubt}.`);
}
