import type { Report } from '../../figures/report.ts';
import type { PeriodVerdict, Unmeasurable } from '../../figures/verdicts/period.ts';
import { entryOf } from '../../gnss/maps.ts';
import { DAY_S } from '../../gnss/time.ts';
import type { ServiceName } from '../../standards/services.ts';
import { type Blocks, only, paragraph, prose, section, sentencesOf } from '../kit/document.ts';
import { listed, quantity, share } from '../kit/numbers.ts';
import { name, number, table, text } from '../kit/table.ts';
import { wrapped } from '../kit/terminal.ts';
import { inWords, serviceTitle } from '../shared/names.ts';
import { boundText, standardOf, VERDICT_COLUMNS } from '../shared/verdicts.ts';
import { onDay, wholeDays } from './period.ts';

function grouped<Row>(rows: readonly Row[], keyOf: (row: Row) => string): [string, Row[]][] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) entryOf(groups, keyOf(row), () => []).push(row);
  return [...groups];
}

const worstDayText = ({ worstDay, averagingDays, unit }: PeriodVerdict): string | undefined =>
  worstDay && !(unit === 'ratio' && worstDay.value === 1)
    ? `${worstDay.day}${averagingDays > 1 ? ` (${quantity(worstDay.value, unit)})` : ''}`
    : undefined;

/** The share of the period with data, or of the averaging time where that is the longer. */
function dataOf(verdict: PeriodVerdict, report: Report): number {
  const periodS = (Date.parse(report.to ?? '') - Date.parse(report.from ?? '')) / 1000;
  if (verdict.averagingDays * DAY_S <= periodS) return verdict.completeness;
  const days = wholeDays(report);
  const shown = days.find(({ day }) => day === verdict.until) ?? days.at(-1);
  return onDay(verdict, shown)?.completeness ?? verdict.completeness;
}

const BASES: Record<PeriodVerdict['basis'], string> = {
  station: '',
  corrections: 'It is measured with corrections, for the whole Earth.',
  'precise-orbits': 'It is measured with precise orbits, for the whole Earth.',
  notices: "It rests on the operator's notices.",
};

function remarksOf({ reason, basis, counts }: PeriodVerdict): string[] {
  const all = counts.pass + counts.fail + counts.inconclusive;
  return [
    ...sentencesOf(inWords(reason ?? '')),
    counts.fail > 0 && all > 1 ? `It was not met in ${counts.fail} of ${all} spans.` : '',
    BASES[basis],
  ].filter(Boolean);
}

/** Many limits share a reason, so each is given once, under the table. */
function standardTable(verdicts: readonly PeriodVerdict[], report: Report): Blocks {
  const hasDays = wholeDays(report).length > 1;
  const remarks = [...new Set(verdicts.flatMap(remarksOf))];
  const marksOf = (one: PeriodVerdict): string =>
    remarksOf(one)
      .map((remark) => remarks.indexOf(remark) + 1)
      .sort((a, b) => a - b)
      .join(', ');
  const { document, edition } = verdicts[0]?.source ?? {};
  const rows = table(verdicts, [
    text('Requirement', (one) => one.title),
    { heading: 'Verdict', kind: 'verdict', of: (one) => one.verdict },
    number('Value', ({ value, unit }) => quantity(value, unit)),
    number('Limit', boundText),
    number('Span', ({ averagingDays }) => `${averagingDays} d`),
    number('Data', (one) => dataOf(one, report), share),
    text('Worst day', (one) =>
      hasDays
        ? worstDayText(one)
            ?.replaceAll('-', '\u2011')
            .replace(/ (?!\()/g, '\u00a0')
        : '',
    ),
    name('Source', ({ source }) => source.table?.replace(/^annex (\w+), section /, 'annex $1, ')),
    name('Notes', marksOf),
  ]);
  return [
    prose('aside', `${[document, edition].filter(Boolean).join(', ')}.`),
    { ...rows, isProse: true },
    prose('aside', ...remarks.map((remark, at) => `(${at + 1})\u00a0${remark}`)),
  ];
}

function unmeasurableSection(all: readonly Unmeasurable[]): Blocks {
  const rows = grouped(all, (one) => one.reason).map(([reason, some]) => ({
    why: inWords(reason),
    what: grouped(some, (one) => one.title)
      .map(
        ([title, same]) =>
          `${title} (${[...new Set(same.map(({ service }) => serviceTitle(service)))].join(', ')})`,
      )
      .join('; '),
  }));
  return section(
    'What this station cannot measure',
    rows.length > 0 && [
      only('page', () => ({
        ...table(rows, [text('Requirement', (one) => one.what), text('Why', (one) => one.why)]),
        isProse: true,
      })),
      only('terminal', () =>
        paragraph(...rows.flatMap(({ what, why }) => wrapped(`- ${what}. ${why}`, '  '))),
      ),
    ],
  );
}

export function verdictSection(report: Report, services: readonly ServiceName[]): Blocks {
  const isShown = ({ service }: { service: ServiceName }): boolean => services.includes(service);
  const [verdicts, unmeasurable] = [report.verdicts.filter(isShown), report.unmeasurable.filter(isShown)];
  const hasDays = wholeDays(report).length > 1;
  const unjudged = services.filter(
    (one) => one !== 'receiver' && !verdicts.some(({ service }) => service === one),
  );
  return section(
    'Verdicts',
    verdicts.length === 0
      ? paragraph('No standard applies to this data.')
      : prose(
          'aside',
          'Each limit is held against its own averaging time, its span, without the seconds that had a local cause.',
          'Data is the share of the period that was measured, or of the span where it is longer.',
          hasDays && 'The value is that of the worst span in the period.',
          report.days.some(({ isSliver }) => isSliver) &&
            'Spans are UTC days, so the few seconds by which a day of GPS time starts earlier are left out.',
          unjudged.length > 0 && `No limits are set for ${listed(unjudged.map(serviceTitle))}.`,
        ),
    only('page', () =>
      grouped(verdicts, standardOf).map(([title, some]) => section(title, standardTable(some, report))),
    ),
    only('terminal', () =>
      table(verdicts, [
        ...VERDICT_COLUMNS.slice(0, -2),
        number('Days', (one) => one.averagingDays),
        number('Data', (one) => dataOf(one, report), share),
        name('Worst day', (one) => (hasDays ? one.worstDay?.day : '')),
        ...VERDICT_COLUMNS.slice(-2),
      ]),
    ),
    unmeasurableSection(unmeasurable),
  );
}
