import { isTrusted } from '../../figures/sample.ts';
import type { SecondClass } from '../../figures/seconds.ts';
import { MAJOR_FAILURE_M } from '../../standards/integrity.ts';
import type { PositionedService } from '../epoch.ts';
import { type Integrity, judgementOf } from '../integrity/judgement.ts';
import { OUTLIER_M } from '../ranging/ensemble.ts';

/**
 * Whether a range spoils this second although the integrity test does not blame its satellite: a blunder, a
 * reflection, or bad tracking. Such a second must not count against the system (Annex C groundrule 3).
 */
export function isSpoiledLocally(
  { ranges, bestFour }: PositionedService,
  secondClass: SecondClass,
  integrity: Integrity,
): boolean {
  const isUnreliable = secondClass === 'unreliable';
  if (integrity.isSiteWrong) return isUnreliable;
  let isSpoiled = false;
  for (const range of ranges) {
    const isInFix = isUnreliable && !!bestFour?.satellites.includes(range.satellite);
    if (!isTrusted(range) || Math.abs(range.errorM ?? 0) <= (isInFix ? OUTLIER_M : MAJOR_FAILURE_M)) continue;
    const judgement = judgementOf(range, integrity);
    // A fault that is the satellite's is not excused by another that is not.
    if (judgement?.suspicion?.source === 'satellite' && isInFix) return false;
    if (!judgement || judgement.suspicion?.source === 'satellite') continue;
    isSpoiled ||= isInFix || Math.abs(range.errorM ?? 0) > judgement.floorM;
  }
  return isSpoiled;
}
