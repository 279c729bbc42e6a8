import type { Bucket, Extremes } from '../../figures/history.ts';
import { commonSpan, overlapS } from '../../figures/seconds.ts';
import { InputError } from '../../gnss/input-error.ts';
import { formatGpsAsUtc, toUtc, utcDayOf } from '../../gnss/leap-seconds.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { HOUR_S, later, MINUTE_S } from '../../gnss/time.ts';
import { SERVICE_NAMES } from '../../standards/services.ts';
import { wholeExtent } from '../../store/days.ts';
import { readHistory } from '../../store/history.ts';
import type { Queries } from '../../store/queries.ts';
import { extentOf } from '../../store/samples.ts';
import { leapSecondsOf } from '../../store/station.ts';
import { readStrip } from '../../store/strip.ts';
import type { HistoryAnswer, StripAnswer } from '../api.ts';
import { countIn, windowIn } from './parameters.ts';

const MOST_DAYS = 7;
export const POINTS = { usual: 600, most: 2_000 } as const;
const STRIP_STEP_S = 5 * MINUTE_S;

export async function history(queries: Queries, parameters: URLSearchParams): Promise<HistoryAnswer> {
  const service = SERVICE_NAMES.find((name) => name === (parameters.get('service') ?? 'gps-l1'));
  if (!service) throw new InputError(`"service" must be one of ${SERVICE_NAMES.join(', ')}.`);
  const points = countIn(parameters, 'points', POINTS.usual, POINTS.most);
  const window = windowIn(parameters, queries, HOUR_S, MOST_DAYS);
  const stored = extentOf(queries, wholeExtent(queries, window) ?? window);
  const span = stored && overlapS(window, stored) > 0 ? commonSpan(window, stored) : null;
  const leaps = leapSecondsOf(queries);
  const { bucketS, buckets, scatter } = span
    ? await readHistory(queries, service, span, points)
    : { bucketS: 1, buckets: [], scatter: [] };
  const columns = (
    pick: (bucket: Bucket) => Extremes | null | undefined,
  ): Record<'min' | 'max', (number | null)[]> => ({
    min: buckets.map((bucket) => pick(bucket)?.[0] ?? null),
    max: buckets.map((bucket) => pick(bucket)?.[1] ?? null),
  });
  const [east, north, up] = [
    columns(({ eastM }) => eastM),
    columns(({ northM }) => northM),
    columns(({ upM }) => upM),
  ];
  const satellites = [
    ...new Set(buckets.flatMap(({ rangeErrorsM }) => Object.keys(rangeErrorsM) as Satellite[])),
  ].sort();
  return {
    service,
    from: span && formatGpsAsUtc(span.start, leaps),
    to: span && formatGpsAsUtc(span.end, leaps),
    step: bucketS,
    time: buckets.map(({ start }) => toUtc(start, leaps)),
    horizontalMax: buckets.map(({ horizontalMaxM }) => horizontalMaxM),
    ...{
      eastMin: east.min,
      eastMax: east.max,
      northMin: north.min,
      northMax: north.max,
      upMin: up.min,
      upMax: up.max,
    },
    satellites: Object.fromEntries(
      satellites.map((name) => [name, columns(({ rangeErrorsM }) => rangeErrorsM[name])]),
    ),
    scatter,
  };
}

export async function strip(queries: Queries, parameters: URLSearchParams): Promise<StripAnswer> {
  const leaps = leapSecondsOf(queries);
  const stored = extentOf(queries, windowIn(parameters, queries, 1, 1));
  if (!stored) return { from: null, step: STRIP_STEP_S, services: {} };
  const { start } = utcDayOf(later(stored.end, -1), leaps);
  return {
    from: formatGpsAsUtc(start, leaps),
    step: STRIP_STEP_S,
    services: await readStrip(queries, { start, end: stored.end }, STRIP_STEP_S),
  };
}
