import { beforeAll, expect, it } from 'vitest';
import { beidouKlobucharDelayM } from '../../src/gnss/atmosphere/beidou-klobuchar.ts';
import { klobucharDelayM } from '../../src/gnss/atmosphere/klobuchar.ts';
import { nequickG } from '../../src/gnss/atmosphere/nequick/nequick-g.ts';
import { ntcmG } from '../../src/gnss/atmosphere/ntcm-g.ts';
import { DEGREE, SPEED_OF_LIGHT_M_PER_S } from '../../src/gnss/constants.ts';
import { placeAt, sight } from '../../src/gnss/geodesy.ts';
import { satelliteState } from '../../src/gnss/orbits/state.ts';
import { SIGNALS } from '../../src/gnss/signal.ts';
import { loadNequickTables } from '../../src/sources/files/nequick.ts';
import { readFiles } from '../../src/sources/files/read.ts';
import { describeWith, shared } from '../support/needs.ts';
import { stationFiles } from '../support/stations.ts';

const { L1, E1, E5b, B1I, B3I } = SIGNALS;
const TOULOUSE = placeAt([4_627_852.5264, 119_640.514, 4_372_994.8358]);
const E1_M_PER_TECU = 40.3e16 / E1.frequencyHz ** 2;

/** For each system: two signals, and the satellite's share of the second's range less the first's. */
const PAIRS = {
  C: { first: B1I, second: B3I, biasS: (delays) => -delays.B1I },
  E: {
    first: E1,
    second: E5b,
    biasS: (delays) => delays.E5b * ((E1.frequencyHz / E5b.frequencyHz) ** 2 - 1),
  },
};

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function correlation(a, b) {
  const covariance = (x, y) => mean(x.map((value, index) => value * y[index])) - mean(x) * mean(y);
  return covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
}

/** The delay that two frequencies show for each satellite above 10°, with the receiver's unknown bias. */
function* measuredDelays({ time, measurements }, ephemerides) {
  for (const [satellite, ephemeris] of ephemerides) {
    const { first, second, biasS } = PAIRS[satellite[0]];
    const [firstM, secondM] = [first, second].map(
      ({ codes }) =>
        measurements.find((one) => one.satellite === satellite && codes.includes(one.code))?.pseudorangeM,
    );
    if (!firstM || !secondM) continue;
    const { positionM } = satelliteState(ephemeris, time);
    const direction = sight(TOULOUSE, positionM);
    if (direction.elevationRad < 10 * DEGREE) continue;
    const apartM = secondM - firstM - SPEED_OF_LIGHT_M_PER_S * biasS(ephemeris.groupDelayS);
    const delayM = apartM / ((first.frequencyHz / second.frequencyHz) ** 2 - 1);
    yield { satellite, time, positionM, direction, delayM };
  }
}

describeWith(['shared'], 'ionosphere models against two frequencies, at noon in Toulouse', () => {
  const coefficients = {};
  /** BeiDou's sets, from that of midnight to that of noon. */
  const beidouSets = [];
  const rays = [];

  beforeAll(async () => {
    const ephemerides = new Map();
    const options = { signals: [E1, E5b, B1I, B3I], onWarning: () => {} };
    for await (const batch of readFiles(stationFiles('tlse-2024-001-1hz'), options)) {
      for (const event of batch) {
        if (event.type === 'ionosphere') coefficients[event.system] = event;
        if (event.type === 'ionosphere' && event.system === 'C') beidouSets.push(event);
        if (['beidou-d', 'galileo-inav'].includes(event.ephemeris?.message))
          ephemerides.set(event.ephemeris.satellite, event.ephemeris);
        if (event.type === 'measurements' && event.time % 10 === 0)
          rays.push(...measuredDelays(event, ephemerides));
      }
    }
  }, 60_000);

  /** How far the satellites' mean delays scatter after a correction: the receiver's bias drops out. */
  function scatterM(system, modelM) {
    const satellites = new Set(rays.map(({ satellite }) => satellite).filter((name) => name[0] === system));
    expect(satellites.size).toBeGreaterThan(5);
    const leftM = [...satellites].map((name) =>
      mean(rays.filter(({ satellite }) => satellite === name).map((ray) => ray.delayM - modelM(ray))),
    );
    return Math.sqrt(mean(leftM.map((value) => (value - mean(leftM)) ** 2)));
  }

  // Both Klobuchar models overstate this day's delay, so the measurements can confirm only the pattern.
  it("BeiDou's model, with the day's first set, has the level of GPS's and the pattern of the measurements", () => {
    const own = rays.filter(({ satellite }) => satellite[0] === 'C');
    const beidouM = own.map(({ direction, time }) =>
      beidouKlobucharDelayM(beidouSets[0], TOULOUSE, direction, time),
    );
    const gpsM = own.map(({ direction, time }) => klobucharDelayM(coefficients.G, TOULOUSE, direction, time));
    const ratio = mean(beidouM) / mean(gpsM) / (L1.frequencyHz / B1I.frequencyHz) ** 2;
    expect(Math.abs(ratio - 1)).toBeLessThan(0.1);
    expect(
      correlation(
        beidouM,
        own.map(({ delayM }) => delayM),
      ),
    ).toBeGreaterThan(0.7);
  });

  it("BeiDou's set of noon leaves less scatter than that of midnight", () => {
    const [midnightM, noonM] = [beidouSets[0], beidouSets.at(-1)].map((set) =>
      scatterM('C', ({ direction, time }) => beidouKlobucharDelayM(set, TOULOUSE, direction, time)),
    );
    expect(noonM).toBeLessThan(midnightM);
  });

  it('NTCM-G removes half of the scatter', () => {
    const modelM = ({ direction, time }) =>
      E1_M_PER_TECU * ntcmG(coefficients.E.ai, TOULOUSE, time)(direction);
    expect(scatterM('E', modelM)).toBeLessThan(scatterM('E', () => 0) / 2);
  });

  it('NeQuick-G removes half of the scatter', async () => {
    const tables = await loadNequickTables(shared('data/ionosphere/nequick-g'));
    const modelM = ({ positionM, time }) =>
      E1_M_PER_TECU * nequickG(tables, coefficients.E.ai, TOULOUSE, time)(positionM);
    expect(scatterM('E', modelM)).toBeLessThan(scatterM('E', () => 0) / 2);
  });
});
