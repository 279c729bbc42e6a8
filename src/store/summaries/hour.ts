import { setImmediate } from 'node:timers/promises';
import { BY_HOUR, BY_MINUTE, type Grain, gridOf, HistoryBuilder } from '../../figures/history.ts';
import type { Span } from '../../figures/seconds.ts';
import type { LeapSeconds } from '../../gnss/leap-seconds.ts';
import { entryOf } from '../../gnss/maps.ts';
import { HOUR_S, MINUTE_S } from '../../gnss/time.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { Queries, Value } from '../queries.ts';
import { packPiece } from './piece.ts';
import { packSummary, tallySamples } from './tallies.ts';

type Builders = Map<ServiceName, HistoryBuilder>;

/** All that is kept of an hour, as rows of each table. */
export interface SummedHour {
  readonly minutes: readonly Value[][];
  readonly hours: readonly Value[][];
  readonly tally: readonly Value[];
}

/** Sums up a UTC hour, or its first minutes, in one pass over its samples. */
export async function sumHour(queries: Queries, hour: Span, leaps: LeapSeconds): Promise<SummedHour> {
  const builderOf = (builders: Builders, service: ServiceName, span: Span, grain: Grain): HistoryBuilder =>
    builders.get(service) ??
    entryOf(builders, service, () => new HistoryBuilder(gridOf(span, 1, grain, leaps)));
  const { spans } = gridOf(hour, HOUR_S / MINUTE_S, BY_MINUTE, leaps);
  const minutes = spans.map((span) => ({ span, builders: new Map() as Builders }));
  let first = 0;
  const { summary, storedS } = await tallySamples(queries, hour, (sample) => {
    while ((spans[first]?.end ?? Infinity) <= sample.second) first++;
    // No sample lasts for over a minute.
    for (const { span, builders } of minutes.slice(first, first + 2)) {
      if (span.start < sample.second + sample.durationS)
        builderOf(builders, sample.service, span, BY_MINUTE).add(sample, span);
    }
  });
  const whole: Builders = new Map();
  for (const { builders } of minutes)
    for (const [service, minute] of builders)
      builderOf(whole, service, hour, BY_HOUR).addPiece(minute.piece());
  const rowsOf = ({ start, end }: Span, builders: Builders): Value[][] =>
    [...builders].map(([service, builder]) => [start, service, end, packPiece(builder.piece())]);
  const plots = {
    minutes: minutes.flatMap(({ span, builders }) => rowsOf(span, builders)),
    hours: rowsOf(hour, whole),
  };
  await setImmediate();
  const tally = [hour.start, hour.end, storedS, packSummary(summary)];
  await setImmediate();
  return { ...plots, tally };
}

/** The row of `tallies` vouches for the others: all three are written together, and it is the first to go. */
export function saveHour(queries: Queries, { minutes, hours, tally }: SummedHour): void {
  queries.atomically(() => {
    // A minute that is still there is still right, and to write it again would wear the card.
    for (const row of minutes) queries.run('INSERT OR IGNORE INTO minutes VALUES (?, ?, ?, ?)', ...row);
    for (const row of hours) queries.run('INSERT OR REPLACE INTO hours VALUES (?, ?, ?, ?)', ...row);
    queries.run('INSERT OR REPLACE INTO tallies VALUES (?, ?, ?, ?)', ...tally);
  });
}
