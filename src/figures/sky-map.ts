import { DEGREE } from '../gnss/constants.ts';
import { entryOf } from '../gnss/maps.ts';
import { rounded } from '../gnss/statistics.ts';
import { later, MINUTE_S } from '../gnss/time.ts';
import { type MonitorEvent, touches } from './event.ts';
import { isTrusted, type Sample } from './sample.ts';

/** A satellite crosses a cell in some 20 minutes, which is longer than most reflections take to swing. */
export const SKY_CELL_DEG = 10;

/** Named by its least azimuth and elevation. */
export interface SkyCell {
  readonly azimuth: number;
  readonly elevation: number;
  readonly samples: number;
  readonly satellites: number;
  readonly rangeErrorRms: number;
  /** The mean. */
  readonly cn0: number | null;
}

interface Sums {
  samples: number;
  squaresM2: number;
  cn0Samples: number;
  cn0DbHz: number;
  readonly satellites: Set<string>;
}

/** A receiver rejects an echo over 1.5 chips late, which is 880 m for GLONASS. One blunder would own its cell. */
const LONGEST_REFLECTION_M = 880;

const COLUMNS = 360 / SKY_CELL_DEG;
const ROWS = 90 / SKY_CELL_DEG;

/** What such an event does to a range says nothing of the direction that it came from. */
const misleads = ({ kind, cause }: MonitorEvent): boolean =>
  kind === 'interference' || kind === 'site-mismatch' || (kind === 'range-error' && cause === 'satellite');

/** Interference is seen late, and the forged data sets that it leaves are doubted for ten minutes. */
const widened = (event: MonitorEvent): MonitorEvent =>
  event.kind === 'interference'
    ? { ...event, start: later(event.start, -MINUTE_S), end: event.end && later(event.end, 10 * MINUTE_S) }
    : event;

/** Healthy satellites' errors and strengths by direction. Reflections stay in: they are what it is for. */
export class SkyMapBuilder {
  readonly #cells = new Map<number, Sums>();
  readonly #events: readonly MonitorEvent[];

  constructor(events: readonly MonitorEvent[]) {
    this.#events = events.filter(misleads).map(widened);
  }

  add({ second, durationS, ranges }: Sample): void {
    const span = { start: second, end: later(second, durationS) };
    const open = this.#events.filter((event) => touches(event, span));
    for (const range of ranges) {
      const { satellite, errorM, cn0DbHz } = range;
      if (errorM === null || Math.abs(errorM) > LONGEST_REFLECTION_M || !isTrusted(range)) continue;
      if (open.some((event) => (event.satellite ?? satellite) === satellite)) continue;
      const row = Math.min(ROWS - 1, Math.floor(range.elevationRad / DEGREE / SKY_CELL_DEG));
      const column = Math.floor(range.azimuthRad / DEGREE / SKY_CELL_DEG) % COLUMNS;
      const sums = entryOf(this.#cells, row * COLUMNS + column, () => ({
        samples: 0,
        squaresM2: 0,
        cn0Samples: 0,
        cn0DbHz: 0,
        satellites: new Set<string>(),
      }));
      sums.samples++;
      sums.squaresM2 += errorM * errorM;
      sums.satellites.add(satellite);
      if (cn0DbHz === null) continue;
      sums.cn0Samples++;
      sums.cn0DbHz += cn0DbHz;
    }
  }

  cells(): SkyCell[] {
    return [...this.#cells]
      .sort(([a], [b]) => a - b)
      .map(([at, sums]) => ({
        azimuth: (at % COLUMNS) * SKY_CELL_DEG,
        elevation: Math.floor(at / COLUMNS) * SKY_CELL_DEG,
        samples: sums.samples,
        satellites: sums.satellites.size,
        rangeErrorRms: rounded(Math.sqrt(sums.squaresM2 / sums.samples), 2),
        cn0: sums.cn0Samples > 0 ? rounded(sums.cn0DbHz / sums.cn0Samples, 1) : null,
      }));
  }
}
