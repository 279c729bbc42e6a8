import { mean } from '../../gnss/statistics.ts';
import type { RangedEpoch } from '../epoch.ts';

/** Something that gives interference away, and how strongly it showed. */
export interface Sign {
  readonly sentence: string;
  readonly size: number;
}

/** The strongest few are the highest, whose level hardly depends on which satellites are up. */
const STRONGEST = 4;
const FADE_DB = 10;

/** As if the signals had faded from a usual level to where a receiver loses them. */
const LOST: Sign = { sentence: 'Nearly all signals were lost at once.', size: 20 };

interface Reception {
  readonly levelDbHz: number | null;
  readonly tracked: number;
}

/** Looks for all signals fading together. */
export class FadeWatch {
  #usual: Reception | null = null;
  #now: Reception = { levelDbHz: null, tracked: 0 };
  #wasFaded = false;

  /** One poor epoch is a lost or late message, so it takes two in a row. */
  look({ services, sky, isBroken }: RangedEpoch): Sign | null {
    const strongest = new Array<number>(STRONGEST).fill(0);
    let tracked = 0;
    for (const { tracks } of services.length > 0
      ? services
      : [{ tracks: sky.filter(({ cn0DbHz }) => cn0DbHz) }]) {
      tracked += tracks.length;
      for (const { cn0DbHz } of tracks) keepIfStronger(strongest, cn0DbHz ?? 0);
    }
    this.#now = { levelDbHz: strongest[0] ? mean(strongest) : null, tracked };
    // A broken frame may have taken part of the epoch with it.
    if (isBroken) return null;
    const sign = this.#usual && fadeFrom(this.#usual, this.#now);
    const wasFaded = this.#wasFaded;
    this.#wasFaded = sign !== null;
    return wasFaded ? sign : null;
  }

  /** Moves the usual this share of the way to the last epoch. */
  follow(share: number): void {
    const follow = (usual: number, now: number): number => usual + share * (now - usual);
    const { levelDbHz, tracked } = this.#now;
    const usualDbHz = this.#usual?.levelDbHz ?? levelDbHz;
    this.#usual = {
      levelDbHz: usualDbHz === null ? null : follow(usualDbHz, levelDbHz ?? usualDbHz),
      tracked: follow(this.#usual?.tracked ?? tracked, tracked),
    };
  }
}

function fadeFrom(usual: Reception, { levelDbHz, tracked }: Reception): Sign | null {
  const fallDb = levelDbHz === null ? 0 : (usual.levelDbHz ?? 0) - levelDbHz;
  if (fallDb >= FADE_DB) return { sentence: `All signals faded by ${fallDb.toFixed(0)} dB.`, size: fallDb };
  return usual.tracked >= 4 && tracked < usual.tracked / 4 ? LOST : null;
}

/** The list rises, and keeps its length. */
function keepIfStronger(strongest: number[], level: number): void {
  for (let at = 0; at < strongest.length && level > (strongest[at] as number); at++) {
    if (at > 0) strongest[at - 1] = strongest[at] as number;
    strongest[at] = level;
  }
}
