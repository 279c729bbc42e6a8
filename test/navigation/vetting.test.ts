import { describe, expect, it } from 'vitest';
import { KNOWN_LEAP_SECONDS } from '../../src/gnss/leap-seconds.ts';
import { NO_PERTURBATIONS } from '../../src/gnss/orbits/ephemeris.ts';
import { glonassPositionM } from '../../src/gnss/orbits/glonass.ts';
import { EARTH_MODELS } from '../../src/gnss/orbits/kepler.ts';
import { gpsTime } from '../../src/gnss/time.ts';
import { scale, subtract } from '../../src/gnss/vector.ts';
import { vetArchive } from '../../src/navigation/vetting/archive.ts';
import { flawOf } from '../../src/navigation/vetting/record.ts';
import { StreamVetter } from '../../src/navigation/vetting/stream.ts';

const T0 = gpsTime(2300, 86_400);

const KINDS = {
  G: { message: 'gps-lnav', sqrtA: 5153.6, everyS: 7_200, lagS: 0 },
  E: { message: 'galileo-inav', sqrtA: 5440.6, everyS: 600, lagS: 0 },
  C: { message: 'beidou-d', sqrtA: 5282.6, everyS: 3_600, lagS: 14 },
};

/** Six successive data sets of one orbit. */
function series(satellite) {
  if (satellite[0] === 'R') return glonassSeries(satellite);
  const { message, sqrtA, everyS, lagS } = KINDS[satellite[0]];
  const motion = Math.sqrt(EARTH_MODELS[satellite[0]].gmM3PerS2) / sqrtA ** 3 + 4e-9;
  return [0, 1, 2, 3, 4, 5].map((issue) => ({
    ...NO_PERTURBATIONS,
    ...{ message, satellite, issue, sqrtA, eccentricity: 0.01, inclinationRad: 0.96, perigeeRad: 0.5 },
    ...{ toe: T0 + lagS + issue * everyS, toc: T0 + lagS + issue * everyS, deltaNRadPerS: 4e-9 },
    ...{ af0S: 1e-4, af1SPerS: 0, af2SPerS2: 0, groupDelayS: {}, nodeRateRadPerS: -8e-9 },
    meanAnomalyRad: Number(satellite.slice(1)) + motion * issue * everyS,
    nodeRad: 2 - 8e-9 * issue * everyS,
  }));
}

function glonassSeries(satellite) {
  const first = {
    ...{ message: 'glonass-fdma', satellite, toe: T0 + 918, channel: 1, tauS: 1e-4, gamma: 0, l2DelayS: 0 },
    ...{ positionM: [25_508e3, 0, 200e3], velocityMPerS: [-28, -177, 3_577], accelerationMPerS2: [0, 0, 0] },
  };
  const at = (sinceS) => glonassPositionM(first, sinceS);
  return [0, 1_800, 3_600, 5_400, 7_200, 9_000].map((sinceS) => ({
    ...first,
    toe: first.toe + sinceS,
    positionM: at(sinceS),
    velocityMPerS: scale(subtract(at(sinceS + 0.1), at(sinceS - 0.1)), 5),
  }));
}

const redated = (set, byS) => ({ ...set, toe: set.toe + byS, ...(set.toc && { toc: set.toc + byS }) });

function inStream(sets) {
  const vetter = new StreamVetter();
  return sets.map((set) => vetter.vet(set, KNOWN_LEAP_SECONDS));
}

describe('a record by itself', () => {
  const [gps, galileo, beidou, glonass] = ['G01', 'E01', 'C20', 'R01'].map((name) => series(name)[2]);

  it.each([
    ['epoch', redated(glonass, 3)],
    ['epoch', redated(gps, 8)],
    ['epoch', redated(galileo, 16)],
    ['epoch', redated(beidou, -14)],
    ['mixed', { ...beidou, toc: beidou.toc - 3_600 }],
    ['mixed', { ...gps, toe: gps.toe - 16 }],
    ['clock', { ...gps, af0S: 0.002 }],
    ['orbit', { ...gps, sqrtA: 6_493 }],
    ['orbit', { ...gps, inclinationRad: -0.96 }],
    ['orbit', { ...galileo, nodeRateRadPerS: 5e-9 }],
    ['orbit', { ...glonass, positionM: glonass.positionM.with(0, -glonass.positionM[0]) }],
    ['orbit', { ...glonass, positionM: [0, 0, 0], velocityMPerS: [0, 0, 0] }],
    [null, redated(gps, -16)],
    [null, { ...galileo, sqrtA: 5_289, eccentricity: 0.17 }],
    [null, { ...beidou, sqrtA: 6_493, inclinationRad: 0.1, nodeRateRadPerS: 9e-9 }],
  ])('has the flaw %s: %#', (flaw, set) => expect(flawOf(set)).toBe(flaw));
});

describe.each([
  ['G01', 240],
  ['E01', -60],
  ['C20', 3_600],
  ['R01', -900],
])('among the sets of %s', (satellite, slipS) => {
  const sets = series(satellite);
  const copy = redated(sets[3], slipS);

  it('a misdated twin is left out, whichever comes first', () => {
    for (const at of [3, 4]) {
      const given = sets.toSpliced(at, 0, copy);
      expect([...vetArchive(given)]).toEqual([[copy, 'twin']]);
      expect(inStream(given).map(Boolean)).toEqual(given.map((set) => set === copy));
    }
  });

  it('so is a misdated set with no twin', () => {
    expect([...vetArchive(sets.with(3, copy))]).toEqual([[copy, 'misdated']]);
  });

  it('a bad upload stays', () => {
    const bad =
      satellite === 'R01'
        ? { ...sets[3], positionM: sets[3].positionM.with(1, sets[3].positionM[1] + 200e3) }
        : { ...sets[3], meanAnomalyRad: sets[3].meanAnomalyRad + 0.004 };
    expect(vetArchive(sets.with(3, bad)).size).toBe(0);
    expect(inStream(sets.with(3, bad)).filter(Boolean)).toEqual([]);
  });
});

it('keeps the twin on a usual epoch where there is no other set, and neither where both are', () => {
  const [set] = series('G01');
  const [early, late] = [redated(set, -16), redated(set, 7_200)];
  expect([...vetArchive([early, set]).keys()]).toEqual([early]);
  expect(vetArchive([set, late]).size).toBe(2);
});

it('leaves out a corrupt copy with the same issue, and a run filed under the wrong satellite', () => {
  const [own, other] = [series('G01'), series('G02')];
  const corrupt = { ...own[0], af0S: own[0].af0S + 1e-7 };
  const misfiled = other.slice(3).map((set) => ({ ...set, satellite: 'G01' }));
  expect(vetArchive([corrupt, ...own.slice(0, 3), ...misfiled, ...other])).toEqual(
    new Map([[corrupt, 'twin'], ...misfiled.map((set) => [set, 'misfiled'])]),
  );
});

it('finds a flipped sign that leaves a GLONASS orbit possible', () => {
  const sets = series('R01');
  const flipped = { ...sets[0], positionM: sets[0].positionM.with(2, -200e3) };
  expect(flawOf(flipped)).toBeNull();
  expect([...vetArchive(sets.with(0, flipped))]).toEqual([[flipped, 'sign']]);
});

it('converts semicircles only where every unit then fits', () => {
  const angles = ['inclinationRad', 'nodeRad', 'perigeeRad', 'meanAnomalyRad'];
  const written = (names) =>
    series('C20').map((set) => ({
      ...set,
      ...Object.fromEntries(names.map((name) => [name, set[name] / Math.PI])),
    }));
  const converted = [...vetArchive(written([...angles, 'deltaNRadPerS', 'nodeRateRadPerS'])).values()];
  expect(converted.map(({ meanAnomalyRad }) => meanAnomalyRad)).toEqual(
    series('C20').map(({ meanAnomalyRad }) => expect.closeTo(meanAnomalyRad, 12)),
  );
  expect([...vetArchive(written(angles)).values()]).toEqual(Array(6).fill('semicircles'));
});
