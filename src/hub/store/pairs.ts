import { type Aggregate, AggregateBuilder } from '../../figures/aggregate.ts';
import type { RelativeServices } from '../../figures/relative/report.ts';
import { RelativeSolver } from '../../figures/relative/solver.ts';
import { type RelativeFigures, toMillimetre } from '../../figures/relative/tally.ts';
import { LONGEST_BASELINE_M } from '../../figures/relative/verdicts.ts';
import type { Sample } from '../../figures/sample.ts';
import { placeAt } from '../../gnss/geodesy.ts';
import { type LeapSeconds, type UtcDay, utcDayOf } from '../../gnss/leap-seconds.ts';
import { entryOf } from '../../gnss/maps.ts';
import { distance } from '../../gnss/vector.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { Queries } from '../../store/queries.ts';
import { addRelative, type RelativeFigure, relativeFigures } from '../figures/relative-aggregate.ts';
import { sampleAt } from './samples.ts';
import { type Series, type Station, type Stations, siteOf } from './stations.ts';

/** In a dense network every pair would be too many, so a station is paired with its nearest few. */
const NEAREST = 2;

/** A self-survey moves its site all the time, so the pairs follow no faster than this. */
const REPAIR_MS = 60_000;

type Key = [day: number, a: string, b: string, service: ServiceName];
type PairDay = { a: string; b: string; baseline: number; services: RelativeServices };

/** Relative accuracy. A second is compared when the later of its two samples comes. */
export class Pairs {
  readonly #queries: Queries;
  readonly #stations: Stations;
  readonly #solvers = new Map<string, RelativeSolver>();
  readonly #changed = new Map<
    string,
    { key: Key; baselineM: number; aggregate: AggregateBuilder<RelativeFigure> }
  >();
  #partners = new Map<Station, Set<Station>>();
  #paired = { revision: -1, atMs: -Infinity };

  constructor(queries: Queries, stations: Stations) {
    this.#queries = queries;
    this.#stations = stations;
  }

  add({ station, service }: Series, sample: Sample, leaps: LeapSeconds): void {
    for (const partner of this.#partnersOf(station)) {
      const series = partner.series.get(service);
      const other = series && sampleAt(this.#queries, series, sample.second);
      const [here, there] = [siteOf(station), siteOf(partner)];
      if (!other || !here || !there) continue;
      const own = { name: station.name, sample, place: placeAt(here.ecefM) };
      const theirs = { name: partner.name, sample: other, place: placeAt(there.ecefM) };
      const [a, b] = own.name < theirs.name ? [own, theirs] : [theirs, own];
      const pair = `${a.name}\n${b.name}\n${service}`;
      const error = entryOf(this.#solvers, pair, () => new RelativeSolver()).next(a, b, leaps);
      if (!error) continue;
      const day = utcDayOf(sample.second, leaps).start;
      const { aggregate } = entryOf(this.#changed, `${day}\n${pair}`, () => ({
        key: [day, a.name, b.name, service] as Key,
        baselineM: toMillimetre(distance(here.ecefM, there.ecefM)),
        aggregate: new AggregateBuilder<RelativeFigure>(),
      }));
      addRelative(aggregate, error);
    }
  }

  flush(): void {
    for (const { key, baselineM, aggregate } of this.#changed.values()) {
      const sql = 'SELECT ledger FROM hub_pairs WHERE day = ? AND a = ? AND b = ? AND service = ?';
      const stored = this.#queries.one<{ ledger: string }>(sql, ...key);
      if (stored) aggregate.merge(JSON.parse(stored.ledger) as Aggregate<RelativeFigure>);
      const whole = aggregate.aggregate();
      const texts = [relativeFigures(whole), whole].map((value) => JSON.stringify(value));
      this.#queries.run(
        'INSERT OR REPLACE INTO hub_pairs VALUES (?, ?, ?, ?, ?, ?, ?)',
        ...key,
        baselineM,
        ...texts,
      );
    }
    this.#changed.clear();
  }

  on(day: UtcDay): PairDay[] {
    const pairs = new Map<string, PairDay>();
    const rows = this.#queries.arrays<[string, string, ServiceName, number, string]>(
      'SELECT a, b, service, baseline_m, figures FROM hub_pairs WHERE day = ? ORDER BY a, b',
      day.start,
    );
    for (const [a, b, service, baseline, figures] of rows) {
      const { services } = entryOf(pairs, `${a}\n${b}`, (): PairDay => ({ a, b, baseline, services: {} }));
      services[service] = JSON.parse(figures) as RelativeFigures;
    }
    return [...pairs.values()];
  }

  #partnersOf(station: Station): Iterable<Station> {
    const { siteRevision } = this.#stations;
    const isNew = station.sites.length > 0 && !this.#partners.has(station);
    if (
      this.#paired.revision !== siteRevision &&
      (isNew || performance.now() - this.#paired.atMs > REPAIR_MS)
    ) {
      this.#partners = partnersAmong([...this.#stations.byName.values()]);
      this.#paired = { revision: siteRevision, atMs: performance.now() };
    }
    return this.#partners.get(station) ?? [];
  }
}

function partnersAmong(stations: readonly Station[]): Map<Station, Set<Station>> {
  const placed = stations.flatMap((station) => {
    const site = siteOf(station);
    return site ? [{ station, ecefM: site.ecefM }] : [];
  });
  const partners = new Map(placed.map(({ station }) => [station, new Set<Station>()]));
  for (const { station, ecefM } of placed) {
    const nearest = placed
      .filter((other) => other.station !== station && distance(ecefM, other.ecefM) <= LONGEST_BASELINE_M)
      .sort((a, b) => distance(ecefM, a.ecefM) - distance(ecefM, b.ecefM));
    for (const other of nearest.slice(0, NEAREST)) {
      partners.get(station)?.add(other.station);
      partners.get(other.station)?.add(station);
    }
  }
  return partners;
}
