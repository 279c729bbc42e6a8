import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { equalAreaGrid } from '../../../src/analysis/coverage/grid.ts';
import { DEGREE } from '../../../src/gnss/constants.ts';
import { InputError } from '../../../src/gnss/input-error.ts';
import { runStudy } from '../../../src/studies/pool.ts';
import { nominal, plainDops, plainSkies, START, studyOf } from './studies.ts';

async function expectPlainResults(study) {
  const result = await runStudy(study);
  const skies = study.cells.map((cell) => plainSkies(study, cell));
  const totalWeight = study.cells.reduce((sum, { weight }) => sum + weight, 0);
  const meanOf = (values) =>
    values.reduce((sum, value, index) => sum + (value * study.cells[index].weight) / totalWeight, 0);
  const isServed = (dops) => Object.entries(study.criterion).every(([name, limit]) => dops[name] <= limit);
  for (const { out, mean, worst, worstCell } of [result.baseline, ...result.outages]) {
    const byCell = skies.map(
      (steps) => steps.filter((sky) => isServed(plainDops(study, sky, out))).length / steps.length,
    );
    expect(mean).toBeCloseTo(meanOf(byCell), 12);
    expect(worst).toBe(Math.min(...byCell));
    expect(worstCell).toEqual(study.cells[byCell.indexOf(worst)]);
    if (out.length === 0) expect([...result.byCell]).toEqual(byCell);
  }
  expect(result.meanInView).toBeCloseTo(meanOf(skies.map((steps) => steps.flat().length / steps.length)), 10);
  return result;
}

describe.each([
  ['best-four', { pdop: 6 }],
  ['best-four', { pdop: 3 }],
  ['best-four', { hdop: 1.8, vdop: 2.6 }],
  ['all-in-view', { pdop: 4 }],
  ['all-in-view', { hdop: 1.6 }],
  ['all-in-view', { vdop: 3 }],
])('%s with %o', (solution, criterion) => {
  it('equals the plain computation for listed outages', async () => {
    const constellations = [
      nominal('G'),
      nominal('R'),
      nominal('C'),
      [...nominal('G').slice(8), ...nominal('E').slice(10)],
    ];
    const studies = fc.constantFrom(...constellations).chain((orbits) =>
      fc.record({
        orbits: fc.constant(orbits),
        start: fc.integer({ min: 1, max: 86_400 }).map((offsetS) => START + offsetS),
        cells: fc.subarray(equalAreaGrid(20), { minLength: 3, maxLength: 3 }),
        stepS: fc.constantFrom(30, 60, 700),
        maskRad: fc.constantFrom(0, 5 * DEGREE, 20 * DEGREE),
        altitudeM: fc.constantFrom(0, 200_000),
        sets: fc.array(
          fc.subarray(
            orbits.map(({ satellite }) => satellite),
            { maxLength: 9 },
          ),
          { maxLength: 4 },
        ),
      }),
    );
    const holds = fc.asyncProperty(studies, async ({ sets, ...rest }) => {
      const outages = { kind: 'listed', sets };
      await expectPlainResults(
        studyOf({ ...rest, solution, criterion, outages, durationS: 100 * rest.stepS }),
      );
    });
    await fc.assert(holds, { seed: 1995, numRuns: 6 });
  }, 60_000);

  it('equals it for every set of up to three', async () => {
    const cells = [{ latitudeDeg: 41, longitudeDeg: -97, weight: 1 }];
    const outages = { kind: 'up-to', count: 3 };
    const result = await expectPlainResults(
      studyOf({ solution, criterion, cells, outages, durationS: 2_000, stepS: 400 }),
    );
    expect(new Set(result.outages.map(({ out }) => out.join())).size).toBe(2_324);
    expect(result.outages.some(({ mean }) => mean < result.baseline.mean)).toBe(true);
  }, 60_000);
});

it('gives the same bits on one thread and on three', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'sismon-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const outfile = join(folder, 'worker.mjs');
  await build({
    entryPoints: ['src/studies/worker.ts'],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
  });
  const outages = { kind: 'up-to', count: 2 };
  const study = studyOf({
    cells: equalAreaGrid(15),
    stepS: 1_800,
    outages,
    distributions: { cellShare: 0.9 },
  });
  const shares = [];
  const threaded = await runStudy(study, (share) => shares.push(share), {
    threads: 3,
    script: pathToFileURL(outfile),
  });
  expect(threaded).toEqual(await runStudy(study));
  expect(shares.at(-1)).toBe(1);
}, 60_000);

it.each([
  [{ orbits: [] }, 'no satellite'],
  [{ orbits: [...nominal('G'), ...nominal('G')] }, 'G01 is in the constellation twice'],
  [{ stepS: 0 }, 'above 0 s'],
  [{ stepS: 0.01 }, 'too many'],
  [{ criterion: {} }, 'DOP limit'],
  [{ outages: { kind: 'up-to', count: 4 } }, '1, 2 or 3'],
  [{ outages: { kind: 'listed', sets: [['E01']] } }, 'E01 cannot be taken out'],
])('refuses bad study %#', async (changes, words) => {
  const refusal = runStudy(studyOf(changes));
  await expect(refusal).rejects.toThrow(InputError);
  await expect(refusal).rejects.toThrow(words);
});
