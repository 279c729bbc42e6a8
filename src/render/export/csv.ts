import type { MonitorEvent } from '../../figures/event.ts';
import type { PositionError, Sample } from '../../figures/sample.ts';
import { formatGpsAsUtc, type LeapSeconds } from '../../gnss/leap-seconds.ts';
import { csvLine } from '../kit/csv.ts';

// Stored rows a line at a time, since a period's would not fit in memory.

const ERROR_COLUMNS = ['east_m', 'north_m', 'up_m', 'pdop'];

const errorCells = (error: PositionError | null): (string | undefined)[] =>
  [error?.eastM, error?.northM, error?.upM, error?.pdop].map((value) => value?.toFixed(3));

export const SECONDS_HEADING: string = csvLine([
  ...['time', 'service', 'duration_s', 'class', 'local'],
  ...ERROR_COLUMNS,
  ...ERROR_COLUMNS.map((name) => `all_${name}`),
  ...['clock_m', 'best_four'],
]);

export const secondLine = (time: string, sample: Sample): string =>
  csvLine([
    ...[time, sample.service, sample.durationS, sample.class, Number(sample.local)],
    ...errorCells(sample.bestFour),
    ...errorCells(sample.allInView),
    ...[sample.clockM?.toFixed(3), sample.bestFour?.satellites.join(' ')],
  ]);

export const EVENTS_HEADING: string = csvLine([
  'time',
  'end',
  'kind',
  'service',
  'satellite',
  'cause',
  'size_m',
  'limit_m',
  'message',
  'evidence',
]);

export const eventLine = (event: MonitorEvent, leaps: LeapSeconds): string =>
  csvLine([
    ...[event.start, event.end].map((time) => (time === null ? null : formatGpsAsUtc(time, leaps))),
    ...[event.kind, event.service, event.satellite, event.cause],
    ...[event.sizeM?.toFixed(3), event.limitM?.toFixed(3), event.message, event.evidence?.join(' ')],
  ]);
