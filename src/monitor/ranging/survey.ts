import type { Site } from '../../figures/sample.ts';
import { add, distance, scale, subtract } from '../../gnss/vector.ts';
import type { OwnFix } from './own-fix.ts';

/** A day at 1 Hz. After that the site stands still. */
const ENOUGH_FIXES = 86_400;

/** Beyond even Selective Availability: ranges that disagree by more hold a fault. */
const LARGEST_SCATTER_M = 100;

/** A survey this young may have begun on a bad fix, so a fix far from it starts it again. */
const YOUNG_FIXES = 10;
const FAR_M = 300;

export const isSurveyDone = (survey: Site | null): boolean => (survey?.fixes ?? 0) >= ENOUGH_FIXES;

/** The running mean of the station's own fixes, leaving out those that a fault or a spoofer has thrown. */
export function surveyed(survey: Site | null, fix: OwnFix | null): Site | null {
  if (!fix || (fix.scatterM ?? 0) > LARGEST_SCATTER_M) return survey;
  const fresh: Site = { ecefM: fix.ecefM, origin: 'self-surveyed', fixes: 1 };
  if (!survey) return fresh;
  const fixes = (survey.fixes ?? 0) + 1;
  if (distance(fix.ecefM, survey.ecefM) > FAR_M) return fixes <= YOUNG_FIXES ? fresh : survey;
  return { ...fresh, fixes, ecefM: add(survey.ecefM, scale(subtract(fix.ecefM, survey.ecefM), 1 / fixes)) };
}
