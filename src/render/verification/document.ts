import type { Plotted } from '../../figures/history.ts';
import type { Differences, Spread } from '../../figures/relative/differences.ts';
import type { Report } from '../../figures/report.ts';
import { relativeTable } from '../comparison/document.ts';
import { type Blocks, type Document, type Fact, list, prose, section } from '../kit/document.ts';
import { fixed, percent, readableTime } from '../kit/numbers.ts';
import { name, number, table, text } from '../kit/table.ts';
import { accuracySection } from '../report/accuracy.ts';
import { classSection } from '../report/classes.ts';
import { eventSection } from '../report/events.ts';
import { namedServices } from '../report/figures.ts';
import { satelliteSection } from '../report/satellites.ts';
import type { Check } from './table.ts';

interface Run {
  readonly scenario: string;
  readonly checks: readonly Check[];
  readonly startedAt: string;
  readonly properties: Readonly<Record<string, string>>;
  readonly reference?: Differences;
}

/** One run of `verify`: the expectations first, and then what the monitor saw. */
export function runDocument(run: Run, report: Report, plotted: Plotted | null): Document {
  const { scenario, checks, startedAt, properties, reference } = run;
  const missed = checks.filter(({ passed }) => !passed).length;
  const services = namedServices(report).filter(([, one]) => one.samples > 0);
  const facts = Object.entries(properties).map(
    ([key, value]): Fact => [
      key.replace(/^./, (letter) => letter.toUpperCase()),
      key === 'from' || key === 'to' ? `${readableTime(value)} UTC` : value,
    ],
  );
  return {
    title: `${missed > 0 ? 'Failed' : 'Passed'}: ${scenario}`,
    facts: [['Run on', `${readableTime(startedAt.replace(/\.\d+/, ''))} UTC`], ...facts],
    body: [
      section(
        'Expectations',
        prose('lead', missed > 0 ? `${missed} of ${checks.length} not met.` : 'Every expectation was met.'),
        table(checks, [
          { heading: 'Result', kind: 'verdict', of: ({ passed }) => (passed ? 'pass' : 'fail') },
          text('Expected', (check) => check.expected),
          text('Observed', (check) => check.observed),
        ]),
      ),
      reference && differenceSection(reference),
      eventSection(report.events),
      report.from && [classSection(services, plotted, null), accuracySection(services, plotted)],
      satelliteSection(services, report),
      section('Notes', list(...report.notes)),
    ],
  };
}

function differenceSection({ fix, services }: Differences): Blocks {
  const each = Object.entries(services);
  const spreads = each.flatMap(([service, { range, cn0, tracked }]) => {
    const rows: (Spread & { what: string; share?: number | null })[] = [
      { what: 'range, m', ...range },
      { what: 'C/N₀, dB', ...cn0 },
      { what: 'satellites tracked', ...tracked },
    ];
    return rows.filter(({ seconds }) => seconds > 0).map((row) => ({ service, ...row }));
  });
  const positions = { receiver: fix, ...Object.fromEntries(each.map(([key, one]) => [key, one.bestFour])) };
  return section(
    'Under test less reference',
    relativeTable('position', positions),
    table(spreads, [
      name('service', (row) => row.service),
      name('difference', (row) => row.what),
      number('seconds', (row) => row.seconds),
      number('mean', (row) => row.mean, fixed),
      number('RMS', (row) => row.rms, fixed),
      number('95%', (row) => row.p95, fixed),
      number('max', (row) => row.max, fixed),
      number('also tracked', (row) => row.share, percent),
    ]),
  );
}
