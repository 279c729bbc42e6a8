import type { Report, SiteReport } from '../../figures/report.ts';
import { SECOND_CLASSES } from '../../figures/seconds.ts';
import type { ServiceReport } from '../../figures/service-report.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { toGeodetic } from '../../gnss/geodesy.ts';
import { SYSTEM_NAMES, SYSTEMS } from '../../gnss/satellite.ts';
import { fixed, percent, printable, type Row, table } from '../kit/terminal.ts';

import { verdictSections } from '../verdicts/table.ts';

const SHOWN_EVENTS = 30;

/** Nobody reads more than this by eye, and indenting doubles the size. */
const INDENTED_DAYS = 31;

type Line = readonly [label: string, cell: (service: ServiceReport) => string];

const pair = (a: number | null, b: number | null): string => `${fixed(a)} / ${fixed(b)}`;

const LINES: readonly Line[] = [
  ['Samples', ({ samples }) => String(samples)],
  ...SECOND_CLASSES.map((name): Line => [`Seconds ${name}`, ({ seconds }) => String(seconds[name])]),
  ['Coverage', ({ coverage }) => percent(coverage)],
  ['Availability', ({ availability }) => percent(availability)],
  ['Reliability', ({ reliability }) => percent(reliability)],
  ['  without local causes', ({ excludingLocal }) => percent(excludingLocal.reliability)],
  ['Horizontal / vertical, m', () => ''],
  ['  best four, 95%', ({ bestFour }) => pair(bestFour.horizontal95, bestFour.vertical95)],
  ['  best four, 99.99%', ({ bestFour }) => pair(bestFour.horizontal9999, bestFour.vertical9999)],
  ['  all in view, 95%', ({ allInView }) => pair(allInView.horizontal95, allInView.vertical95)],
  ['  repeatable, 95%', ({ repeatable }) => pair(repeatable.horizontal95, repeatable.vertical95)],
  ['Mean / correlation with error', () => ''],
  ['  PDOP', ({ pdop }) => pair(pdop.mean, pdop.correlation)],
  ['  WPDOP', ({ wpdop }) => pair(wpdop.mean, wpdop.correlation)],
];

export function printReport(report: Report, { json }: { json?: boolean }): void {
  const text = json
    ? JSON.stringify(report, null, report.days.length > INDENTED_DAYS ? 0 : 2)
    : [...sections(report)].join('\n\n');
  process.stdout.write(`${text}\n`);
}

function* sections({
  station,
  site,
  from,
  to,
  services,
  days,
  jumps,
  events,
  notes,
}: Report): Generator<string> {
  const heading: Row[] = [['Period', from ? `${from} to ${to}` : 'no samples']];
  if (station !== null) heading.unshift(['Station', printable(station)]);
  if (site) heading.push(['Site', describeSite(site)]);
  yield table(heading, [0, 1]);

  // A receiver that does not track a system would fill a column with dashes.
  const heard = Object.entries(services).filter(
    ([, one]) => one.availability !== null || Object.keys(one.ionosphere).length > 0,
  );
  const columns = heard.length > 0 ? heard : Object.entries(services);
  if (from) {
    const lines = LINES.map(([label, cell]) => [label, ...columns.map(([, service]) => cell(service))]);
    yield table([['', ...columns.map(([name]) => name)], ...lines]);
  }
  for (const [name, { satellites }] of columns) {
    const rows = Object.entries(satellites).flatMap(([satellite, one]): Row[] =>
      one && (one.samples > 0 || one.status !== 'healthy' || !from)
        ? [
            [
              satellite,
              one.status,
              String(one.samples),
              fixed(one.rangeErrorRms),
              fixed(one.rangeErrorMax),
              fixed(one.rangeRateMax, 3),
              fixed(one.rangeAcceleration95 && 1000 * one.rangeAcceleration95, 1),
              one.reason ?? '',
            ],
          ]
        : [],
    );
    if (rows.length > 0)
      yield table(
        [
          [name, 'status', 'samples', 'range RMS, m', 'max, m', 'rate max, m/s', 'accel. 95%, mm/s²'],
          ...rows,
        ],
        [0, 1, 7],
      );
  }
  yield* verdictSections(
    days,
    columns.map(([name]) => name),
  );
  const jumpRows = SYSTEMS.flatMap((system): Row[] => {
    const one = jumps[system];
    return one
      ? [
          [
            SYSTEM_NAMES[system],
            String(one.count),
            pair(one.orbitMean, one.orbitMax),
            pair(one.clockMean, one.clockMax),
          ],
        ]
      : [];
  });
  if (jumpRows.length > 0)
    yield table([['Data-set jumps', 'count', 'orbit mean / max, m', 'clock mean / max, m'], ...jumpRows]);
  if (events.length > 0) {
    const title =
      events.length > SHOWN_EVENTS
        ? `The last ${SHOWN_EVENTS} of ${events.length} events (--json has all)`
        : 'Events';
    const rows = events
      .slice(-SHOWN_EVENTS)
      .map(({ time, kind, service, cause, message }) => [time, kind, service ?? '', cause, message]);
    yield `${title}\n${table(rows, [0, 1, 2, 3, 4])}`;
  }
  if (notes.length > 0) yield notes.map((note) => `Note: ${note}`).join('\n');
}

function describeSite({ ecef, origin }: SiteReport): string {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(ecef);
  return `${fixed(latitudeRad / DEGREE, 7)},${fixed(longitudeRad / DEGREE, 7)},${fixed(heightM)} (${origin})`;
}
