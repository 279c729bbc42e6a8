import { html as xml } from '../render/kit/markup.ts';
import type { Check } from '../settings/scenario/expectations.ts';
import type { Outcome } from './api.ts';

const failuresIn = (checks: readonly Check[]): number => checks.filter(({ passed }) => !passed).length;

/** A suite for each scenario, and a case for each expectation. */
export function junitOf(outcomes: readonly Outcome[]): string {
  const all = outcomes.flatMap(({ checks }) => checks);
  const suites = outcomes.map(({ scenario, checks }) => {
    const cases = checks.map(
      ({ expected, observed, passed }) =>
        xml`    <testcase classname="${scenario}" name="${expected}">${passed ? xml`<system-out>${observed}</system-out>` : xml`<failure message="${observed}"/>`}</testcase>\n`,
    );
    return xml`  <testsuite name="${scenario}" tests="${checks.length}" failures="${failuresIn(checks)}" errors="0">\n${cases}  </testsuite>\n`;
  });
  return xml`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites tests="${all.length}" failures="${failuresIn(all)}">\n${suites}</testsuites>\n`
    .markup;
}
