import type { Measurement } from '../../../protocols/events.ts';

/** The strongest signals reach the ground at about 55 dB-Hz. Ashtech and Rogue receivers write 70 to 900. */
const TOO_STRONG_DBHZ = 65;

/** A carrier loop loses lock near 25 dB-Hz, and a sensitive one near 20. Trimble's own units run from 3 to 27. */
const TOO_WEAK_DBHZ = 18;

/** Those units never come to this, so a file that reaches it was merely jammed at first. */
const SOUND_DBHZ = 38;

/** One odd value may be a slip. */
const LEAST_VALUES = 2;

/** Tells C/N0 from a signal strength in a receiver's own units, which RINEX 2 allows without a word. */
export class StrengthCheck {
  #scale: 'untold' | 'dbhz' | 'too-weak' | 'too-strong' = 'untold';
  /** Some strengths have been left out. */
  hasLeftOut = false;

  /** One epoch's measurements, without strengths that are no C/N0. `unit` is the header's, if it has one. */
  checked(measurements: readonly Measurement[], unit: string | null): readonly Measurement[] {
    const isNamed = unit !== null && /^DB.?HZ/i.test(unit);
    if (this.#scale !== 'too-strong') this.#judge(measurements, isNamed);
    const isCn0 = (unit === null || isNamed) && (this.#scale === 'untold' || this.#scale === 'dbhz');
    if (isCn0 || measurements.every(({ cn0DbHz }) => cn0DbHz === null)) return measurements;
    this.hasLeftOut = true;
    return measurements.map((one) => ({ ...one, cn0DbHz: null }));
  }

  #judge(measurements: readonly Measurement[], isNamed: boolean): void {
    const countOver = (dbHz: number): number =>
      measurements.reduce((count, { cn0DbHz }) => count + Number((cn0DbHz ?? 0) > dbHz), 0);
    if (countOver(TOO_STRONG_DBHZ) >= LEAST_VALUES) this.#scale = 'too-strong';
    else if (this.#scale === 'dbhz') return;
    else if (isNamed || countOver(SOUND_DBHZ) >= LEAST_VALUES) this.#scale = 'dbhz';
    else if (isTooWeak(measurements)) this.#scale = 'too-weak';
  }
}

/** Whether a quarter of the carriers are held at a C/N0 that none can be held at. P(Y) is weak by nature. */
function isTooWeak(measurements: readonly Measurement[]): boolean {
  const held = measurements.flatMap(({ code, carrierCycles, cn0DbHz }) =>
    carrierCycles === null || code === '2W' ? [] : (cn0DbHz ?? []),
  );
  const weak = held.filter((dbHz) => dbHz < TOO_WEAK_DBHZ).length;
  return weak >= Math.max(LEAST_VALUES, held.length / 4);
}
