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
import type { Outcome, Verification, VerifyOptions } from './api.ts';
import { checksOf } from './checks.ts';
import { junitOf } from './junit.ts';
import { Keeper } from './keep.ts';
import { planOf } from './plan.ts';
import { betweenPrograms } from './programs.ts';
import { propertiesOf } from './properties.ts';
import { Reference, referenceInputOf } from './reference.ts';
import { checkDifference } from './reference-checks.ts';
import { RunRecord } from './run-record.ts';
import { trajectoryChecks } from './trajectory-check.ts';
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
  try {
    const outcomes: Outcome[] = [];
    for (const [index, scenario] of scenarios.entries()) {
      const path = paths[index] ?? '';
      const outcome = await betweenPrograms(path, scenario.programs, options, () =>
        outcomeOf(path, scenario, options),
      );
      outcomes.push(outcome);
      options.onOutcome?.(outcome);
    }
    if (junit !== null) writeFileSync(junit, junitOf(outcomes));
    return { passed: outcomes.every(({ passed }) => passed), scenarios: outcomes };
  } finally {
    if (junit !== null) closeSync(junit);
  }
}

const capturesOf = ({ capture }: VerifyOptions): string[] =>
  capture === undefined ? [] : fileList('capture', capture);

/** As in `compare`, navigation files on either side serve both. */
async function withSharedNavigation(options: VerifyOptions, others: string[] = []): Promise<VerifyOptions> {
  if (options.capture === undefined) return options;
  return { ...options, capture: [...new Set([...capturesOf(options), ...(await navigationAmong(others))])] };
}

async function outcomeOf(path: string, scenario: Scenario, options: VerifyOptions): Promise<Outcome> {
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
        if (item.type === 'advice' && item.message && !input.isVirtual) onWarning(item.message);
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
    const checks = [...checksOf(scenario.expect ?? {}, run, report, witness), ...witness.checks()];
    checks.push(...input.watch.checks(run.start), ...trajectoryChecks(cover));
    const differences = await reference?.differences(last);
    for (const expected of scenario.expect?.reference ?? []) {
      if (reference && differences)
        checks.push(
          checkDifference(expected, differences, Math.min(run.lengthS, durationS), reference.period),
        );
    }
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
      scenario: scenario.name ?? basename(path, '.toml'),
      passed: checks.every(({ passed }) => passed),
      checks,
      startedAt,
      seconds: rounded((performance.now() - startMs) / 1000, 3),
      properties: propertiesOf(path, scenario, options, report),
      ...(differences && { reference: differences }),
      ...(keeper && { kept: keeper.folder }),
    };
    keeper?.write('report.html', await pageOf(outcome, report, queries));
    return outcome;
  } finally {
    await reference?.close();
    keeper?.close();
    opened.close();
  }
}

async function pageOf(outcome: Outcome, report: Report, queries: Queries): Promise<string> {
  const [{ runDocument }, { toHtml }] = await Promise.all([
    import('../render/verification/document.ts'),
    import('../render/kit/html.ts'),
  ]);
  return toHtml(runDocument(outcome, report, await readPlotted(queries, ALL_TIME)));
}
