import { closeSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { ALL_TIME } from '../../figures/seconds.ts';
import { InputError } from '../../gnss/input-error.ts';
import { printable, table } from '../../render/kit/terminal.ts';
import { loadScenario, type Scenario } from '../../settings/scenario/scenario.ts';
import { openScratch } from '../../store/database.ts';
import { Queries } from '../../store/queries.ts';
import { Recorder } from '../../store/recorder.ts';
import { readReport } from '../../store/report.ts';
import { checksOf } from '../../testbench/checks.ts';
import { junitOf, type Outcome } from '../../testbench/junit.ts';
import { RunRecord } from '../../testbench/run-record.ts';
import { subjectOf } from '../../testbench/subject.ts';
import type { Flags } from '../flags.ts';
import { openOutput } from '../output/files.ts';
import { Progress } from '../output/progress.ts';

const MISSED = 1;

/** The last epochs of a run may be lost on the way. */
const SLACK_S = 2;

export async function verify(paths: string[], flags: Flags & { capture?: string[] }): Promise<void> {
  const scenarios = await Promise.all(paths.map((path) => loadScenario(path, flags)));
  for (const [index, { expect = {} }] of scenarios.entries()) {
    const isEmpty = Object.values(expect).every((entries) => !entries || entries.length === 0);
    if (isEmpty) throw new InputError(`${paths[index]}: has no expectation, so there is nothing to verify.`);
  }
  const junit =
    flags.junit === undefined ? null : openOutput(flags.junit, [...paths, ...(flags.capture ?? [])]);
  const outcomes: Outcome[] = [];
  for (const [index, scenario] of scenarios.entries()) {
    const outcome = await judged(scenario.name ?? basename(paths[index] ?? '', '.toml'), scenario, flags);
    outcomes.push(outcome);
    if (!flags.json) process.stdout.write(`${tableOf(outcome)}\n\n`);
  }
  if (junit !== null) {
    writeFileSync(junit, junitOf(outcomes));
    closeSync(junit);
  }
  const failed = outcomes.filter(({ passed }) => !passed).map(({ scenario }) => printable(scenario));
  const summary = failed.length === 0 ? 'Every expectation was met.' : `Missed in: ${failed.join('; ')}`;
  process.stdout.write(
    `${flags.json ? JSON.stringify({ passed: failed.length === 0, scenarios: outcomes }, null, 2) : summary}\n`,
  );
  if (failed.length > 0) process.exitCode = MISSED;
}

async function judged(
  name: string,
  scenario: Scenario,
  flags: Flags & { capture?: string[] },
): Promise<Outcome> {
  const progress = new Progress('Verifying');
  const subject = await subjectOf(scenario, flags, progress.warn);
  const run = new RunRecord(subject.start, scenario.expect?.seconds);
  const opened = openScratch();
  try {
    const queries = new Queries(opened.database);
    const recorder = new Recorder(queries);
    const durationS = subject.durationS ?? Number.POSITIVE_INFINITY;
    for await (const batch of subject.batches) {
      const taken = [];
      for (const item of batch) {
        if (run.lengthS >= durationS && !subject.isVirtual) break;
        if (item.type === 'advice' && item.message && !subject.isVirtual) progress.warn(item.message);
        run.add(item);
        taken.push(item);
      }
      recorder.write(taken);
      progress.show(run.lengthS / durationS);
      if (run.lengthS >= durationS && !subject.isVirtual) break;
    }
    const checks = checksOf(scenario.expect ?? {}, run, await readReport(queries, ALL_TIME));
    // Without data, "nothing else happened" would pass for nothing.
    if (run.lengthS <= 0 || (!subject.isVirtual && run.lengthS < (subject.durationS ?? 0) - SLACK_S)) {
      checks.push({
        expected: 'the input lasts the whole scenario',
        observed: `it ended after ${run.lengthS} s`,
        passed: false,
      });
    }
    return { scenario: name, passed: checks.every(({ passed }) => passed), checks };
  } finally {
    progress.clear();
    opened.close();
  }
}

function tableOf({ scenario, checks }: Outcome): string {
  const rows = checks.map(({ expected, observed, passed }) => [
    passed ? 'pass' : 'FAIL',
    printable(expected),
    observed,
  ]);
  return `${printable(scenario)}\n${table([['', 'expected', 'observed'], ...rows], [0, 1, 2])}`;
}
