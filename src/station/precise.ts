import { Antennas } from '../analysis/orbits/antennas.ts';
import type { DataSet } from '../analysis/orbits/broadcast.ts';
import { compareByDay } from '../analysis/orbits/precise-days.ts';
import { overlapS, type Span } from '../figures/seconds.ts';
import type { PrecisePart } from '../figures/signal-in-space/summary.ts';
import { UNHEARD, type Warn } from '../formats/content.ts';
import { entryOf } from '../gnss/maps.ts';
import { DAY_S, type GpsTime } from '../gnss/time.ts';
import type { NewDataSet } from '../monitor/epoch.ts';
import { orbitSettings } from '../settings/orbits.ts';
import { PreciseFiles } from '../sources/files/precise.ts';
import { savePrecise } from '../store/precise.ts';
import type { Queries } from '../store/queries.ts';

/** A replay's broadcast data against its precise orbits, as `orbits` compares them. */
export class PreciseReplay {
  readonly files: PreciseFiles;
  readonly #warn: Warn;
  /** What a capture's receiver decoded, by the day of its toe. It serves where there is no navigation file. */
  readonly #heard = new Map<GpsTime, DataSet[]>();
  readonly #parts: PrecisePart[] = [];

  constructor(warn: Warn = UNHEARD.warn) {
    this.files = new PreciseFiles(warn);
    this.#warn = warn;
  }

  hear({ time, healthy, ephemeris }: NewDataSet): void {
    if (this.files.precise.length === 0 || this.files.navigation.length > 0) return;
    const day = (ephemeris.toe - (ephemeris.toe % DAY_S)) as GpsTime;
    entryOf(this.#heard, day, () => []).push({ broadcastAt: time, healthy, ephemeris });
  }

  async compare(): Promise<void> {
    const { precise, antennas, navigation } = this.files;
    if (precise.length === 0) {
      if (antennas.length > 0) this.#warn('ANTEX files are not used without an SP3 file.');
      return;
    }
    const heard = [...this.#heard].map(([start, dataSets]) => ({ start, read: async () => ({ dataSets }) }));
    const settings = { ...orbitSettings({}), antennas: new Antennas(antennas) };
    await compareByDay([...navigation, ...heard, ...precise], settings, (part) => this.#parts.push(part));
  }

  /** `window` is the time of the replay's other data. */
  save(queries: Queries, window: Span): void {
    for (const part of this.#parts) savePrecise(queries, part);
    if (this.files.precise.length > 0 && !this.#parts.some((part) => overlapS(part, window) > 0))
      this.#warn(
        'The precise orbits share no epoch with the other files, so this report has no figure from them.',
      );
  }
}
