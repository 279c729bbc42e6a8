import { type EventReport, reportEvent } from '../../figures/event.ts';
import type { NoticeBoard } from '../../figures/notices/board.ts';
import type { Report } from '../../figures/report.ts';
import type { Span } from '../../figures/seconds.ts';
import { utcDayOf } from '../../gnss/leap-seconds.ts';
import { DAY_S, later } from '../../gnss/time.ts';
import { toCsv } from '../../render/kit/csv.ts';
import { reportData } from '../../render/report/data.ts';
import { reportDocument } from '../../render/report/document.ts';
import { wholeExtent } from '../../store/days.ts';
import { eventsIn } from '../../store/events.ts';
import { readPlotted } from '../../store/history.ts';
import { presentOf } from '../../store/present.ts';
import type { Queries } from '../../store/queries.ts';
import { queryReport } from '../../store/report.ts';
import { leapSecondsOf } from '../../store/station.ts';
import type { Answer } from '../answer.ts';
import type { DayAnswer } from '../api.ts';
import { eventFilterIn } from './event-filter.ts';
import { chosenIn, countIn, windowIn } from './parameters.ts';

export const DAYS = { usual: 31, most: 366 } as const;
export const EVENTS = { usual: 100, most: 1_000 } as const;

const windowFor = (queries: Queries, parameters: URLSearchParams): Span =>
  windowIn(parameters, queries, DAYS.usual * DAY_S, DAYS.most);

/** The operators' notices as they now stand. */
export type Notices = () => Promise<NoticeBoard>;

export const report = async (
  queries: Queries,
  parameters: URLSearchParams,
  notices?: Notices,
): Promise<Report> =>
  queryReport(queries, windowFor(queries, parameters), {
    mostEvents: EVENTS.most,
    now: chosenIn(parameters, queries).now,
    notices: await notices?.(),
  });

/** A station that is never asked for a page never loads what draws one. */
async function pageOf(result: Report, queries: Queries, window: Span): Promise<string> {
  const document = reportDocument(result, await readPlotted(queries, window));
  return (await import('../../render/kit/html.ts')).toHtml(document);
}

export async function download(
  queries: Queries,
  parameters: URLSearchParams,
  kind: 'html' | 'csv',
  notices?: Notices,
): Promise<Answer> {
  const result = await report(queries, parameters, notices);
  const body =
    kind === 'csv'
      ? toCsv(reportData(result))
      : await pageOf(result, queries, windowFor(queries, parameters));
  const headers = {
    'Content-Disposition': `attachment; filename="sismon-${result.days[0]?.day ?? 'empty'}.${kind}"`,
    'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'",
  };
  return { status: 200, type: `text/${kind}`, body, headers };
}

/** The days that have a summary, newest first. A monitor makes each just after its midnight. */
export async function days(queries: Queries, parameters: URLSearchParams): Promise<DayAnswer[]> {
  const count = countIn(parameters, 'count', DAYS.usual, DAYS.most);
  const last = queries.one<{ second: Span['end'] | null }>(
    'SELECT max(second) AS second FROM days WHERE first_second < ?',
    presentOf(queries).end,
  )?.second;
  if (!last || !wholeExtent(queries)) return [];
  const leaps = leapSecondsOf(queries);
  const window = {
    start: utcDayOf(later(last, (1.5 - count) * DAY_S), leaps).start,
    end: utcDayOf(last, leaps).end,
  };
  return (await queryReport(queries, window, { mostEvents: 1 })).days
    .toReversed()
    .map(({ day, services, verdicts }) => ({
      day,
      services: Object.fromEntries(
        Object.entries(services).map(([name, { excludingLocal }]) => {
          const { coverage, availability, reliability, bestFour } = excludingLocal;
          return [
            name,
            {
              coverage,
              availability,
              reliability,
              horizontal95: bestFour.horizontal95,
              vertical95: bestFour.vertical95,
            },
          ];
        }),
      ),
      verdicts,
    }));
}

/** The latest, oldest first. */
export function events(queries: Queries, parameters: URLSearchParams): EventReport[] {
  const leaps = leapSecondsOf(queries);
  const chosen = chosenIn(parameters, queries);
  const limit = countIn(parameters, 'limit', EVENTS.usual, EVENTS.most);
  const window = chosen.now === undefined ? presentOf(queries) : chosen.window;
  return eventsIn(queries, window, limit, eventFilterIn(parameters)).map((event) =>
    reportEvent(event, leaps),
  );
}
