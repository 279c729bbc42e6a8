/** The likeliest first: Septentrio's and most stations', then the factory speeds of u-blox 8 and 9. */
export const SPEEDS = [115_200, 9_600, 38_400, 460_800, 230_400, 57_600, 921_600, 19_200, 4_800] as const;

/** Enough for raw data of four systems on two bands at 1 Hz. */
export const RAW_BAUD = 115_200;

/** With its start and stop bits. */
const BITS_PER_BYTE = 10;
const NEARLY_FULL = 0.8;
const WINDOW_S = 5;

/** Measures how much of a link's capacity the receiver uses. */
export class LoadMeter {
  #counts: number[] = [];

  /** Takes each second's count of bytes. Gives the speed needed, null if this one does, or undefined between windows. */
  add(bytes: number, baud: number): number | null | undefined {
    if (this.#counts.push(bytes) < WINDOW_S) return undefined;
    const counts = this.#counts.splice(0);
    const bitsPerS = (BITS_PER_BYTE * counts.reduce((sum, count) => sum + count)) / WINDOW_S;
    // A full link has no idle seconds, so a burst is no overload.
    if (bitsPerS < NEARLY_FULL * baud || counts.filter((count) => count === 0).length > 1) return null;
    // A full link hides how much more the receiver has to send.
    const enough = SPEEDS.filter((speed) => speed >= Math.max(RAW_BAUD, 2 * bitsPerS));
    return Math.min(Math.max(...SPEEDS), ...enough);
  }
}
