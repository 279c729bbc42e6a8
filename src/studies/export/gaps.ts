import type { Span } from '../../figures/seconds.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';

const MOST_NAMED = 5;

export interface Stretch {
  readonly from: string;
  readonly to: string;
  readonly seconds: number;
}

const lengthOf = ({ start, end }: Span): number => end - start;

export const stretchOf = (span: Span): Stretch => ({
  from: formatGpsAsUtc(span.start),
  to: formatGpsAsUtc(span.end),
  seconds: lengthOf(span),
});

/** `120 s: from … to …; from … to …`, naming the longest stretches. */
export function gapsText(gaps: readonly Span[]): string {
  const longest = gaps.toSorted((a, b) => lengthOf(b) - lengthOf(a)).slice(0, MOST_NAMED);
  const named = gaps
    .filter((gap) => longest.includes(gap))
    .map(stretchOf)
    .map(({ from, to }) => `${from} to ${to}`);
  const more = gaps.length > MOST_NAMED ? [`and ${gaps.length - MOST_NAMED} shorter stretches`] : [];
  const totalS = gaps.reduce((sum, gap) => sum + lengthOf(gap), 0);
  const total = totalS < 7_200 ? `${totalS} s` : `${(totalS / 3_600).toFixed(1)} h`;
  return `${total} (${[...named, ...more].join('; ')})`;
}
