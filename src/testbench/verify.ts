import { closeSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { ALL_TIME } from '../figures/seconds.ts';
import { InputError } from '../gnss/input-error.ts';
import { SCENARIO_KEYS } from '../settings/scenario/keys.ts';
import { loadScenario, type Scenario } from '../settings/scenario/scenario.ts';
import { checkOptions, parseFlag } from '../settings/settings.ts';
import { fileList, filePath } from '../settings/values.ts';
import { openOutput } from '../sources/files/output.ts';
import { openScratch } from '../store/database.ts';
import { Queries } from '../store/queries.ts';
import { Recorder } from '../store/recorder.ts';
import { queryReport } from '../store/report.ts';
import type { Outcome, Verification, VerifyOptions } from './api.ts';
import { checksOf } from './checks.ts';
import { junitOf } from './junit.ts';
import { RunRecord } from './run-record.ts';
import { underTest } from './under-test.ts';

/** The last epochs of a run may be lost on the way. */
const SLACK_S = 2;

const OWN_OPTIONS = ['capture', 'timeout', 'junit', 'onOutcome', 'onProgress', 'onWarning'];

export async function verify(
  files: string | readonly string[],
  options: VerifyOptions = {},
): Promise<Verification> {
  const paths = fileList('scenarios', files);
  checkOptions(options, [...Object.keys(SCENARIO_KEYS), ...OWN_OPTIONS]);
  const scenarios = await Promise.all(paths.map((path) => loadScenario(path, options)));
  for (const [index, { expect = {} }] of scenarios.entries()) {
    const isEmpty = Object.values(expect).every((entries) => !entries || entries.length === 0);
    if (isEmpty) throw new InputError(`${paths[index]}: has no expectation, so there is nothing to verify.`);
  }
  const inputs = [...paths, ...(options.capture === undefined ? [] : fileList('capture', options.capture))];
  const junit =
    options.junit === undefined ? null : openOutput(parseFlag('junit', filePath, options.junit), inputs);
  try {
    const outcomes: Outcome[] = [];
    for (const [index, scenario] of scenarios.entries()) {
      const outcome = await outcomeOf(
        scenario.name ?? basename(paths[index] ?? '', '.toml'),
        scenario,
        options,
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

async function outcomeOf(name: string, scenario: Scenario, options: VerifyOptions): Promise<Outcome> {
  const { onProgress, onWarning = (): void => {} } = options;
  const input = await underTest(scenario, options, onWarning);
  const run = new RunRecord(input.start, scenario.expect?.seconds);
  const opened = openScratch();
  try {
    const queries = new Queries(opened.database);
    const recorder = new Recorder(queries);
    const durationS = input.durationS ?? Number.POSITIVE_INFINITY;
    for await (const batch of input.batches) {
      const taken = [];
      for (const item of batch) {
        if (run.lengthS >= durationS && !input.isVirtual) break;
        if (item.type === 'advice' && item.message && !input.isVirtual) onWarning(item.message);
        run.add(item);
        taken.push(item);
      }
      recorder.write(taken);
      onProgress?.(run.lengthS / durationS);
      if (run.lengthS >= durationS && !input.isVirtual) break;
    }
    const checks = checksOf(scenario.expect ?? {}, run, await queryReport(queries, ALL_TIME));
    // Without data, "nothing else happened" would pass for nothing.
    if (run.lengthS <= 0 || (!input.isVirtual && run.lengthS < (input.durationS ?? 0) - SLACK_S)) {
      checks.push({
        expected: 'the input lasts the whole scenario',
        observed: `it ended after ${run.lengthS} s`,
        passed: false,
      });
    }
    return { scenario: name, passed: checks.every(({ passed }) => passed), checks };
  } finally {
    opened.close();
  }
}
