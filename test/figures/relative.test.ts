import { expect, it } from 'vitest';
import { RelativeSolver } from '../../src/figures/relative/solver.ts';
import { relativeVerdicts } from '../../src/figures/relative/verdicts.ts';
import { DEGREE } from '../../src/gnss/constants.ts';
import { placeAt, toEcef } from '../../src/gnss/geodesy.ts';
import { KNOWN_LEAP_SECONDS, toGps } from '../../src/gnss/leap-seconds.ts';

const MARK = toGps(Date.UTC(2024, 0) / 1000);
const SKY = { G01: [0, 90], G02: [0, 10], G03: [120, 10], G04: [240, 10], G05: [230, 30] };

/** A station on the equator whose position is `upM` too high. */
function station(afterS, { lost = '', glitch = '', upM = 0, longitudeDeg = 0, ...changes } = {}) {
  const ranges = Object.entries(SKY)
    .filter(([satellite]) => satellite !== lost)
    .map(([satellite, [azimuth, elevation]]) => ({
      satellite,
      status: 'healthy',
      glitch: satellite === glitch,
      azimuthRad: azimuth * DEGREE,
      elevationRad: elevation * DEGREE,
      residualM: 1000 - upM * Math.sin(elevation * DEGREE),
    }));
  return {
    sample: { second: MARK + afterS, durationS: 1, class: 'good', local: false, ranges, ...changes },
    place: placeAt(toEcef({ latitudeRad: 0, longitudeRad: longitudeDeg * DEGREE, heightM: 0 })),
  };
}

const solved = (afterS, atB, solver = new RelativeSolver()) =>
  solver.next(station(afterS), station(afterS, atB), KNOWN_LEAP_SECONDS);

it('chooses again when either station loses one of the four, and on the five-minute mark', () => {
  const solver = new RelativeSolver();
  const steps = [[0], [1, { glitch: 'G04' }], [299], [300], [301, { lost: 'G04' }]];
  const fourth = steps.map(([afterS, atB]) => solved(afterS, atB, solver).satellites.at(-1));
  expect(fourth).toEqual(['G04', 'G05', 'G05', 'G04', 'G05']);
});

it.each([{ local: true }, { class: 'unreliable' }, { second: 1 }, { lost: 'G01', glitch: 'G02' }])(
  'leaves out a second with %o',
  (atB) => expect(solved(0, atB)).toBeNull(),
);

it("turns B's error into A's axes", () => {
  const { errorM } = solved(0, { upM: 2, longitudeDeg: 90 });
  expect(errorM).toEqual([-2, 0, 0].map((metres) => expect.closeTo(metres, 6)));
});

it('judges only a full day of surveyed stations within 40 km', () => {
  const verdicts = ({ seconds = 77_760, baselineM = 40_000, isSurveyed = true }) =>
    relativeVerdicts({ seconds, horizontal95: 1, vertical95: 9.1 }, { baselineM, isSurveyed }).map(
      ({ verdict }) => verdict,
    );
  expect(verdicts({})).toEqual(['pass', 'inconclusive', 'pass', 'fail']);
  for (const doubt of [{ seconds: 77_759 }, { baselineM: 40_001 }, { isSurveyed: false }]) {
    expect(verdicts(doubt)).toEqual(new Array(4).fill('inconclusive'));
  }
});
