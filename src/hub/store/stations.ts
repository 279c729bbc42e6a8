import type { Site } from '../../figures/sample.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { Queries } from '../../store/queries.ts';

export type DatedSite = Site & { readonly second: GpsTime };

/** The seconds at which the first and the last of some samples start. */
export type Run = [first: GpsTime, last: GpsTime];

export const isIn = ([first, last]: Run, second: number): boolean => second >= first && second <= last;

export interface SeriesState {
  /** Its present second, when that came by `performance.now()`, and the latest second of all. */
  last: GpsTime | null;
  lastMs: number;
  furthest: number;
  /** The samples that no summary holds yet. */
  pending: Run[];
  /** Those that are summed up and deleted, so that a repeat cannot be told from a new one. */
  pruned: Run[];
}

/** One station's samples of one service. */
export interface Series {
  readonly id: number;
  readonly station: Station;
  readonly service: ServiceName;
  readonly state: SeriesState;
}

export interface Station {
  readonly name: string;
  readonly series: Map<ServiceName, Series>;
  sites: readonly DatedSite[];
  /** By `performance.now()`, which no setting of the date moves: when it was last heard, and last summed up. */
  heardMs: number;
  summedMs: number;
  /** Rises whenever its report may have changed. */
  revision: number;
}

const MOST_SITES = 100;

export const siteOf = ({ sites }: Station): Site | undefined => sites.at(-1);

export const lastSecondOf = ({ series }: Station): GpsTime | null =>
  (Math.max(0, ...[...series.values()].map(({ state }) => state.last ?? 0)) as GpsTime) || null;

/** Every station and series, held in memory and written through. */
export class Stations {
  readonly byName = new Map<string, Station>();
  readonly seriesById = new Map<number, Series>();
  /** Rises whenever a site changes. */
  siteRevision = 0;
  readonly #queries: Queries;
  readonly #changed = new Set<Series>();

  constructor(queries: Queries) {
    this.#queries = queries;
    for (const [name, sites] of queries.arrays<[string, string]>('SELECT * FROM hub_stations')) {
      this.#named(name).sites = JSON.parse(sites) as DatedSite[];
    }
    const rows = queries.arrays<[number, string, ServiceName, string]>('SELECT * FROM hub_series');
    for (const [id, name, service, state] of rows) {
      const resumed = { ...(JSON.parse(state) as SeriesState), lastMs: performance.now() };
      this.#add({ id, station: this.#named(name), service, state: resumed });
    }
  }

  seriesOf(name: string, service: ServiceName): Series {
    const station = this.#named(name);
    const known = station.series.get(service);
    if (known) return known;
    const state: SeriesState = { last: null, lastMs: 0, furthest: 0, pending: [], pruned: [] };
    const id = this.seriesById.size + 1;
    this.#queries.run('INSERT INTO hub_series VALUES (?, ?, ?, ?)', id, name, service, JSON.stringify(state));
    return this.#add({ id, station, service, state });
  }

  saveSites(station: Station, sites: readonly DatedSite[]): void {
    const bySecond = new Map([...station.sites, ...sites].map((site) => [site.second, site]));
    const merged = [...bySecond.values()].sort((a, b) => a.second - b.second).slice(-MOST_SITES);
    const text = JSON.stringify(merged);
    if (text === JSON.stringify(station.sites)) return;
    this.#queries.run('INSERT OR REPLACE INTO hub_stations VALUES (?, ?)', station.name, text);
    station.sites = merged;
    station.revision++;
    this.siteRevision++;
  }

  changed(series: Series): void {
    this.#changed.add(series);
  }

  flush(): void {
    for (const { id, state } of this.#changed) {
      this.#queries.run('UPDATE hub_series SET state = ? WHERE id = ?', JSON.stringify(state), id);
    }
    this.#changed.clear();
  }

  #named(name: string): Station {
    return entryOf(this.byName, name, () => ({
      name,
      series: new Map(),
      sites: [],
      heardMs: -Infinity,
      summedMs: -Infinity,
      revision: 0,
    }));
  }

  #add(series: Series): Series {
    series.station.series.set(series.service, series);
    this.seriesById.set(series.id, series);
    return series;
  }
}
