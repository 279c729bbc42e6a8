import { setImmediate } from 'node:timers/promises';
import type { Sample } from '../figures/sample.ts';
import { LONGEST_INTERVAL_S, type Span } from '../figures/seconds.ts';
import { type SkyCell, SkyMapBuilder } from '../figures/sky-map.ts';
import { TraceBuilder, type Traces } from '../figures/traces.ts';
import { DAY_S, type GpsTime, HOUR_S, later } from '../gnss/time.ts';
import { SERVICES, type ServiceName } from '../standards/services.ts';
import { eventsIn } from './events.ts';
import { gridFor, readHistories } from './history.ts';
import type { Queries } from './queries.ts';
import { readingPages } from './readings.ts';
import { SAMPLE_COLUMNS, type SampleRow, sampleOf } from './sample-row.ts';

// Samples read for a person to look at. However long the period, the number of rows has a bound.

/** Five hours at 1 Hz, or six days at 30 s. */
const MOST_TRACED = 18_000;

/** An arc must be followed through every reading, so a longer period gets none. */
export const LONGEST_READINGS_S = DAY_S + HOUR_S;

/** A day's epochs 30 s apart, in which a satellite moves a quarter of a degree. */
const MOST_MAPPED = 2_880;
const MOST_EVENTS = 1_000;

/** Other work gets its turn after so many rows. */
const PAGE_ROWS = 250;

/** Each service's sample that lasts over this second. */
export const samplesAt = (queries: Queries, second: GpsTime): Sample[] =>
  queries
    .arrays<SampleRow>(
      `SELECT ${SAMPLE_COLUMNS} FROM samples WHERE second > ? AND second <= ? AND second + duration_s > ?`,
      ...[second - LONGEST_INTERVAL_S, second, second],
    )
    .map(sampleOf);

/** Tells the first stored second of a span, without reading the rest. */
const firstIn = (queries: Queries, start: number, end: number): GpsTime | undefined =>
  queries.one<{ second: GpsTime }>(
    'SELECT second FROM samples WHERE second >= ? AND second < ? AND measured ORDER BY second LIMIT 1',
    ...[start, end],
  )?.second;

const positionsIn = (
  queries: Queries,
  start: number,
  end: number,
): [ServiceName, GpsTime, number, number, number][] =>
  queries.arrays(
    `SELECT service, second, duration_s, all_east_mm, all_north_mm FROM samples
     WHERE second >= ? AND second < ? AND all_east_mm IS NOT NULL`,
    ...[start, end],
  );

/** `thinned` says that only the first samples of each step were read, and the summaries for the rest. */
export async function readTraces(
  queries: Queries,
  service: ServiceName,
  span: Span,
  points: number,
): Promise<Traces & { thinned: boolean; readings: number | null }> {
  const lengthS = span.end - span.start;
  const stepS = Math.max(1, Math.ceil(lengthS / points));
  const rowsAStep = Math.ceil(MOST_TRACED / points);
  const builder = new TraceBuilder(span, stepS);
  let [thinned, intervalS, work] = [false, 1, 0];
  const before = samplesAt(queries, span.start).find((sample) => sample.service === service);
  if (before) builder.add(before);
  for (let start: number = span.start; start < span.end; start += stepS) {
    const first = firstIn(queries, start, Math.min(span.end, start + stepS));
    if (first === undefined) continue;
    const stepEnd = Math.min(span.end, start + stepS);
    const firstS = samplesAt(queries, first).reduce((most, one) => Math.max(most, one.durationS), 1);
    const end = Math.min(stepEnd, first + rowsAStep * firstS);
    thinned ||= firstIn(queries, end, stepEnd) !== undefined;
    const samples = queries
      .arrays<SampleRow>(
        `SELECT ${SAMPLE_COLUMNS} FROM samples WHERE second >= ? AND second < ? AND service = ?`,
        ...[first, end, service],
      )
      .map(sampleOf);
    for (const sample of samples) builder.add(sample);
    for (const [name, second, durationS, eastMm, northMm] of positionsIn(queries, first, end))
      builder.addPosition(name, second, durationS, Math.hypot(eastMm, northMm) / 1000);
    intervalS = samples[0]?.durationS ?? intervalS;
    work += samples.length + 5;
    if (work < PAGE_ROWS) continue;
    work = 0;
    await setImmediate();
  }
  if (thinned) {
    const histories = await readHistories(queries, gridFor(queries, span, points), service);
    for (const bucket of histories[service]?.buckets ?? []) builder.addBucket(bucket);
  }
  let readings: number | null = null;
  if (lengthS <= LONGEST_READINGS_S) {
    readings = 0;
    const system = service === 'receiver' ? null : SERVICES[service].system;
    const reach = { ...span, start: later(span.start, -LONGEST_INTERVAL_S) };
    for await (const page of readingPages(queries, reach, system)) {
      for (const reading of page) builder.addReading(reading, intervalS);
      readings += page.length;
    }
  }
  return { ...builder.traces(), thinned, readings };
}

/** From evenly picked epochs of one service, or else of one service of each system. */
export async function readSkyMap(queries: Queries, span: Span, only?: ServiceName): Promise<SkyCell[]> {
  const builder = new SkyMapBuilder(
    (['interference', 'site-mismatch', 'range-error'] as const).flatMap((kind) =>
      eventsIn(queries, span, MOST_EVENTS, { kinds: [kind] }),
    ),
  );
  const stepS = Math.max(1, Math.ceil((span.end - span.start) / MOST_MAPPED));
  for (let start: number = span.start, steps = 1; start < span.end; start += stepS, steps++) {
    const second = firstIn(queries, start, Math.min(span.end, start + stepS));
    if (second === undefined) continue;
    const samples = queries
      .arrays<SampleRow>(`SELECT ${SAMPLE_COLUMNS} FROM samples WHERE second = ? ORDER BY service`, second)
      .filter(([, service]) => service === (only ?? service))
      .map(sampleOf);
    const systems = new Set<string>();
    for (const sample of samples) {
      if (sample.service === 'receiver' || systems.has(SERVICES[sample.service].system)) continue;
      systems.add(SERVICES[sample.service].system);
      builder.add(sample);
    }
    if (steps % (PAGE_ROWS / 5) === 0) await setImmediate();
  }
  return builder.cells();
}
