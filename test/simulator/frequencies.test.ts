import { describe, expect, it } from 'vitest';
import { DEGREE, SPEED_OF_LIGHT_M_PER_S } from '../../src/gnss/constants.ts';
import { placeAt, toEcef } from '../../src/gnss/geodesy.ts';
import { DAY_S } from '../../src/gnss/time.ts';
import { distance } from '../../src/gnss/vector.ts';
import { wavelengthM } from '../../src/protocols/rtcm3/signals.ts';
import { Ionosphere } from '../../src/simulator/ionosphere.ts';
import { WRITERS } from '../../src/simulator/output/formats.ts';
import { VirtualReceiver } from '../../src/simulator/receiver.ts';
import { decode, decodeChunks, START, withSignals } from '../protocols/fixtures.ts';
import { describeWith } from '../support/needs.ts';
import { convbin, epochsIn, navigationIn, rnx2rtkp } from '../support/rtklib.ts';

const siteAt = (latitudeDeg, longitudeDeg) =>
  toEcef({ latitudeRad: latitudeDeg * DEGREE, longitudeRad: longitudeDeg * DEGREE, heightM: 20 });

/** Singapore sees every system well, and START is near its noon. */
const SITE_M = siteAt(1.3, 103.8);
const DATE = '2024-02-04';

function secondsOf(count, options = {}) {
  const receiver = new VirtualReceiver({ siteM: SITE_M, start: START, seed: 1, warmStart: true, ...options });
  return Array.from({ length: count }, () => receiver.step());
}

const bytesOf = (seconds, format = 'ubx') => Buffer.concat(seconds.map(WRITERS[format]()));
const lengthOf = ({ satellite, code, channel }) => wavelengthM(satellite[0], code, channel);
const squaredRatio = (signal, first) => (lengthOf(signal) / lengthOf(first)) ** 2;
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

/** What these options add to each signal of each satellite, in each second. The noise is the same in both runs. */
function changesBy(options, count, base = {}) {
  const before = secondsOf(count, base);
  return secondsOf(count, { ...base, ...options }).map(({ tracked }, second) =>
    tracked.map(({ satellite, direction, signals }, index) => ({
      satellite,
      direction,
      signals: signals.map((now, band) => {
        const was = before[second].tracked[index].signals[band];
        return {
          ratio: squaredRatio(now, signals[0]),
          codeM: now.pseudorangeM - was.pseudorangeM,
          carrierM: (now.carrierCycles - was.carrierCycles) * lengthOf(now),
          rateMPerS: (was.dopplerHz - now.dopplerHz) * lengthOf(now),
          db: now.cn0DbHz - was.cn0DbHz,
        };
      }),
    })),
  );
}

describe.each(['ubx', 'rtcm3'])('in %s', (format) => {
  it.each([
    [1, 'C2I E1C G1C R1C'],
    [undefined, 'C2I C6I E1C E7Q G1C G2L R1C R2C'],
    [3, 'C2I C6I C7I E1C E5Q E7Q G1C G2L R1C R2C'],
  ])('a receiver of %s frequencies sends %s', (frequencies, expected) => {
    const { of } = decodeChunks([bytesOf(secondsOf(2, { frequencies }), format)], { near: START });
    const names = of('measurements')[0].measurements.map(({ satellite, code }) => satellite[0] + code);
    expect([...new Set(names)].sort().join(' ')).toBe(expected);
  });
});

it('gives each signal its own noise, which grows towards the horizon', () => {
  const all = changesBy({ noise: 1 }, 100, { noise: 0 }).flat();
  const noiseAt = (isInside) =>
    rms(all.flatMap(({ direction, signals }) => (isInside(direction.elevationRad) ? signals[1].codeM : [])));
  expect(noiseAt((rad) => rad < 15 * DEGREE) / noiseAt((rad) => rad > 60 * DEGREE)).toBeGreaterThan(1.5);
  const products = all.map(({ signals: [a, b] }) => a.codeM * b.codeM);
  const correlation = products.reduce((sum, one) => sum + one) / all.length / noiseAt(() => true) ** 2;
  // Three deviations of the correlation of so many independent pairs.
  expect(Math.abs(correlation)).toBeLessThan(3 / Math.sqrt(all.length));
});

describe('the ionosphere', () => {
  const STORM = { kind: 'ionospheric-storm', at: -300, metres: 30 };

  it.each([
    ['on a quiet day', { ionosphere: 1 }],
    ['in a growing storm', { faults: [STORM] }],
  ])('delays codes by 1/f² and advances carriers, with their Doppler, %s', (_, options) => {
    const [before, now, after] = changesBy(options, 3, { ionosphere: 0, frequencies: 3 });
    for (const [index, { signals }] of now.entries()) {
      for (const [band, { ratio, codeM, carrierM, rateMPerS }] of signals.entries()) {
        expect([codeM, -carrierM]).toEqual(Array(2).fill(expect.closeTo(ratio * signals[0].codeM, 5)));
        const movedM = after[index].signals[band].carrierM - before[index].signals[band].carrierM;
        expect(rateMPerS).toBeCloseTo(movedM / 2, 4);
      }
    }
  });

  it.each([-90, -60, -15, 0, 20, 55, 89])('is smooth, and 1 to 6 m overhead, all day at %i°', (latitude) => {
    const ionosphere = new Ionosphere(placeAt(siteAt(latitude, 40)), START, 1, []);
    const dayAlong = (lineOfSight) =>
      Array.from({ length: DAY_S / 30 + 1 }, (_, n) => ionosphere.at(START + 30 * n)({ lineOfSight }).delayM);
    const [overhead, low] = [dayAlong([0, 0, 1]), dayAlong([0, Math.sqrt(0.99), 0.1])];
    expect(Math.min(...overhead)).toBeGreaterThan(1);
    expect(Math.max(...overhead)).toBeLessThan(6);
    expect(rms(low) / rms(overhead)).toBeGreaterThan(2);
    // 2 mm/s is 0.75 TEC units a minute, which a quiet day stays under.
    expect(Math.max(...low.slice(1).map((metres, n) => Math.abs(metres - low[n]) / 30))).toBeLessThan(0.002);
  });

  it('in a storm delays neighbours of every system by tens of metres, and leaves the far sky alone', () => {
    const [sky] = changesBy({ faults: [{ ...STORM, at: -600 }] }, 1);
    const struck = sky.filter(({ signals }) => signals[0].codeM > 15);
    expect(new Set(struck.map(({ satellite }) => satellite[0])).size).toBe(4);
    expect(Math.min(...sky.map(({ signals }) => signals[0].codeM))).toBeLessThan(3);
  });

  it('in a storm grows and fades without a step', () => {
    const series = changesBy({ faults: [{ ...STORM, at: 5, for: 240 }] }, 250, { systems: ['G'] });
    const worstM = series.map((sky) => Math.max(...sky.map(({ signals }) => signals[0].codeM)));
    expect([worstM[5], worstM[245]]).toEqual([0, 0]);
    expect(worstM[125]).toBeGreaterThan(20);
    // Growth over 120 s is at its fastest 1.5 times the mean.
    const steps = worstM.slice(1).map((metres, n) => Math.abs(metres - worstM[n]));
    expect(Math.max(...steps)).toBeLessThan((1.6 * worstM[125]) / 120);
  });
});

describe('a fault of one satellite', () => {
  const SATELLITES = [...'GERC'].map((system) => secondsOf(1, { systems: [system] })[0].tracked[0].satellite);

  function changeBy(fault) {
    const sky = changesBy({ faults: [{ at: -10, ...fault }] }, 1, { noise: 0, frequencies: 3 })[0];
    const moved = sky.filter(({ signals }) => signals.some(({ codeM, db }) => codeM !== 0 || db !== 0));
    expect(moved.map(({ satellite }) => satellite)).toEqual([fault.satellite]);
    return moved[0].signals;
  }

  it.each(SATELLITES)(
    'in the clock of %s moves code, carrier and Doppler alike on every frequency',
    (satellite) => {
      for (const [fault, metres, metresPerS] of [
        [{ kind: 'range-step', metres: 20 }, 20, 0],
        [{ kind: 'clock-jump', nanoseconds: 100 }, -29.98, 0],
        // The signal left a tenth of a second before the epoch.
        [{ kind: 'range-ramp', metresPerS: 0.5 }, 4.95, 0.5],
      ]) {
        for (const { codeM, carrierM, rateMPerS } of changeBy({ ...fault, satellite })) {
          expect(codeM).toBeCloseTo(metres, 1);
          expect([carrierM, rateMPerS]).toEqual([expect.closeTo(codeM, 5), expect.closeTo(metresPerS, 4)]);
        }
      }
    },
  );

  it.each(SATELLITES)(
    'that is a reflection of %s lengthens each code differently, and no carrier',
    (satellite) => {
      const [first, second] = changeBy({ kind: 'reflection', satellite, metres: 40, db: 8 });
      const untouched = { carrierM: 0, rateMPerS: 0, db: expect.closeTo(-8, 9) };
      expect([first, second]).toMatchObject(
        [40, 22].map((m) => ({ ...untouched, codeM: expect.closeTo(m, 5) })),
      );
    },
  );
});

describeWith(['convbin', 'rnx2rtkp'], 'RTKLIB on two frequencies', () => {
  /** RTKLIB leaves Δτn out of the GLONASS pair, so it is taken off beforehand. */
  function withoutL2Delay(seconds) {
    const sets = decode(bytesOf(seconds.slice(0, 1))).of('ephemeris');
    const delaysS = new Map(sets.map(({ ephemeris }) => [ephemeris.satellite, ephemeris.l2DelayS]));
    const corrected = (one) =>
      one.code === '2C'
        ? { ...one, pseudorangeM: one.pseudorangeM - SPEED_OF_LIGHT_M_PER_S * delaysS.get(one.satellite) }
        : one;
    return seconds.map((second) => withSignals(second, corrected));
  }

  // RTKLIB pairs BeiDou's B1I with B2I, the third signal.
  it.each([...'GERC'].flatMap((system) => ['ubx', 'rtcm3'].map((format) => [system, format])))(
    'solves %s in %s within 3 m, under ten times the broadcast ionosphere',
    (system, format) => {
      const frequencies = system === 'C' ? 3 : 2;
      const seconds = secondsOf(20, { systems: [system], frequencies, ionosphere: 10, noise: 0 });
      const files = convbin(bytesOf(withoutL2Delay(seconds), format), format, DATE);
      const errorsM = rnx2rtkp(files, system, 'dual-freq').map(({ ecefM }) => distance(ecefM, SITE_M));
      expect(errorsM).toHaveLength(20);
      expect(Math.max(...errorsM)).toBeLessThan(3);
    },
  );

  it('finds the two codes apart by the group delays that it decodes', async () => {
    const seconds = secondsOf(2, { systems: [...'GEC'], frequencies: 3, ionosphere: 0, noise: 0 });
    const { obs, nav } = convbin(bytesOf(seconds, 'rtcm3'), 'rtcm3', DATE);
    const [[{ measurements }], { ephemerides }] = [await epochsIn(obs), await navigationIn(nav)];
    const LATER_S = {
      G2L: ({ L1 }) => ((77 / 60) ** 2 - 1) * L1,
      E7Q: ({ E5b }) => ((154 / 118) ** 2 - 1) * E5b,
      E5Q: ({ E5a }) => ((154 / 115) ** 2 - 1) * E5a,
      C6I: ({ B1I }) => -B1I,
      C7I: ({ B1I, B2I }) => B2I - B1I,
    };
    const checked = new Set();
    for (const { satellite, groupDelayS } of ephemerides) {
      const own = measurements.filter((one) => one.satellite === satellite);
      const first = own.find(({ code }) => !LATER_S[satellite[0] + code]);
      for (const { code, pseudorangeM } of own.filter((one) => one !== first)) {
        const laterM = SPEED_OF_LIGHT_M_PER_S * LATER_S[satellite[0] + code](groupDelayS);
        expect(pseudorangeM - first.pseudorangeM, satellite + code).toBeCloseTo(laterM, 2);
        checked.add(satellite[0] + code);
      }
    }
    expect(checked).toEqual(new Set(Object.keys(LATER_S)));
  });
});
