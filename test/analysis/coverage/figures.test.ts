import { describe, expect, it } from 'vitest';
import { globalAccuracy } from '../../../src/analysis/coverage/accuracy.ts';
import { quantile } from '../../../src/analysis/coverage/dop-distributions.ts';
import { equalAreaGrid, gostGrid } from '../../../src/analysis/coverage/grid.ts';
import { dopThresholds } from '../../../src/analysis/coverage/thresholds.ts';
import { solve } from '../../../src/gnss/least-squares.ts';
import { runStudy } from '../../../src/studies/pool.ts';
import { nominal, plainDops, plainMembers, plainSkies, studyOf } from './studies.ts';

const percentile = (values, share) => Float64Array.from(values).sort()[Math.ceil(share * values.length) - 1];
const expectWithin = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

describe('against an independent computation at 3° and 60 s', () => {
  it('GPS, whole and with one satellite out', async () => {
    const { baseline, meanInView, outages } = await runStudy(
      studyOf({ outages: { kind: 'up-to', count: 1 } }),
    );
    expect(baseline.mean).toBeGreaterThan(0.99999);
    expect(meanInView).toBeCloseTo(8.13, 2);
    const lost = outages.map(({ mean }) => 100 * (1 - mean));
    expectWithin(Math.min(...lost), 100 - 99.988, 0.1);
    expectWithin(lost.reduce((sum, value) => sum + value) / 24, 100 - 99.92, 0.1);
    expectWithin(Math.max(...lost), 100 - 99.839, 0.1);
    const worst = outages.map((outage) => 100 * outage.worst);
    expect(Math.max(...worst)).toBeCloseTo(99.17, 2);
    expect(Math.min(...worst)).toBeCloseTo(97.01, 2);
  }, 60_000);

  it('GLONASS', async () => {
    expect((await runStudy(studyOf({ orbits: nominal('R') }))).baseline.mean).toBeCloseTo(0.999911, 6);
  }, 60_000);
});

describe('grids', () => {
  it('cover the sphere with cells of nearly one area', () => {
    const weights = equalAreaGrid(3).map(({ weight }) => weight);
    expect(weights.reduce((sum, weight) => sum + weight)).toBeCloseTo(4 * Math.PI, 9);
    expect(Math.max(...weights) / Math.min(...weights)).toBeLessThan(1.1);
  });

  it("space GOST's nodes 150 nautical miles apart", () => {
    expect(gostGrid().filter(({ latitudeDeg }) => latitudeDeg === 1.5)).toHaveLength(21_600 / 150);
  });

  it('keep to a region across the date line', () => {
    const cells = equalAreaGrid(5, { southDeg: 0, northDeg: 5, westDeg: 170, eastDeg: -170 });
    expect(cells.map(({ longitudeDeg }) => longitudeDeg)).toEqual([172.5, 177.5, -177.5, -172.5]);
  });

  it('refuse a size or a region that makes no grid', () => {
    expect(() => equalAreaGrid(0)).toThrow('above 0°');
    expect(() => equalAreaGrid(1e-5)).toThrow('coarser');
    expect(() => equalAreaGrid(3, { southDeg: 9, northDeg: 0, westDeg: 0, eastDeg: 9 })).toThrow(
      'south to north',
    );
  });
});

describe.each(['best-four', 'all-in-view'])('distributions of %s', (solution) => {
  const cells = equalAreaGrid(60).map((cell) => ({ ...cell, weight: 1 }));
  const study = studyOf({ solution, cells, stepS: 1_700, distributions: { cellShare: 0.9 } });
  const skies = cells.map((cell) => plainSkies(study, cell));

  it('have the percentiles of the plain DOPs', async () => {
    const { distributions } = await runStudy(study);
    for (const name of ['pdop', 'hdop', 'vdop']) {
      const dops = skies.map((steps) => steps.map((sky) => plainDops(study, sky)[name]));
      expectWithin(quantile(distributions[name].global, 0.95), percentile(dops.flat(), 0.95), 0.0011);
      for (const [cell, values] of dops.entries())
        expect(distributions[name].byCell[cell]).toBeCloseTo(percentile(values, 0.9), 9);
    }
  });

  it('give the accuracy of solutions with random range errors', async () => {
    let seed = 52_865;
    const uniform = () => {
      seed = (seed * 48_271) % 2_147_483_647;
      return seed / 2_147_483_647;
    };
    const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
    const errors = skies.flat().flatMap((sky) => {
      const members = plainMembers(study, sky);
      const trial = () => solve(members.map(({ lineOfSight }) => ({ lineOfSight, residualM: 7 * normal() })));
      return Array.from({ length: 100 }, () => trial().offsetM);
    });
    const accuracy = globalAccuracy((await runStudy(study)).distributions, 7, 0.95);
    // 60,000 trials put a 95% figure within 0.5%, at one sigma.
    const at95 = (errorOf) => percentile(errors.map(errorOf), 0.95);
    expectWithin(
      accuracy.eastM,
      at95(([east]) => Math.abs(east)),
      0.015,
    );
    expectWithin(
      accuracy.northM,
      at95(([, north]) => Math.abs(north)),
      0.015,
    );
    expectWithin(
      accuracy.verticalM,
      at95(([, , up]) => Math.abs(up)),
      0.015,
    );
    expectWithin(
      accuracy.horizontalM,
      at95(([east, north]) => Math.hypot(east, north)),
      0.015,
    );
  });
});

it('gives no accuracy where too much of the time has no fix', async () => {
  const changes = { cells: equalAreaGrid(60), stepS: 1_700, distributions: { cellShare: 0.9 } };
  const { distributions } = await runStudy(studyOf({ ...changes, orbits: nominal('G').slice(0, 10) }));
  expect(Object.values(globalAccuracy(distributions, 7, 0.95))).toEqual(Array(4).fill(Infinity));
  expect(quantile(distributions.pdop.global, 0.95)).toBe(Infinity);
});

it('finds the DOP thresholds that trying every pair finds', async () => {
  const study = studyOf({ solution: 'all-in-view', cells: equalAreaGrid(90), stepS: 4_000 });
  const names = study.orbits.map(({ satellite }) => satellite);
  const pairs = names.flatMap((first, index) => names.slice(index + 1).map((second) => [first, second]));
  const series = study.cells.flatMap((cell) => {
    const skies = plainSkies(study, cell);
    return pairs.map((out) => skies.map((sky) => plainDops(study, sky, out)));
  });
  const found = await dopThresholds(study, runStudy);
  for (const name of ['hdop', 'vdop']) {
    const percentiles = series.map((steps) =>
      percentile(
        steps.map((dops) => dops[name]),
        0.9,
      ),
    );
    expect(found[name].dop).toBeCloseTo(Math.max(...percentiles), 9);
  }
}, 60_000);
