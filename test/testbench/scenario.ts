import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../support/scratch.ts';

/** A scenario file with a GPS sky. */
export function scenarioFile(text, folder = scratch()) {
  const path = join(folder, 'scenario.toml');
  writeFileSync(path, `constellations = ["gps"]\n${text}`);
  return path;
}

/** Each check of the one scenario, as the table shows it. */
export const linesOf = ({ scenarios: [{ checks }] }) =>
  checks.map(({ passed, observed }) => `${passed ? 'pass' : 'FAIL'} ${observed}`);
