import { distance, type Vector } from '../../gnss/vector.ts';
import type { Fix } from '../events.ts';

/** How far a receiver's fix may be from its own antenna: with RTK, and without it under a poor sky. */
const OWN_FIX_M = { rtk: 3, plain: 100 } as const;

/**
 * Whose RTCM shares a port with a receiver's fixes: its own, or that of the base which corrects it. The first
 * fix and site decide, so that a spoofer who later drags the fix away does not make a rover of a base.
 */
export class Origin {
  #fix: Fix | undefined;
  #siteM: Vector | undefined;
  #isOwn: boolean | undefined;

  /** The measurements and the site in the RTCM are another station's. */
  get isForeign(): boolean {
    return this.#isOwn === false;
  }

  hearFix(fix: Fix): void {
    if (fix.ecefM) this.#fix = fix;
    this.#decide();
  }

  hearSite(siteM: Vector): void {
    this.#siteM = siteM;
    this.#decide();
  }

  #decide(): void {
    const fix = this.#fix;
    // RTK takes a while to start, and no base runs it.
    if (!fix?.ecefM || !this.#siteM || (this.#isOwn !== undefined && !fix.isRtk)) return;
    this.#isOwn = distance(fix.ecefM, this.#siteM) <= OWN_FIX_M[fix.isRtk ? 'rtk' : 'plain'];
  }
}
