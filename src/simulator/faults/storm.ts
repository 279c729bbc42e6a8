import { MINUTE_S } from '../../gnss/time.ts';
import { smoothStep } from '../smooth-step.ts';
import type { Timed } from './fault.ts';

/** The patch falls to 1/e this far from its middle: as wide as a plume of storm-enhanced density. */
const RADIUS_M = 700e3;

/** It forms this far east of the site, over satellites at about 35°, and drifts west as such plumes do. */
const FORMS_EAST_M = 450e3;
const DRIFT_M_PER_S = 100;

/** How long it takes to grow, and to fade. For 20 m that is up to 50 mm/s, as in a severe storm. */
const GROWTH_S = 10 * MINUTE_S;

/** The vertical delay on L1 that an ionospheric storm adds, so far east and north of the site. */
export function stormDelayM(storm: Timed, sinceS: number, eastM: number, northM: number): number {
  const { metres = 0, metresPerS = DRIFT_M_PER_S } = storm;
  const lastsS = storm.until - storm.from;
  const grown = smoothStep(Math.min(sinceS, lastsS - sinceS) / Math.min(GROWTH_S, lastsS / 2));
  if (grown === 0) return 0;
  const fromMiddleM2 = (eastM - FORMS_EAST_M + metresPerS * sinceS) ** 2 + northM ** 2;
  return metres * grown * Math.exp(-fromMiddleM2 / RADIUS_M ** 2);
}
