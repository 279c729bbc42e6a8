import type { DayReport } from '../../figures/report.ts';
import { assessedS } from '../../figures/verdicts/evidence.ts';
import type { Verdict } from '../../figures/verdicts/verdict.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { RequirementName } from '../../standards/limits.ts';
import type { ServiceName } from '../../standards/services.ts';
import { type Content, type Html, html } from '../kit/html.ts';
import { table, whole } from '../kit/page.ts';
import { quantity } from '../kit/quantity.ts';
import { REQUIREMENT_LABELS } from './figures.ts';

const OUTCOMES = ['pass', 'fail', 'inconclusive'] as const;
const SIGNS = { pass: '✓', fail: '✗', inconclusive: '?' };
const MOST_FAILURES = 200;

const labelOf = ({ requirement }: Verdict): string =>
  REQUIREMENT_LABELS[requirement as RequirementName] ?? requirement;

const countOf = (verdicts: readonly Verdict[], outcome: Verdict['verdict']): number =>
  verdicts.filter(({ verdict }) => verdict === outcome).length;

const HEADING = ['Requirement', 'Value', 'Limit', 'Verdict', 'Reason'];

const cellsOf = (one: Verdict): Content[] => [
  whole(labelOf(one)),
  quantity(one.value, one.unit),
  one.limit === null ? '-' : `${one.unit === 'ratio' ? '≥' : '≤'} ${quantity(one.limit, one.unit)}`,
  html`<span class="whole ${one.verdict}">${SIGNS[one.verdict]} ${one.verdict}</span>`,
  one.reason,
];

function grouped(verdicts: readonly Verdict[], keyOf: (verdict: Verdict) => string): [string, Verdict[]][] {
  const groups = new Map<string, Verdict[]>();
  for (const verdict of verdicts) entryOf(groups, keyOf(verdict), () => []).push(verdict);
  return [...groups];
}

const standardOf = ({ service, standard }: Verdict): string => `${service} against ${standard}`;

/** Every failure, one day in full, and a count of all days, so that a year takes a few pages. */
export function verdictSection(allDays: readonly DayReport[], services: readonly ServiceName[]): Html {
  const days = allDays.map(({ day, verdicts, services: reports }) => ({
    day,
    verdicts: verdicts.filter(({ service }) => services.includes(service)),
    dataS: Math.max(0, ...Object.values(reports).map(({ seconds }) => assessedS(seconds))),
  }));
  const all = days.flatMap(({ verdicts }) => verdicts);
  const mostS = Math.max(...days.map(({ dataS }) => dataS));
  const fullest = days.findLast(({ dataS }) => dataS >= 0.9 * mostS);
  if (!fullest || all.length === 0) return html`<h2>Verdicts</h2><p>No standard applies to this data.</p>`;

  const counts = (verdicts: readonly Verdict[]): string =>
    OUTCOMES.map((outcome) => `${countOf(verdicts, outcome)} ${outcome}`).join(', ');
  const unjudged = services.filter((name) => !all.some(({ service }) => service === name));
  const isSeveral = days.length > 1;
  return html`<h2>Verdicts</h2>
<p><b>${fullest.day}: ${counts(fullest.verdicts)}.</b>
${isSeveral && `That is the last of the days with the most data. Over the ${days.length} UTC days that the period touches: ${counts(all)}.`}
Verdicts exclude local causes. ${unjudged.length > 0 && `No limits are set for ${unjudged.join(', ')}.`}</p>
${isSeveral && failures(days)}
${grouped(fullest.verdicts, standardOf).map(
  ([title, verdicts]) =>
    html`<h3>${title}, ${fullest.day}</h3>${table(HEADING, verdicts.map(cellsOf), [0, 3, 4])}`,
)}
${days.filter(({ dataS }) => dataS >= 0.01 * mostS).length > 1 && tally(all)}`;
}

function failures(days: readonly Pick<DayReport, 'day' | 'verdicts'>[]): Content {
  const rows = days.flatMap(({ day, verdicts }) =>
    verdicts
      .filter(({ verdict }) => verdict === 'fail')
      .map((one) => [whole(day), standardOf(one), ...cellsOf(one)]),
  );
  if (rows.length === 0) return null;
  const title =
    rows.length > MOST_FAILURES
      ? `The last ${MOST_FAILURES} of ${rows.length} failures (the CSV has all)`
      : 'Failures';
  return html`<h3>${title}</h3>${table(['Day', 'Standard', ...HEADING], rows.slice(-MOST_FAILURES), [0, 1, 2, 5, 6])}`;
}

function tally(all: readonly Verdict[]): Html {
  const rows = grouped(all, standardOf).flatMap(([standard, verdicts]) =>
    grouped(verdicts, labelOf).map(([label, days]) => [
      standard,
      label,
      ...OUTCOMES.map((one) => countOf(days, one)),
    ]),
  );
  return html`<h3>Days with each verdict</h3>${table(['Standard', 'Requirement', ...OUTCOMES], rows, [0, 1])}`;
}
