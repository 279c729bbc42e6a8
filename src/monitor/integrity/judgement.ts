import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../gnss/satellite.ts';

// What the integrity test hands on.

/** Longer than a receiver's hiccup, and well inside the 6 s in which a user should be warned. */
export const SEVERAL_S = 3;

export type Source = 'satellite' | 'reflection' | 'ionosphere' | 'unknown';

/** An error that is over the floor, and whose it is. */
export interface Suspicion {
  readonly source: Source;
  readonly evidence: readonly string[];
  /** The frequency that was furthest off. A pair multiplies the error of one code. */
  readonly worst: { readonly name: string; readonly errorM: number } | null;
}

export interface Judgement {
  readonly satellite: Satellite;
  /** The data set that it was judged with. */
  readonly ephemeris: Ephemeris;
  readonly elevationRad: number;
  /** Smoothed by the carrier, and free of the ionosphere where there are two frequencies. */
  readonly errorM: number;
  readonly limitM: number;
  readonly floorM: number;
  readonly suspicion: Suspicion | null;
}

export interface IonosphereDisturbance {
  /** The most that it adds to a single-frequency range, beyond the model. */
  readonly sizeM: number;
  readonly evidence: readonly string[];
}

export interface Integrity {
  readonly judgements: ReadonlyMap<Satellite, Judgement>;
  readonly ionosphere: IonosphereDisturbance | null;
  /** The antenna is not at the site, so every error that Annex C measures holds that offset. */
  readonly isSiteWrong: boolean;
  /** Ranges that are free of the ionosphere show the antenna where it has been. */
  readonly isInPlace: boolean;
  /** Tells the test that the signals may be forged, so that it learns no position from the next ones. */
  distrust(): void;
}

export const NOT_JUDGED: Integrity = {
  judgements: new Map(),
  ionosphere: null,
  isSiteWrong: false,
  isInPlace: false,
  distrust: () => undefined,
};

/** A service that ranges with another data set may have an error that the test did not see. */
export function judgementOf(
  { satellite, track }: { satellite: Satellite; track: { ephemeris: Ephemeris | null } },
  { judgements }: Integrity,
): Judgement | undefined {
  const judgement = judgements.get(satellite);
  return judgement && (judgement.suspicion || judgement.ephemeris === track.ephemeris)
    ? judgement
    : undefined;
}
