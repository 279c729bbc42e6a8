import { SPEED_OF_LIGHT_M_PER_S } from '../../gnss/constants.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { Random, type Wave, wave } from '../random.ts';
import { activeAt, sumAt, type Timed, type Timeline } from './fault.ts';

/** Three waves with the 23 m RMS of the 1990s, and rates and accelerations inside the 1995 limits. */
const DITHER = { amplitudeM: 23 * Math.sqrt(2 / 3), periodsS: [520, 800, 1_500] } as const;

/** What goes wrong with one satellite. */
export class SpaceFaults {
  readonly silences: readonly Timed[];
  readonly freezes: readonly Timed[];
  readonly uploads: readonly Timed[];
  readonly #flags: readonly Timed[];
  readonly #ranges: readonly Timed[];
  readonly #dither: readonly Wave[];

  constructor(satellite: Satellite, timeline: Timeline, seed: number) {
    this.silences = timeline.on(satellite, 'silent');
    this.freezes = timeline.on(satellite, 'stale');
    this.uploads = timeline.on(satellite, 'bad-upload');
    this.#flags = timeline.on(satellite, 'health');
    this.#ranges = timeline.on(
      satellite,
      'range-step',
      'range-ramp',
      'range-acceleration',
      'clock-jump',
      'selective-availability',
    );
    const random = new Random(seed, `dither ${satellite}`);
    this.#dither = DITHER.periodsS.map((periodS) => wave(random, DITHER.amplitudeM, periodS));
  }

  flagAt(time: GpsTime): string | null {
    return activeAt(this.#flags, time)?.flag ?? null;
  }

  /** How much too long the range is at `time + offsetS`. A clock that jumps ahead shortens it. */
  rangeM(time: GpsTime, offsetS: number): number {
    return sumAt(
      this.#ranges,
      time,
      ({ kind, from, metres = 0, metresPerS = 0, metresPerS2 = 0, nanoseconds = 0 }) => {
        const sinceS = time - from + offsetS;
        if (kind === 'selective-availability')
          return this.#dither.reduce((sum, one) => sum + one.at(sinceS), 0);
        return (
          metres +
          (metresPerS + (metresPerS2 * sinceS) / 2) * sinceS -
          1e-9 * nanoseconds * SPEED_OF_LIGHT_M_PER_S
        );
      },
    );
  }
}
