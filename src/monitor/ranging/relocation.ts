import type { Site } from '../../figures/sample.ts';
import { placeAt, toLocal } from '../../gnss/geodesy.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import { distance, subtract } from '../../gnss/vector.ts';
import { MOVE_M, MOVE_OVER_SCATTER } from '../../standards/integrity.ts';
import type { OwnFix } from './own-fix.ts';
import { surveyed } from './survey.ts';

/** A passing spoofer is gone sooner. A younger survey has no more claim than its own age, but a minute at least. */
const PATIENCE_S = { least: MINUTE_S, most: 15 * MINUTE_S } as const;

/** A fix costs as much as the rest of an epoch, and a move lasts. */
const LOOK_EVERY_S = 10;

export interface Relocation {
  readonly site: Site;
  readonly since: GpsTime;
}

function isElsewhere(site: Site, { ecefM, scatterM }: OwnFix): boolean {
  const [eastM, northM, upM] = toLocal(placeAt(site.ecefM), subtract(ecefM, site.ecefM));
  const apartM = Math.hypot(eastM, northM, upM);
  const isFar = Math.hypot(eastM, northM) > MOVE_M.horizontal || apartM > MOVE_M.whole;
  return isFar && apartM > MOVE_OVER_SCATTER * (scatterM ?? 0);
}

/** Tells when the fixes of a self-surveyed station have settled somewhere else. */
export class RelocationWatch {
  #rival: (Relocation & { readonly leftS: number }) | null = null;
  #unseenS = 0;

  look(survey: Site, second: GpsTime, durationS: number, locate: () => OwnFix | null): Relocation | null {
    this.#unseenS += durationS;
    if (this.#unseenS < LOOK_EVERY_S) return null;
    const [fix, passedS] = [locate(), this.#unseenS];
    this.#unseenS = 0;
    // Four ranges always agree, so they cannot tell a move from a fault.
    if (!fix || fix.scatterM === null) return null;
    const before = this.#rival;
    const agrees = before && distance(fix.ecefM, before.site.ecefM) < distance(fix.ecefM, survey.ecefM) / 2;
    const site = isElsewhere(survey, fix) ? surveyed(agrees ? before.site : null, fix) : null;
    const ageS = (survey.fixes ?? 0) * durationS;
    const leftS = agrees
      ? before.leftS - passedS
      : Math.min(PATIENCE_S.most, Math.max(PATIENCE_S.least, ageS));
    const rival = site && { site, since: agrees ? before.since : second, leftS };
    this.#rival = leftS > 0 ? rival : null;
    return leftS > 0 ? null : rival;
  }
}
