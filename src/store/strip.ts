import { setImmediate } from 'node:timers/promises';
import { LONGEST_INTERVAL_S, type SecondClass, type SecondCounts, type Span } from '../figures/seconds.ts';
import type { ServiceName } from '../standards/services.ts';
import type { Queries } from './queries.ts';

type Cell = SecondCounts & { local: number };

/** Each service's seconds by class, in steps over a span. Other work gets its turn after each step. */
export async function readStrip(
  queries: Queries,
  span: Span,
  stepS: number,
): Promise<Partial<Record<ServiceName, Cell[]>>> {
  const starts = Array.from(
    { length: Math.ceil((span.end - span.start) / stepS) },
    (_, index) => span.start + index * stepS,
  );
  const empty = (start: number): Cell => ({
    noCoverage: 0,
    missed: Math.min(stepS, span.end - start),
    unavailable: 0,
    unreliable: 0,
    good: 0,
    local: 0,
  });
  const services: Partial<Record<ServiceName, Cell[]>> = {};
  for (const [index, start] of starts.entries()) {
    const end = Math.min(span.end, start + stepS);
    const groups = queries.all<{ service: ServiceName; class: SecondClass; local: number; seconds: number }>(
      `SELECT service, class, local, sum(max(0, min(second + duration_s, ?) - max(second, ?))) AS seconds
       FROM samples WHERE second > ? AND second < ? GROUP BY service, class, local`,
      ...[end, start, start - LONGEST_INTERVAL_S, end],
    );
    for (const group of groups) {
      const cells = services[group.service] ?? starts.map(empty);
      services[group.service] = cells;
      const cell = cells[index] as Cell;
      cell.missed -= group.seconds;
      cell[group.class] += group.seconds;
      if (group.local) cell.local += group.seconds;
    }
    await setImmediate();
  }
  return services;
}
