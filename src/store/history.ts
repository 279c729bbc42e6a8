import { setImmediate } from 'node:timers/promises';
import {
  BY_HOUR,
  BY_MINUTE,
  BY_SECOND,
  type Grain,
  type Grid,
  gridOf,
  type History,
  HistoryBuilder,
  type Piece,
  PLOTTED_DAYS,
  type Plotted,
  periodAround,
} from '../figures/history.ts';
import { commonSpan, coveringSpan, LONGEST_INTERVAL_S, overlapS, type Span } from '../figures/seconds.ts';
import { utcDayOf } from '../gnss/leap-seconds.ts';
import { entryOf } from '../gnss/maps.ts';
import { DAY_S, type GpsTime, HOUR_S, later } from '../gnss/time.ts';
import type { ServiceName } from '../standards/services.ts';
import { wholeExtent } from './days.ts';
import { prunedIn } from './pruned.ts';
import type { Queries } from './queries.ts';
import { extentOf, samplePages } from './samples.ts';
import { leapSecondsOf } from './station.ts';
import { unpackPiece } from './summaries/piece.ts';

/** About one for each dot across a printed plot. */
const PLOTTED_POINTS = 480;

/** The longest spans that are drawn from samples and from minutes: each is at most some 7,000 rows. */
const LONGEST_S = { bySecond: 2 * HOUR_S, byMinute: 4 * DAY_S } as const;

/** So many minutes or hours are read at a time, which holds up no epoch. */
const PAGE_PERIODS = 120;

type Histories = Partial<Record<ServiceName, History>>;

type PieceRow = [start: GpsTime, end: GpsTime, service: ServiceName, plot: Uint8Array | null];

/** It depends on the span alone, so an answer is the same before its summaries are made and after. */
function grainFor(queries: Queries, span: Span): Grain {
  const lengthS = span.end - span.start;
  const isPruned = prunedIn(queries, span).length > 0;
  if (lengthS > LONGEST_S.byMinute || (isPruned && hoursIn(queries, span))) return BY_HOUR;
  return lengthS > LONGEST_S.bySecond ? BY_MINUTE : BY_SECOND;
}

export const gridFor = (queries: Queries, span: Span, points: number): Grid =>
  gridOf(span, points, grainFor(queries, span), leapSecondsOf(queries));

/** From the first kept hour that reaches into a span to the end of the last. */
function hoursIn(queries: Queries, { start, end }: Span): Span | null {
  const edge = (order: 'ASC' | 'DESC'): Span | null =>
    queries.one<Span>(
      `SELECT second AS start, end_second AS end FROM hours
       WHERE second >= ? AND second < ? AND end_second > ? ORDER BY second ${order} LIMIT 1`,
      ...[start - HOUR_S, end, start],
    ) ?? null;
  return coveringSpan(edge('ASC'), edge('DESC'));
}

/** The part of a window that can be drawn. In a pruned day it is widened to whole hours, which cannot be split. */
export function drawnSpan(queries: Queries, window: Span): Span | null {
  const extent = wholeExtent(queries, window) ?? window;
  const pruned = prunedIn(queries, extent).reduce<Span | null>(coveringSpan, null);
  const stored = coveringSpan(extentOf(queries, extent), pruned && hoursIn(queries, pruned));
  if (!stored || overlapS(window, stored) === 0) return null;
  const { start, end } = commonSpan(window, stored);
  const leaps = leapSecondsOf(queries);
  const [first, last] = [start, later(end, -1)].map((time) => {
    const hour = periodAround(time, HOUR_S, leaps);
    return prunedIn(queries, hour).length > 0 && hoursIn(queries, hour) ? hour : null;
  });
  return { start: first?.start ?? start, end: last?.end ?? end };
}

/** Each kept minute or hour that starts in a span, with its services' pieces. A damaged one is left out. */
async function* keptPeriods(
  queries: Queries,
  span: Span,
  grain: Grain,
  only: ServiceName | undefined,
): AsyncIterable<{ span: Span; pieces: [ServiceName, Piece][] }[]> {
  const rows = `FROM ${grain === BY_HOUR ? 'hours' : 'minutes'} WHERE second >= ? AND second < ?`;
  const firstFrom = (time: number): number | null =>
    queries.one<{ at: number | null }>(`SELECT min(second) AS at ${rows}`, time, span.end)?.at ?? null;
  for (let from = firstFrom(span.start); from !== null; ) {
    const to = Math.min(span.end, from + PAGE_PERIODS * grain.lengthS);
    // A period that lacks the one service still gets a row, which says that its samples need not be read.
    const page: PieceRow[] = only
      ? queries.arrays(
          `SELECT second, end_second, ?, max(iif(service = ?, plot, NULL)) ${rows} GROUP BY second ORDER BY second`,
          ...[only, only, from, to],
        )
      : queries.arrays(`SELECT second, end_second, service, plot ${rows} ORDER BY second`, from, to);
    const periods = new Map<GpsTime, { span: Span; pieces: [ServiceName, Piece][]; isSound: boolean }>();
    for (const [start, end, service, plot] of page) {
      const period = periods.get(start) ?? { span: { start, end }, pieces: [], isSound: true };
      periods.set(start, period);
      const piece = plot && unpackPiece(plot, service, period.span);
      if (piece) period.pieces.push([service, piece]);
      else if (plot) period.isSound = false;
    }
    yield [...periods.values()].filter(({ isSound }) => isSound);
    await setImmediate();
    from = firstFrom(to);
  }
}

/** Of one service, or of all that are stored. Kept minutes or hours give what they can, and samples the rest. */
export async function readHistories(queries: Queries, grid: Grid, only?: ServiceName): Promise<Histories> {
  const { spans, grain } = grid;
  const builders = new Map<ServiceName, HistoryBuilder>(only ? [[only, new HistoryBuilder(grid)]] : []);
  const builderOf = (service: ServiceName): HistoryBuilder =>
    entryOf(builders, service, () => new HistoryBuilder(grid));
  const whole = coveringSpan(spans[0] ?? null, spans.at(-1) ?? null);
  if (whole) {
    let reached = whole.start;
    const readUpTo = async (end: GpsTime): Promise<void> => {
      const gap = { start: reached, end };
      // A sample from before the gap may last into it.
      for await (const page of samplePages(
        queries,
        { start: later(reached, -LONGEST_INTERVAL_S), end },
        { only },
      ))
        for (const sample of page) builderOf(sample.service).add(sample, gap);
    };
    let at = 0;
    for await (const page of grain === BY_SECOND ? [] : keptPeriods(queries, whole, grain, only)) {
      for (const { span, pieces } of page) {
        while ((spans[at] as Span).end <= span.start) at++;
        if (span.start < reached || span.end > (spans[at] as Span).end) continue;
        if (reached < span.start) await readUpTo(span.start);
        for (const [service, piece] of pieces) builderOf(service).addPiece(piece);
        reached = span.end;
      }
    }
    if (reached < whole.end) await readUpTo(whole.end);
  }
  return Object.fromEntries([...builders].map(([name, builder]) => [name, builder.history()]));
}

/** A service's stored seconds in at most `points` buckets. */
export const readHistory = async (
  queries: Queries,
  service: ServiceName,
  span: Span,
  points: number,
): Promise<History> =>
  (await readHistories(queries, gridFor(queries, span, points), service))[service] as History;

/** Every service's history over the last days of a window that have samples, read in one pass. */
export async function readPlotted(queries: Queries, window: Span): Promise<Plotted | null> {
  const leapSeconds = leapSecondsOf(queries);
  let span: Span | null = null;
  for (let days = 0, end = window.end; days < PLOTTED_DAYS && end > window.start; days++) {
    const rest = extentOf(queries, { start: window.start, end });
    if (!rest) break;
    const day = utcDayOf(later(rest.end, -1), leapSeconds);
    span = coveringSpan(span, extentOf(queries, commonSpan(day, rest)));
    end = day.start;
  }
  if (!span) return null;
  const histories = await readHistories(queries, gridFor(queries, span, PLOTTED_POINTS));
  return { span, leapSeconds, histories };
}
