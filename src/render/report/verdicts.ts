import type { DayReport } from '../../figures/report.ts';
import { assessedS } from '../../figures/verdicts/evidence.ts';
import type { Verdict } from '../../figures/verdicts/verdict.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { ServiceName } from '../../standards/services.ts';
import { type Blocks, only, paragraph, section } from '../kit/document.ts';
import { type Column, name, number, table, text } from '../kit/table.ts';
import { labelOf, standardOf, VERDICT_COLUMNS, verdictTable } from '../shared/verdicts.ts';

const OUTCOMES = ['pass', 'fail', 'inconclusive'] as const;
const MOST_FAILURES = 200;

interface Judged {
  readonly verdicts: readonly Verdict[];
}

interface Day extends Judged {
  readonly day: string;
  readonly dataS: number;
}

const having = ({ verdicts }: Judged, outcome: Verdict['verdict']): Verdict[] =>
  verdicts.filter(({ verdict }) => verdict === outcome);

const COUNT_COLUMNS = OUTCOMES.map(
  (outcome): Column<Judged> => number(outcome, (one) => having(one, outcome).length),
);

const countsOf = (judged: Judged): string =>
  OUTCOMES.map((outcome) => `${having(judged, outcome).length} ${outcome}`).join(', ');

/** Every failure, one day in full, and a count of all days, so that a year takes a few pages. */
export function verdictSection(allDays: readonly DayReport[], services: readonly ServiceName[]): Blocks {
  const days = allDays.map(
    ({ day, verdicts, services: reports }): Day => ({
      day,
      verdicts: verdicts.filter(({ service }) => services.includes(service)),
      dataS: Math.max(0, ...Object.values(reports).map(({ seconds }) => assessedS(seconds))),
    }),
  );
  const judged = days.filter(({ verdicts }) => verdicts.length > 0);
  const all = judged.flatMap(({ verdicts }) => verdicts);
  const mostS = Math.max(...judged.map(({ dataS }) => dataS));
  const fullest = judged.findLast(({ dataS }) => dataS >= 0.9 * mostS);
  if (!fullest) return section('Verdicts', paragraph('No standard applies to this data.'));

  const unjudged = services.filter((one) => !all.some(({ service }) => service === one));
  return [
    days.length > 1 &&
      section(
        'Verdicts by day',
        paragraph(
          `Over the ${days.length} UTC days that the period touches: ${countsOf({ verdicts: all })}.`,
        ),
        only('terminal', () => dayTable(judged)),
        only('page', () => [
          failures(judged),
          judged.filter(({ dataS }) => dataS >= 0.01 * mostS).length > 1 && tally(all),
        ]),
      ),
    section(
      `Verdicts for ${fullest.day}`,
      paragraph(
        `${countsOf(fullest)}. Verdicts exclude local causes.`,
        unjudged.length > 0 && `No limits are set for ${unjudged.join(', ')}.`,
      ),
      verdictTable(fullest.verdicts),
    ),
  ];
}

const dayTable = (days: readonly Day[]): Blocks =>
  table(days, [
    name('Day', ({ day }) => day),
    ...COUNT_COLUMNS,
    text('Failed', (day) =>
      having(day, 'fail')
        .map(({ service, requirement }) => `${service} ${requirement}`)
        .join(', '),
    ),
  ]);

function failures(days: readonly Day[]): Blocks {
  const rows = days.flatMap((one) => having(one, 'fail').map((verdict) => ({ ...verdict, day: one.day })));
  return section(
    rows.length > MOST_FAILURES
      ? `The last ${MOST_FAILURES} of ${rows.length} failures (the CSV has all)`
      : 'Failures',
    table(rows.slice(-MOST_FAILURES), [
      name('Day', ({ day }) => day),
      text('Standard', standardOf),
      ...VERDICT_COLUMNS,
    ]),
  );
}

function tally(all: readonly Verdict[]): Blocks {
  const rows = new Map<string, { first: Verdict; verdicts: Verdict[] }>();
  for (const one of all)
    entryOf(rows, `${standardOf(one)} ${one.requirement}`, () => ({
      first: one,
      verdicts: [],
    })).verdicts.push(one);
  return section(
    'Days with each verdict',
    table(
      [...rows.values()],
      [
        text('Standard', ({ first }) => standardOf(first)),
        text('Requirement', ({ first }) => labelOf(first)),
        ...COUNT_COLUMNS,
      ],
    ),
  );
}
