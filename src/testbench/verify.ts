import { closeSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Report } from '../figures/report.ts';
import { ALL_TIME } from '../figures/seconds.ts';
import { rounded } from '../gnss/statistics.ts';
import type { GpsTime } from '../gnss/time.ts';
import { TrajectoryCover } from '../monitor/ranging/trajectory-cover.ts';
import { SCENARIO_KEYS } from '../settings/scenario/keys.ts';
import type { Scenario } from '../settings/scenario/scenario.ts';
import { checkOptions, parseFlag } from '../settings/settings.ts';
import { fileList, filePath } from '../settings/values.ts';
import { openOutput } from '../sources/files/output.ts';
import { openScratch } from '../store/database.ts';
import { readPlotted } from '../store/history.ts';
import { Queries } from '../store/queries.ts';
import { Recorder } from '../store/recorder.ts';
import { queryReport } from '../store/report.ts';
import { navigationAmong } from '../studies/comparison/inputs.ts';
import { adviceText } from './advice.ts';
import type { Outcome, Verification, VerifyOptions } from './api.ts';
import { checksOf } from './checks.ts';
import { junitOf, type Unrun } from './junit.ts';
import { Keeper } from './keep.ts';
import { planOf } from './plan.ts';
import { betweenPrograms } from './programs.ts';
import { propertiesOf } from './properties.ts';
import { Reference, referenceInputOf } from './reference.ts';
import { checkDifference, independenceChecks } from './reference-checks.ts';
import { RunRecord } from './run-record.ts';
import { ownTruthChecks, trajectoryChecks } from './trajectory-check.ts';
import { underTest } from './under-test.ts';
import { Witness } from './witness.ts';

/** The last epochs of a run may be lost on the way. */
const SLACK_S = 2;

const OWN_OPTIONS = ['capture', 'timeout', 'junit', 'onOutcome', 'onProgress', 'onWarning'];
const BENCH_OPTIONS = ['reference', 'referenceSite', 'referenceBaud', 'keep', 'allowPrograms', 'signal'];

export async function verify(
  files: string | readonly string[],
  options: VerifyOptions = {},
): Promise<Verification> {
  const paths = fileList('scenarios', files);
  checkOptions(options, [...Object.keys(SCENARIO_KEYS), ...OWN_OPTIONS, ...BENCH_OPTIONS]);
  const referenceFiles = referenceInputOf(options)?.files ?? [];
  const scenarios: Scenario[] = [];
  for (const path of paths) scenarios.push(await planOf(path, options));
  const inputs = [
    ...paths,
    ...capturesOf(options),
    ...referenceFiles,
    ...scenarios.flatMap(({ trajectory }) => trajectory ?? []),
  ];
  const junit =
    options.junit === undefined ? null : openOutput(parseFlag('junit', filePath, options.junit), inputs);
  const outcomes: Outcome[] = [];
  let unrun: Unrun[] = [];
  try {
    for (const [index, scenario] of scenarios.entries()) {
      const path = paths[index] ?? '';
      let run: Run | undefined;
      const outcome = await betweenPrograms(path, scenario.programs, options, async () => {
        run = await runOf(path, scenario, options);
        return run.outcome;
      });
      run?.keepReport?.(outcome);
      outcomes.push(outcome);
      options.onOutcome?.(outcome);
    }
    return { passed: outcomes.every(({ passed }) => passed), scenarios: outcomes };
  } catch (error) {
    unrun = paths.slice(outcomes.length).map((path, index) => ({
      scenario: nameOf(path, scenarios[outcomes.length + index]),
      cause: index === 0 ? (error as Error).message : 'An earlier scenario stopped the command.',
    }));
    throw error;
  } finally {
    if (junit !== null) {
      writeFileSync(junit, junitOf(outcomes, unrun));
      closeSync(junit);
    }
  }
}

const nameOf = (path: string, scenario?: Scenario): string => scenario?.name ?? basename(path, '.toml');

const capturesOf = ({ capture }: VerifyOptions): string[] =>
  capture === undefined ? [] : fileList('capture', capture);

/** As in `compare`, navigation files on either side serve both. */
async function withSharedNavigation(options: VerifyOptions, others: string[] = []): Promise<VerifyOptions> {
  if (options.capture === undefined) return options;
  return { ...options, capture: [...new Set([...capturesOf(options), ...(await navigationAmong(others))])] };
}

interface Run {
  readonly outcome: Outcome;
  /** Takes the outcome as it stands once the program after the run has had its say. */
  readonly keepReport?: (outcome: Outcome) => void;
}

async function runOf(path: string, scenario: Scenario, options: VerifyOptions): Promise<Run> {
  const { onProgress, onWarning = (): void => {} } = options;
  const [startedAt, startMs] = [new Date().toISOString(), performance.now()];
  const second = referenceInputOf(options);
  const keeper =
    options.keep === undefined ? null : new Keeper(parseFlag('keep', filePath, options.keep), path);
  const opened = openScratch();
  let reference: Reference | null = null;
  try {
    const input = await underTest(
      scenario,
      await withSharedNavigation(options, second?.files),
      onWarning,
      keeper,
    );
    keeper?.copy([path, ...(scenario.trajectory ? [scenario.trajectory] : [])]);
    keeper?.copy(capturesOf(options), 'capture');
    reference = second && (await Reference.open(second, input.station, options, keeper));
    if (reference && !scenario.expect?.reference?.length)
      onWarning(`${path} has no [[expect.reference]], so the reference decides nothing.`);
    const run = new RunRecord(input.start, scenario.expect?.seconds);
    const cover = new TrajectoryCover();
    const witness = new Witness(scenario, input.isVirtual);
    const queries = new Queries(opened.database);
    const recorder = new Recorder(queries);
    const durationS = input.durationS ?? Number.POSITIVE_INFINITY;
    let last: GpsTime | null = null;
    for await (const batch of input.batches) {
      // A virtual run never waits, so nothing else would let a signal in.
      if (options.signal) await setImmediate().then(() => options.signal?.throwIfAborted());
      const taken = [];
      for (const item of batch) {
        if (run.lengthS >= durationS && !input.isVirtual) break;
        if (item.type === 'advice' && item.message && !input.isVirtual) onWarning(adviceText(item));
        run.add(item);
        cover.add(item);
        taken.push(item);
        if (item.type !== 'epoch') continue;
        const atS = item.second - (run.start ?? item.second);
        if (atS < 0 || atS >= durationS) continue;
        last = item.second;
        witness.add(item, atS);
        await reference?.add(item);
      }
      recorder.write(taken);
      await reference?.keepUp();
      onProgress?.(run.lengthS / durationS);
      if (run.lengthS >= durationS && !input.isVirtual) break;
    }
    const report = await queryReport(queries, ALL_TIME);
    const checks = [...checksOf(scenario.expect ?? {}, run, report, witness)];
    checks.push(...witness.checks(input.durationS === undefined && last !== null ? run.lengthS : undefined));
    checks.push(...input.watch.checks(run.start), ...trajectoryChecks(cover));
    if (!input.isVirtual) checks.push(...ownTruthChecks(scenario, report));
    const differences = await reference?.differences(last);
    for (const expected of scenario.expect?.reference ?? []) {
      if (reference && differences)
        checks.push(
          checkDifference(expected, differences, Math.min(run.lengthS, durationS), reference.period),
        );
    }
    if (differences && scenario.expect?.reference?.length) checks.push(...independenceChecks(differences));
    // Without data, "nothing else happened" would pass for nothing.
    if (last === null || (!input.isVirtual && run.lengthS < (input.durationS ?? 0) - SLACK_S)) {
      checks.push({
        expected: 'the input lasts the whole scenario',
        observed:
          last === null && report.from
            ? `it has no epoch in the scenario's time; its first is at ${report.from}`
            : `it ended after ${run.lengthS} s`,
        passed: false,
      });
    }
    const outcome: Outcome = {
      scenario: nameOf(path, scenario),
      passed: checks.every(({ passed }) => passed),
      checks,
      startedAt,
      seconds: rounded((performance.now() - startMs) / 1000, 3),
      properties: propertiesOf(path, scenario, options, report),
      ...(differences && { reference: differences }),
      ...(keeper && { kept: keeper.folder }),
    };
    if (!keeper) return { outcome };
    const pageOf = await pageMaker(report, queries);
    return { outcome, keepReport: (last) => keeper.write('report.html', pageOf(last)) };
  } finally {
    await reference?.close();
    keeper?.close();
    opened.close();
  }
}

async function pageMaker(report: Report, queries: Queries): Promise<(outcome: Outcome) => string> {
  const [{ runDocument }, { toHtml }] = await Promise.all([
    import('../render/verification/document.ts'),
    import('../render/kit/html.ts'),
  ]);
  const plotted = await readPlotted(queries, ALL_TIME);
  return (outcome) => toHtml(runDocument(outcome, report, plotted));
}
