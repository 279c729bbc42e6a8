import { rounded } from '../../gnss/statistics.ts';
import type { Check } from '../../settings/scenario/expectations.ts';
import type {
  ExpectedBounds,
  ExpectedDrop,
  ExpectedReacquisition,
} from '../../settings/scenario/receiver-expectations.ts';
import type { FixLog } from './fix-log.ts';
import { checkSeries } from './series.ts';

type Log = ReturnType<FixLog['since']>;

/** Many receivers list their satellites at every fifth fix only. */
const LONGEST_LIST_GAP_S = 5;

/** Two such lists, so that one that lost a sentence is not taken for a drop. */
const STAYS_OUT_S = 2 * LONGEST_LIST_GAP_S;

const NO_FIXES = 'the receiver sent no fix of its own (NAV-PVT, PVTGeodetic or GGA)';

export function checkReacquisition(expected: ExpectedReacquisition, log: Log): Check {
  const { at } = expected;
  const results = at.map((backS, index) => {
    const since = log.filter(({ atS }) => atS >= (at[index - 1] ?? 0) && atS < backS);
    const lastFixS = since.findLast(({ fixAtS }) => fixAtS !== null)?.atS;
    if (lastFixS === undefined) return `no fix to lose before ${backS} s`;
    // Silence alone may be the link's.
    if (!since.some(({ atS, isLost }) => isLost && atS > lastFixS))
      return `no outage up to ${backS} s: the receiver had a fix at ${lastFixS} s, and told of no loss after it`;
    const next = log.find(({ atS, fixAtS }) => atS >= backS && fixAtS !== null);
    return next && next.atS < (at[index + 1] ?? Number.POSITIVE_INFINITY)
      ? next.atS + (next.fixAtS ?? 0) - backS
      : `no fix again after ${backS} s`;
  });
  return checkSeries(
    `fix again after ${at.length} ${at.length === 1 ? 'outage' : 'outages'}`,
    expected,
    results.filter((result) => typeof result === 'number'),
    log.length === 0 ? NO_FIXES : results.find((result) => typeof result === 'string'),
  );
}

export function checkDrop(expected: ExpectedDrop, log: Log): Check {
  const { satellite, at, within, until = at + within + STAYS_OUT_S } = expected;
  const check = (observed: string, passed = false): Check => ({
    expected: `the receiver drops ${satellite} within ${within} s of ${at} s, until ${until} s`,
    observed,
    passed,
  });
  if (log.every(({ used }) => used === null))
    return check('the receiver did not list the satellites in its fix (NAV-SAT, or GSA with GGA)');
  // One that has lost its whole fix has not chosen among satellites.
  const lists = log.filter(({ used, fixAtS }) => used !== null && fixAtS !== null);
  const before = lists.findLast(({ atS }) => atS < at && atS >= at - LONGEST_LIST_GAP_S);
  if (!before) return check(`no fix with a list of satellites just before ${at} s`);
  if (!before.used?.includes(satellite)) return check(`${satellite} was not in the fix at ${before.atS} s`);
  const after = lists.filter(({ atS }) => atS >= at && atS < until);
  const lastUseS = after.findLast(({ used }) => used?.includes(satellite))?.atS ?? before.atS;
  if (lastUseS >= at + within) return check(`still in the fix at ${lastUseS} s`);
  const marks = [lastUseS, ...after.flatMap(({ atS }) => (atS > lastUseS ? atS : [])), until];
  const gap = marks.findIndex((atS, index) => (marks[index + 1] ?? atS) - atS > LONGEST_LIST_GAP_S);
  const [, droppedS = until] = marks;
  if (gap >= 0 || droppedS === until)
    return check(`no fix with a list of satellites after ${marks[Math.max(0, gap)]} s`);
  return check(`after ${droppedS - at} s`, droppedS <= at + within);
}

export function checkBounds({ from, to, horizontal, vertical, share }: ExpectedBounds, log: Log): Check {
  const fixes = log.filter(({ atS, fixAtS }) => atS >= from && atS < to && fixAtS !== null);
  const parts = (
    [
      ['horizontal', horizontal, 'horizontalM'],
      ['vertical', vertical, 'verticalM'],
    ] as const
  ).flatMap(([name, limitM, key]) => {
    if (limitM === undefined) return [];
    const worst = fixes.reduce(
      (most, one) => (most && (most[key] >= one[key] || Number.isNaN(most[key])) ? most : one),
      fixes[0],
    );
    const worstM = worst?.[key] ?? Number.NaN;
    const size = Number.isNaN(worstM) ? 'has no true position' : `${rounded(worstM, 2)} m`;
    return {
      wanted: `${name} ≤ ${limitM} m`,
      found: `${name} ${size} at ${worst?.atS} s`,
      isMet: worstM <= limitM,
    };
  });
  const hasEnough = fixes.length > 0 && fixes.length / (to - from) >= share;
  const count = `a fix in ${fixes.length} of ${to - from} s`;
  const wanted = [
    ...parts.map((part) => part.wanted),
    ...(share < 1 ? [`a fix for ${rounded(100 * share, 4)}%`] : []),
  ];
  const found = fixes.length > 0 ? `worst ${parts.map((part) => part.found).join(', ')}; ${count}` : count;
  return {
    expected: `the receiver's fix from ${from} to ${to} s: ${wanted.join(', ')}`,
    observed: log.length === 0 ? NO_FIXES : found,
    passed: hasEnough && parts.every(({ isMet }) => isMet),
  };
}
