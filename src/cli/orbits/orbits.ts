import { Antennas } from '../../analysis/orbits/antennas.ts';
import type { ComparisonSettings } from '../../analysis/orbits/compare-orbits.ts';
import { compareOrbits } from '../../analysis/orbits/compare-orbits.ts';
import type { OrbitReport } from '../../analysis/orbits/report.ts';
import { InputError } from '../../gnss/input-error.ts';
import { HOUR_S } from '../../gnss/time.ts';
import { table } from '../../render/kit/terminal.ts';
import { orbitsHtml } from '../../render/orbits/page.ts';
import { leftOutText, orbitsCsv, sectionsOf } from '../../render/orbits/tables.ts';
import { verdictTable } from '../../render/verdicts/table.ts';
import { oneOf, type Parser, wholeNumber } from '../../settings/values.ts';
import { findOrbitProducts } from '../../sources/files/orbit-products.ts';
import { writerOf } from '../../sources/files/output.ts';
import type { Flags } from '../flags.ts';
import { Progress } from '../output/progress.ts';
import { databaseFiles } from '../output/report-files.ts';

function settingsOf(flags: Flags): Omit<ComparisonSettings, 'antennas'> {
  function flag<Value>(name: string, parse: Parser<Value>, usual: Value): Value {
    try {
      return parse(flags[name] ?? usual);
    } catch (error) {
      throw new InputError(`--${name} ${(error as Error).message}.`);
    }
  }
  return {
    stepS: flag('step', wholeNumber(1, 6 * HOUR_S), 900),
    messages: {
      G: `gps-${flag('gps', oneOf(['lnav', 'cnav']), 'lnav')}`,
      E: `galileo-${flag('galileo', oneOf(['inav', 'fnav']), 'inav')}`,
      R: 'glonass-fdma',
      C: 'beidou-d',
    },
  };
}

function textOf(report: OrbitReport): string {
  const { from, to, step, verdicts, notes } = report;
  return [
    ...(from ? [`${from} to ${to}, every ${step} s\nLeft out: ${leftOutText(report)}`] : []),
    ...sectionsOf(report).map(
      ({ title, heading, rows, textColumns }) => `${title}\n${table([heading, ...rows], textColumns)}`,
    ),
    ...(verdicts.length > 0 ? [verdictTable('Verdicts, outliers included', verdicts)] : []),
    ...(notes.length > 0 ? [notes.join('\n')] : []),
  ].join('\n\n');
}

export async function orbits(paths: string[], flags: Flags): Promise<void> {
  const settings = settingsOf(flags);
  const progress = new Progress('Comparing orbits');
  const reading = new AbortController();
  try {
    const { navigation, precise, antennas, databases } = await findOrbitProducts(
      paths,
      progress.warn,
      reading.signal,
    );
    if (flags.db !== undefined) databases.push(flags.db);
    for (const path of databases) navigation.push(...(await import('./stored.ts')).storedInputs(path));
    if (navigation.length === 0)
      throw new InputError(
        "There is no broadcast data: name a RINEX navigation file or a station's database.",
      );
    const kept = [...paths, ...databases.flatMap(databaseFiles)];
    const writeHtml = flags.html === undefined ? null : writerOf(flags.html, kept);
    const writeCsv = flags.csv === undefined ? null : writerOf(flags.csv, [...kept, flags.html]);

    const inputs = [...navigation, ...precise];
    const report = await compareOrbits(
      inputs,
      { ...settings, antennas: new Antennas(antennas) },
      progress.show,
    );
    if (precise.length > 0 && report.from === null) {
      throw new InputError(
        'The precise orbits share no epoch with a healthy data set. Are the files of the same days, systems and messages?',
      );
    }
    progress.clear();
    writeHtml?.(orbitsHtml(report));
    writeCsv?.(orbitsCsv(report));
    process.stdout.write(`${flags.json ? JSON.stringify(report, null, 2) : textOf(report)}\n`);
  } finally {
    progress.clear();
    reading.abort();
  }
}
