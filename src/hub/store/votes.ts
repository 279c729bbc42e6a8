import type { Sample } from '../../figures/sample.ts';
import type { Span } from '../../figures/seconds.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Health } from '../../navigation/data.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { Queries } from '../../store/queries.ts';
import { Votes } from '../figures/votes.ts';
import { healthAt, isWarning } from './samples.ts';
import type { Series } from './stations.ts';

function votesIn(bytes: Uint8Array = new Uint8Array()): Votes {
  const votes = new Votes();
  new Uint8Array(votes.counts.buffer).set(bytes);
  return votes;
}

/** The stations' votes on each satellite at each mark. A late vote is simply added. */
export class VoteStore {
  readonly #queries: Queries;
  readonly #changed = new Map<string, { mark: GpsTime; service: ServiceName; votes: Votes }>();

  constructor(queries: Queries) {
    this.#queries = queries;
  }

  vote(series: Series, mark: GpsTime, sample: Sample, weight: 1 | -1): void {
    const { service } = series;
    if (sample.local || sample.ranges.length === 0) return;
    const { votes } = entryOf(this.#changed, `${mark} ${service}`, () => {
      const sql = 'SELECT counts FROM hub_votes WHERE second = ? AND service = ?';
      return {
        mark,
        service,
        votes: votesIn(this.#queries.one<{ counts: Buffer }>(sql, mark, service)?.counts),
      };
    });
    const warningOn = (satellite: Satellite): Health | null => {
      const health = healthAt(this.#queries, series, satellite, mark);
      return isWarning(health) ? health : null;
    };
    votes.add(sample, warningOn, weight);
  }

  flush(): void {
    for (const { mark, service, votes } of this.#changed.values()) {
      const bytes = Buffer.from(votes.counts.buffer);
      this.#queries.run('INSERT OR REPLACE INTO hub_votes VALUES (?, ?, ?)', mark, service, bytes);
    }
    this.#changed.clear();
  }

  within({ start, end }: Span, service: ServiceName): Votes[] {
    const sql = 'SELECT counts FROM hub_votes WHERE second >= ? AND second < ? AND service = ?';
    return this.#queries.arrays<[Buffer]>(sql, start, end, service).map(([bytes]) => votesIn(bytes));
  }
}
