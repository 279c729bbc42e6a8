import type { Site } from '../figures/sample.ts';
import { ALL_TIME } from '../figures/seconds.ts';
import { InputError } from '../gnss/input-error.ts';
import { distance, type Vector } from '../gnss/vector.ts';
import type { AssessedEpoch, Assessment } from '../monitor/epoch.ts';
import { samplesOf } from '../monitor/samples.ts';
import type { Limits } from '../standards/limits.ts';
import type { Queries } from './queries.ts';
import { propertyOf, SAME_SURVEY_M, sitesIn } from './station.ts';

/** Input that gives no position in so many items, some minutes' worth, is judged by its site alone. */
const MOST_HELD = 2_000;

interface Wanted {
  readonly station?: string | undefined;
  readonly limits?: Limits | undefined;
  readonly site?: Vector | undefined;
}

/** A replay into a database that may be a station's: its settings stay, and only its own data goes in. */
export class Guest {
  readonly #queries: Queries;
  readonly #path: string;
  readonly #sites: ReturnType<typeof sitesIn>;
  #held: Assessment[] | null;

  constructor(queries: Queries, path: string) {
    this.#queries = queries;
    this.#path = path;
    this.#sites = sitesIn(queries, ALL_TIME);
    this.#held = this.#sites.length > 0 ? [] : null;
  }

  /** The stored name and limits outrank the replay's. A configured site serves where the replay gives none. */
  settingsFor<Settings extends Wanted>(wanted: Settings): Settings {
    const station = propertyOf(this.#queries, 'station') ?? wanted.station;
    if (wanted.station !== undefined && wanted.station !== station)
      this.#refuse(`holds station "${station}", not "${wanted.station}"`);
    const stored = JSON.parse(propertyOf(this.#queries, 'limits') ?? '{}') as Limits;
    const last = this.#sites.at(-1);
    return {
      ...wanted,
      station,
      limits: Object.keys(stored).length > 0 ? stored : wanted.limits,
      site: wanted.site ?? (last?.origin === 'configured' ? last.ecefM : undefined),
    };
  }

  /** The self-survey to carry on from. After a move there are several, and the input may be of any. */
  get survey(): Site | undefined {
    const [only, other] = this.#sites;
    return !other && only?.origin === 'self-surveyed' ? only : undefined;
  }

  /** What may be stored now. Nothing is, until the input has shown where it was measured. */
  admit(batch: readonly Assessment[]): readonly Assessment[] {
    if (!this.#held) return batch;
    for (const item of batch) this.#held.push(item);
    const isPlaced = batch.some((item) => this.#isPlacedHere(item));
    return isPlaced || this.#held.length > MOST_HELD ? this.rest() : [];
  }

  /** What is still held when the input ends. */
  rest(): readonly Assessment[] {
    const held = this.#held ?? [];
    this.#held = null;
    return held;
  }

  #isPlacedHere(item: Assessment): boolean {
    if (item.type === 'event' && item.kind === 'site-mismatch')
      this.#refuse('is of another site than this input');
    if (item.type !== 'epoch' || !item.site) return false;
    const { ecefM, origin } = item.site;
    if (this.#sites.some((site) => (site.origin === 'trajectory') !== (origin === 'trajectory')))
      this.#refuse(origin === 'trajectory' ? 'is of an antenna at rest' : 'is of a moving antenna');
    const offM = errorOf(item);
    const apartM = Math.max(offM ?? 0, Math.min(...this.#sites.map((site) => distance(site.ecefM, ecefM))));
    if (apartM > SAME_SURVEY_M)
      this.#refuse(`is of a site ${(apartM / 1000).toFixed(1)} km from this input's`);
    return offM !== null;
  }

  #refuse(reason: string): never {
    throw new InputError(`${this.#path}: ${reason}. A database holds one station; name another --db.`);
  }
}

/** How far from its site an epoch was measured, by the service that puts it nearest. */
function errorOf(epoch: AssessedEpoch): number | null {
  const errorsM = samplesOf(epoch).flatMap(({ allInView: error }) =>
    error ? Math.hypot(error.eastM, error.northM, error.upM) : [],
  );
  return errorsM.length > 0 ? Math.min(...errorsM) : null;
}
