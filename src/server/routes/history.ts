import type { Bucket, Extremes, History } from '../../figures/history.ts';
import { SECOND_CLASSES } from '../../figures/seconds.ts';
import { InputError } from '../../gnss/input-error.ts';
import { formatGpsAsUtc, toUtc, utcDayOf } from '../../gnss/leap-seconds.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { rounded } from '../../gnss/statistics.ts';
import { HOUR_S, later, MINUTE_S } from '../../gnss/time.ts';
import { SERVICE_NAMES } from '../../standards/services.ts';
import { drawnSpan, gridFor, readHistories } from '../../store/history.ts';
import type { Queries } from '../../store/queries.ts';
import { extentOf } from '../../store/samples.ts';
import { leapSecondsOf } from '../../store/station.ts';
import { readStrip } from '../../store/strip.ts';
import type { HistoryAnswer, StripAnswer } from '../api.ts';
import { countIn, windowIn } from './parameters.ts';

const MOST_DAYS = 366;
export const POINTS = { usual: 600, most: 2_000 } as const;
const STRIP_STEP_S = 5 * MINUTE_S;
const NO_HISTORY: History = { bucketS: 1, buckets: [], scatter: [] };

export async function history(queries: Queries, parameters: URLSearchParams): Promise<HistoryAnswer> {
  const service = SERVICE_NAMES.find((name) => name === (parameters.get('service') ?? 'gps-l1'));
  if (!service) throw new InputError(`"service" must be one of ${SERVICE_NAMES.join(', ')}.`);
  const points = countIn(parameters, 'points', POINTS.usual, POINTS.most);
  const window = windowIn(parameters, queries, HOUR_S, MOST_DAYS);
  const span = drawnSpan(queries, window);
  const leaps = leapSecondsOf(queries);
  const grid = span && gridFor(queries, span, points);
  const { bucketS, buckets, scatter } =
    (grid && (await readHistories(queries, grid, service))[service]) ?? NO_HISTORY;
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
  const bySatellite = <Columns>(
    kind: 'rangeErrorsM' | 'localRangeErrorsM' | 'cn0',
    columnsOf: (name: Satellite) => Columns,
  ): Partial<Record<Satellite, Columns>> => {
    const names = new Set(buckets.flatMap((bucket) => Object.keys(bucket[kind]) as Satellite[]));
    return Object.fromEntries([...names].sort().map((name) => [name, columnsOf(name)]));
  };
  return {
    service,
    from: span && formatGpsAsUtc(span.start, leaps),
    to: span && formatGpsAsUtc(span.end, leaps),
    step: bucketS,
    time: buckets.map(({ start }, index) => toUtc(grid && index === 0 ? grid.origin : start, leaps)),
    horizontalMax: buckets.map(({ horizontalMaxM }) => horizontalMaxM),
    ...{
      eastMin: east.min,
      eastMax: east.max,
      northMin: north.min,
      northMax: north.max,
      upMin: up.min,
      upMax: up.max,
    },
    satellites: bySatellite('rangeErrorsM', (name) => columns(({ rangeErrorsM }) => rangeErrorsM[name])),
    local: buckets.map(({ localS }) => localS),
    localSatellites: bySatellite('localRangeErrorsM', (name) =>
      columns((one) => one.localRangeErrorsM[name]),
    ),
    seconds: Object.fromEntries(
      SECOND_CLASSES.map((name) => [name, buckets.map(({ seconds }) => seconds[name])]),
    ) as HistoryAnswer['seconds'],
    cn0: bySatellite('cn0', (name) => {
      const powers = buckets.map(({ cn0 }) => cn0[name]);
      return {
        min: powers.map((power) => power?.leastDbHz ?? null),
        mean: powers.map((power) => (power ? rounded(power.sum / power.seconds, 2) : null)),
        max: powers.map((power) => power?.mostDbHz ?? null),
      };
    }),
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
