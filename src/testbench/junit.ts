import { html as xml } from '../render/kit/markup.ts';
import type { Check } from '../settings/scenario/expectations.ts';
import type { Outcome } from './api.ts';

const failuresIn = (checks: readonly Check[]): number => checks.filter(({ passed }) => !passed).length;

/** A scenario that could not be run, and why. */
export interface Unrun {
  readonly scenario: string;
  readonly cause: string;
}

/** A suite for each scenario, and a case for each expectation. */
export function junitOf(outcomes: readonly Outcome[], unrun: readonly Unrun[] = []): string {
  const all = outcomes.flatMap(({ checks }) => checks);
  const suites = outcomes.map(({ scenario, checks, startedAt, seconds, properties }) => {
    // One run serves them all, and CI servers add up the cases' times.
    const eachS = (seconds / checks.length).toFixed(3);
    const cases = checks.map(
      ({ expected, observed, passed }) =>
        xml`    <testcase classname="${scenario}" name="${expected}" time="${eachS}">${passed ? xml`<system-out>${observed}</system-out>` : xml`<failure message="${observed}">Expected: ${expected}\nObserved: ${observed}</failure>`}</testcase>\n`,
    );
    const listed = Object.entries(properties).map(
      ([name, value]) => xml`      <property name="${name}" value="${value}"/>\n`,
    );
    // The schema's timestamp has neither a fraction nor a zone.
    return xml`  <testsuite name="${scenario}" tests="${checks.length}" failures="${failuresIn(checks)}" errors="0" time="${seconds.toFixed(3)}" timestamp="${startedAt.slice(0, 19)}">\n    <properties>\n${listed}    </properties>\n${cases}  </testsuite>\n`;
  });
  const errors = unrun.map(
    ({ scenario, cause }) =>
      xml`  <testsuite name="${scenario}" tests="1" failures="0" errors="1" time="0.000">\n    <testcase classname="${scenario}" name="the scenario runs" time="0.000"><error message="${cause}"/></testcase>\n  </testsuite>\n`,
  );
  const totalS = outcomes.reduce((sum, { seconds }) => sum + seconds, 0);
  return xml`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites tests="${all.length + unrun.length}" failures="${failuresIn(all)}" errors="${unrun.length}" time="${totalS.toFixed(3)}">\n${suites}${errors}</testsuites>\n`
    .markup;
}
