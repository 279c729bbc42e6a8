import type { Queries } from '../../store/queries.ts';
import { type Answer, json, type Route, refusal } from '../answer.ts';
import { history, strip } from './history.ts';
import { days, download, events, type Notices, report } from './reports.ts';

const READERS = { running: 2, waiting: 16 } as const;

export const health = (reason: string | null): Answer =>
  json({ ok: reason === null, reason }, reason === null ? 200 : 503);

/** Stored history is slow to read, so only a few requests run, a few more wait, and a crowd is turned away. */
export function fewAtOnce(): (route: Route) => Route {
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
  return (route) => async (parameters, left) => {
    if (waiting.length >= READERS.waiting)
      return refusal(429, 'Other reports are being read. Try again shortly.');
    if (running < READERS.running) running++;
    else await turn(left);
    try {
      return await route(parameters, left);
    } finally {
      const next = waiting.shift();
      if (next) next();
      else running--;
    }
  };
}

export function storeRoutes(queries: Queries, notices?: Notices): [string, Route][] {
  const inTurn = fewAtOnce();
  const reading = (read: (queries: Queries, parameters: URLSearchParams) => unknown): Route =>
    inTurn(async (parameters, left) => json(await read(queries.until(left), parameters)));
  return [
    ['/api/report', reading((reader, parameters) => report(reader, parameters, notices))],
    [
      '/api/report.html',
      inTurn((parameters, left) => download(queries.until(left), parameters, 'html', notices)),
    ],
    [
      '/api/report.csv',
      inTurn((parameters, left) => download(queries.until(left), parameters, 'csv', notices)),
    ],
    ['/api/days', reading(days)],
    ['/api/events', reading(events)],
    ['/api/history', reading(history)],
    ['/api/strip', reading(strip)],
  ];
}
