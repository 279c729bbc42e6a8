import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { inMemory } from '../../src/formats/content.ts';
import { readNavigation } from '../../src/formats/rinex/navigation/read.ts';
import { readObservations } from '../../src/formats/rinex/observations/read.ts';
import { scratch } from './scratch.ts';

const run = (program, args) =>
  execFileSync(program, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });

const contentOf = (path) => inMemory(basename(path), readFileSync(path));

/** A record that was left out would make a comparison pass for nothing. */
const STRICT = {
  warn(message) {
    throw new Error(message);
  },
  advance() {},
};

/** The paths of the RINEX files that RTKLIB makes of UBX or RTCM bytes. They last until the test ends. */
export function convbin(bytes, format = 'ubx', near = undefined) {
  const folder = scratch();
  const [input, obs, nav] = [format, 'obs', 'nav'].map((extension) => join(folder, `capture.${extension}`));
  // convbin reads its input twice, and a cut last frame would swallow the start of the second pass.
  writeFileSync(input, Buffer.concat([bytes, Buffer.alloc(8_192)]));
  const dated = near ? ['-tr', near.replaceAll('-', '/'), '00:00:00'] : [];
  run('convbin', [
    '-r',
    format,
    ...dated,
    '-v',
    '3.03',
    '-od',
    '-os',
    '-oi',
    '-ot',
    '-ol',
    '-o',
    obs,
    '-n',
    nav,
    input,
  ]);
  return { obs, nav };
}

/** RTKLIB's single-point solutions, with its own troposphere. `ionosphere` is `brdc` or `dual-freq`. */
export function rnx2rtkp({ obs, nav }, system = 'G', ionosphere = 'brdc') {
  const options = join(scratch(), 'options.conf');
  writeFileSync(options, `pos1-ionoopt=${ionosphere}\npos1-tropopt=saas\nout-outvel=on\n`);
  return run('rnx2rtkp', ['-k', options, '-p', '0', '-m', '10', '-sys', system, '-e', obs, nav])
    .split('\n')
    .filter((line) => /^\d/.test(line))
    .map((line) => line.trim().split(/\s+/).map(Number))
    .map((columns) => ({ ecefM: columns.slice(2, 5), velocityMPerS: columns.slice(15, 18) }));
}

export const navigationIn = (path) => readNavigation(contentOf(path), STRICT);

export async function epochsIn(path) {
  const epochs = [];
  for await (const batch of readObservations(contentOf(path), STRICT)) epochs.push(...batch);
  return epochs;
}
