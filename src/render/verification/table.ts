import { type Blocks, section } from '../kit/document.ts';
import { name, table, text } from '../kit/table.ts';

export interface Check {
  readonly expected: string;
  readonly observed: string;
  readonly passed: boolean;
}

export const checkTable = (scenario: string, checks: readonly Check[]): Blocks =>
  section(
    scenario,
    table(checks, [
      name('', ({ passed }) => (passed ? 'pass' : 'FAIL')),
      text('expected', (check) => check.expected),
      text('observed', (check) => check.observed),
    ]),
  );
