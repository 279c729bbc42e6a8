import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { simulate } from '../../src/index.ts';
import { scratch } from '../support/scratch.ts';

/** Where the virtual receiver stands. */
export const SITE = '1.35,103.82,40';

/** A file of GPS alone and 40 s, unless the text says otherwise. */
export function scenarioOf(text) {
  const path = join(scratch(), 'test.toml');
  const usual = { constellations: '["gps"]', duration: 40 };
  const lines = Object.entries(usual).map(([key, value]) =>
    text.includes(`${key} =`) ? '' : `${key} = ${value}\n`,
  );
  writeFileSync(path, lines.join('') + text);
  return path;
}

export async function captureOf(text, options = {}) {
  const out = join(scratch(), 'capture');
  await simulate({ scenario: scenarioOf(text), out, ...options });
  return out;
}

export const failuresOf = ({ scenarios }) =>
  scenarios[0].checks
    .filter(({ passed }) => !passed)
    .map(({ expected, observed }) => `${expected}: ${observed}`);
