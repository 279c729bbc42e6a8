import type { Lock, Observation } from './observations.ts';

const scale =
  (top: number, leastMs: (indicator: number) => number) =>
  (indicator: number): Lock => ({
    leastMs: leastMs(Math.min(indicator, top)),
    underMs: indicator < top ? leastMs(indicator + 1) : Number.POSITIVE_INFINITY,
  });

/** Counts in steps that double after each `run` of them. */
function doubling(indicator: number, run: number): number {
  const doublings = Math.floor(indicator / run);
  return (run + (indicator % run)) * 2 ** doublings - run;
}

/** DF013, of 1004 and 1012. */
export const legacyLock = scale(127, (indicator) => 1000 * Math.min(937, doubling(indicator, 24)));

/** DF402, of MSM4 and MSM5. */
export const coarseLock = scale(15, (indicator) => (indicator === 0 ? 0 : 2 ** (indicator + 4)));

const FINE_TOP = 704;

/** DF407, of MSM6 and MSM7. */
export const fineLock = scale(FINE_TOP, (indicator) =>
  indicator < 32 ? indicator : 32 + doubling(indicator - 32, 32),
);

export function fineLockIndicator(lockMs: number): number {
  const doublings = Math.max(0, Math.floor(Math.log2(lockMs)) - 5);
  return Math.min(FINE_TOP, 32 * doublings + Math.floor(lockMs / 2 ** doublings));
}

/** An encoder moves a phase that drifts out of its field, by 1,500 cycles or more, and the lock runs on. */
const ROLLOVER_M = 140;

const leadM = ({ phaseM, pseudorangeM }: Observation): number => (phaseM ?? Number.NaN) - pseudorangeM;

export const keptLock = (before: Observation | undefined, now: Observation, elapsedMs: number): boolean =>
  before !== undefined &&
  elapsedMs > 0 &&
  now.lock.underMs > Math.max(before.lock.leastMs, elapsedMs) &&
  now.halfCycleUnknown === before.halfCycleUnknown &&
  now.isLegacy === before.isLegacy &&
  Math.abs(leadM(now) - leadM(before)) < ROLLOVER_M;
