import type { DayReport } from '../../figures/report.ts';
import { assessedS } from '../../figures/verdicts/evidence.ts';
import type { Verdict } from '../../figures/verdicts/verdict.ts';
import { quantity } from '../kit/quantity.ts';
import { type Row, table } from '../kit/terminal.ts';

/** Reasons repeat, so each is a numbered footnote. */
export function verdictTable(title: string, verdicts: readonly Verdict[]): string {
  const sentencesOf = ({ reason }: Verdict): string[] => reason?.split(/(?<=\.) (?=[A-Z])/) ?? [];
  const notes = [...new Set(verdicts.flatMap(sentencesOf))];
  const rows = verdicts.map((one): Row => {
    const marks = sentencesOf(one).map((sentence) => `[${notes.indexOf(sentence) + 1}]`);
    return [
      one.standard,
      one.service,
      one.requirement,
      quantity(one.value, one.unit),
      quantity(one.limit, one.unit),
      one.verdict,
      marks.join(''),
    ];
  });
  const heading = ['standard', 'service', 'requirement', 'value', 'limit', 'verdict'];
  return [
    title,
    table([heading, ...rows], [0, 1, 2, 5, 6]),
    ...notes.map((note, index) => `[${index + 1}] ${note}`),
  ].join('\n');
}

/** A line for each day, and in full the verdicts of the last day among those with the most data. */
export function* verdictSections(days: readonly DayReport[], services: readonly string[]): Generator<string> {
  const shown = days
    .map((day) => ({
      name: day.day,
      verdicts: day.verdicts.filter(({ service }) => services.includes(service)),
      dataS: Math.max(0, ...Object.values(day.services).map(({ seconds }) => assessedS(seconds))),
    }))
    .filter(({ verdicts }) => verdicts.length > 0);
  if (shown.length > 1) {
    const rows = shown.map(({ name, verdicts }): Row => {
      const having = (verdict: Verdict['verdict']): Verdict[] =>
        verdicts.filter((one) => one.verdict === verdict);
      const failed = having('fail').map(({ service, requirement }) => `${service} ${requirement}`);
      return [
        name,
        String(having('pass').length),
        String(having('inconclusive').length),
        String(failed.length),
        failed.join(', '),
      ];
    });
    yield table([['Day', 'pass', 'inconclusive', 'fail'], ...rows], [0, 4]);
  }
  const mostS = Math.max(...shown.map(({ dataS }) => dataS));
  const fullest = shown.findLast(({ dataS }) => dataS >= 0.9 * mostS);
  if (fullest) yield verdictTable(`Verdicts for ${fullest.name}`, fullest.verdicts);
}
