/** Rises from 0 to 1 as `share` does, and is level at both ends, so that no rate ever steps. */
export const smoothStep = (share: number): number =>
  share <= 0 ? 0 : share >= 1 ? 1 : share * share * (3 - 2 * share);
