import { html as xml } from '../render/kit/markup.ts';
import type { Check } from '../settings/scenario/expectations.ts';
import type { Outcome } from './api.ts';

const failuresIn = (checks: readonly Check[]): number => checks.filter(({ passed }) => !passed).length;

/** A suite for each scenario, and a case for each expectation. */
export function junitOf(outcomes: readonly Outcome[]): string {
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
  const totalS = outcomes.reduce((sum, { seconds }) => sum + seconds, 0);
  return xml`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites tests="${all.length}" failures="${failuresIn(all)}" time="${totalS.toFixed(3)}">\n${suites}</testsuites>\n`
    .markup;
}
