import { SERVICE_NAMES } from '../../standards/services.ts';
import type { Queries } from '../../store/queries.ts';
import { json, type Route, refusal } from '../answer.ts';
import type { HealthAnswer } from '../api.ts';
import { count, type DeclaredRoute, oneOf, PERIOD, route } from '../route.ts';
import { EVENT_FILTER } from './event-filter.ts';
import { evidenceRoutes } from './evidence.ts';
import { history, POINTS, strip } from './history.ts';
import { DAYS, days, download, EVENTS, events, type Notices, report } from './reports.ts';

const READERS = { running: 2, waiting: 16 } as const;

/** `trouble` tells why all is not well. */
export const healthRoute = (trouble: () => string | null): DeclaredRoute =>
  route(
    '/healthz',
    { summary: 'Whether data is fresh and being stored.', statuses: { 503: 'It is not.' } },
    () => {
      const reason = trouble();
      return json<HealthAnswer>({ ok: reason === null, reason }, reason === null ? 200 : 503);
    },
  );

/** Stored history is slow to read, so only a few requests run, a few more wait, and a crowd is turned away. */
export function fewAtOnce(): <Value>(handler: Route<Value>) => Route<Value> {
  const waiting: (() => void)[] = [];
  let running = 0;
  const turn = (left?: AbortSignal): Promise<void> =>
    new Promise((resolve, reject) => {
      waiting.push(resolve);
      left?.addEventListener('abort', () => {
        if (waiting.includes(resolve)) waiting.splice(waiting.indexOf(resolve), 1);
        reject(left.reason);
      });
    });
  return (handler) => async (parameters, left) => {
    if (waiting.length >= READERS.waiting)
      return refusal(429, 'Other reports are being read. Try again shortly.');
    if (running < READERS.running) running++;
    else await turn(left);
    try {
      return await handler(parameters, left);
    } finally {
      const next = waiting.shift();
      if (next) next();
      else running--;
    }
  };
}

export function storeRoutes(queries: Queries, notices?: Notices): DeclaredRoute[] {
  const inTurn = fewAtOnce();
  const reading = <Value>(
    read: (queries: Queries, parameters: URLSearchParams) => Value | Promise<Value>,
  ): Route<Value> => inTurn(async (parameters, left) => json(await read(queries.until(left), parameters)));
  return [
    route(
      '/api/report',
      { summary: 'The report of a period.', parameters: PERIOD },
      reading((reader, parameters) => report(reader, parameters, notices)),
    ),
    route(
      '/api/report.html',
      { summary: 'The report as a page.', parameters: PERIOD, media: ['text/html'] },
      inTurn((parameters, left) => download(queries.until(left), parameters, 'html', notices)),
    ),
    route(
      '/api/report.csv',
      { summary: 'The report as a table.', parameters: PERIOD, media: ['text/csv'] },
      inTurn((parameters, left) => download(queries.until(left), parameters, 'csv', notices)),
    ),
    route(
      '/api/days',
      { summary: 'Finished days, newest first.', parameters: { count: count('How many days.', DAYS) } },
      reading(days),
    ),
    route(
      '/api/events',
      {
        summary: 'The latest events, oldest first.',
        parameters: { ...PERIOD, ...EVENT_FILTER, limit: count('How many events.', EVENTS) },
      },
      reading(events),
    ),
    route(
      '/api/history',
      {
        summary: 'Errors of position and range in buckets, as columns.',
        parameters: {
          ...PERIOD,
          service: oneOf('By default gps-l1.', SERVICE_NAMES),
          points: count('The most buckets.', POINTS),
        },
      },
      reading(history),
    ),
    route('/api/strip', { summary: "One day's seconds by class.", parameters: PERIOD }, reading(strip)),
    ...evidenceRoutes(reading),
  ];
}
