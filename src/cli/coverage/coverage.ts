import { closeSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { type ForecastReport, spotOf } from '../../analysis/coverage/report.ts';
import { type Forecast, forecast } from '../../analysis/forecast.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { type Place, placeAt } from '../../gnss/geodesy.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { rounded } from '../../gnss/statistics.ts';
import { DAY_S } from '../../gnss/time.ts';
import { cellsCsv, coverageHtml, forecastHtml, gapsCsv, outagesCsv } from '../../render/coverage/files.ts';
import {
  coverageFacts,
  coverageSections,
  type Fact,
  forecastFacts,
  forecastSections,
  type Section,
} from '../../render/coverage/tables.ts';
import { printable, table } from '../../render/kit/terminal.ts';
import { verdictTable } from '../../render/verdicts/table.ts';
import { openOutput } from '../../sources/files/output.ts';
import { PDOP_LIMIT } from '../../standards/services.ts';
import { Progress } from '../output/progress.ts';
import { databaseFiles } from '../output/report-files.ts';
import { loadConstellation } from './constellation.ts';
import type { CoverageFlags } from './options.ts';
import { type Options, readOptions } from './options.ts';
import { refuseTooLong } from './size.ts';
import { type Plan, prepareSurvey } from './survey.ts';

async function planOf(paths: string[], options: Options): Promise<Plan> {
  const { site, pdop, hdop, vdop, without = [], solution = 'best-four' } = options;
  const { duration: durationS = DAY_S, step: stepS = site ? 10 : 60, mask: maskDeg = 5 } = options;
  const { members, start, notes } = await loadConstellation(paths, options, durationS);
  const limits = Object.entries({ pdop, hdop, vdop }).filter(([, limit]) => limit !== undefined);
  const criterion = limits.length > 0 ? Object.fromEntries(limits) : { pdop: PDOP_LIMIT };
  const orbits = members.filter(({ healthy }) => healthy).map(({ almanac }) => almanac);
  const shared = { durationS, stepS, solution, criterion };
  return {
    outlook: { orbits, start, maskRad: maskDeg * DEGREE, ...shared },
    allOrbits: members.map(({ almanac }) => almanac),
    conditions: {
      source: options.nominal ? 'nominal' : paths.map((path) => basename(path)).join(', '),
      satellites: members.map(({ almanac }) => almanac.satellite),
      unhealthy: members.filter(({ healthy }) => !healthy).map(({ almanac }) => almanac.satellite),
      without,
      from: formatGpsAsUtc(start),
      maskDeg,
      ...shared,
    },
    notes,
  };
}

type Writer = (text: () => string) => void;

/** Opens the files before the work, so that a bad path costs no time. */
function openFiles(flags: CoverageFlags): Record<'html' | 'csv' | 'outagesCsv', Writer> {
  const taken = (flags.almanac ?? []).flatMap((path) => [path, ...databaseFiles(path)]);
  const open = (path: string | undefined): Writer => {
    if (path === undefined) return () => {};
    const descriptor = openOutput(path, taken);
    taken.push(path);
    return (text) => {
      writeFileSync(descriptor, text());
      closeSync(descriptor);
    };
  };
  return { html: open(flags.html), csv: open(flags.csv), outagesCsv: open(flags.outagesCsv) };
}

const textOf = (facts: readonly Fact[], notes: readonly string[], sections: Iterable<Section>): string[] => [
  table(
    facts.map((fact) => fact.map(printable)),
    [0, 1],
  ),
  notes.join('\n'),
  ...Array.from(sections, ({ title, rows, textColumns }) => `${title}\n${table(rows, textColumns)}`),
];

function print({ json }: CoverageFlags, report: object, parts: readonly string[]): void {
  process.stdout.write(`${json ? JSON.stringify(report, null, 2) : parts.filter(Boolean).join('\n\n')}\n`);
}

function forecastReport({ conditions, notes }: Plan, place: Place, { gaps }: Forecast): ForecastReport {
  const secondsLost = gaps.reduce((sum, { start, end }) => sum + end - start, 0);
  const spot = spotOf({ latitudeDeg: place.latitudeRad / DEGREE, longitudeDeg: place.longitudeRad / DEGREE });
  return {
    site: { ...spot, heightM: rounded(place.heightM, 3) },
    served: 1 - secondsLost / conditions.durationS,
    secondsLost,
    gaps: gaps.map(({ start, end, fewestInView }) => ({
      from: formatGpsAsUtc(start),
      to: formatGpsAsUtc(end),
      seconds: end - start,
      fewestInView,
    })),
    conditions,
    notes,
  };
}

function forecastSite(flags: CoverageFlags, plan: Plan, place: Place): void {
  const write = openFiles(flags);
  const progress = new Progress('Forecast');
  const found = forecast(plan.outlook, place, progress.show);
  progress.clear();
  const report = forecastReport(plan, place, found);
  write.html(() => forecastHtml(report, found));
  write.csv(() => gapsCsv(report));
  print(flags, report, textOf(forecastFacts(report), report.notes, forecastSections(report)));
}

export async function coverage(flags: CoverageFlags): Promise<void> {
  const options = readOptions(flags);
  const plan = await planOf(flags.almanac ?? [], options);
  refuseTooLong(plan.outlook);
  if (options.site) return forecastSite(flags, plan, placeAt(options.site));
  const survey = prepareSurvey(plan, options, flags.thresholds === true);
  const write = openFiles(flags);
  const { report, byCell, outages } = await survey();
  write.html(() => coverageHtml(report, byCell));
  write.csv(() => cellsCsv(byCell));
  write.outagesCsv(() => outagesCsv(outages));
  print(flags, report, [
    ...textOf(coverageFacts(report), report.notes, coverageSections(report)),
    report.verdicts.length > 0 ? verdictTable('Verdicts', report.verdicts) : '',
  ]);
}
