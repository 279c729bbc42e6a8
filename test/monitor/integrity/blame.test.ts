import { describe, expect, it } from 'vitest';
import { START } from '../../protocols/fixtures.ts';
import {
  assessed,
  eventsOver,
  GPS_STATION,
  reportOf,
  withClockFault,
  withMeasurements,
} from '../../support/monitor.ts';

const GPS = eventsOver(900);
const ALL = eventsOver(150, { systems: ['G', 'E', 'R', 'C'] });
const EVERY_SYSTEM = { services: undefined };

const byHeight = (events, station, index = 0) =>
  assessed(events, { ...GPS_STATION, ...station })
    .service(index)[0]
    .ranges.toSorted((a, b) => b.elevationRad - a.elevationRad)
    .map(({ satellite }) => satellite);
const GPS_SKY = byHeight(GPS);
const [HIGH] = GPS_SKY;

/** Changes one satellite's measurements, given the seconds since the start. */
const striking = (events, satellite, change) =>
  withMeasurements(events, (all, time) =>
    all.flatMap((one) => (one.satellite === satellite ? change(one, time - START) : one)),
  );
const firstOnly = (events) => withMeasurements(events, (all) => all.filter(({ code }) => code === '1C'));
const longer = (one, metres) => ({ ...one, pseudorangeM: one.pseudorangeM + metres });

async function run(events, station = {}) {
  const { items } = assessed(events, { ...GPS_STATION, ...station });
  const blameAt = items.findIndex(({ type, cause }) => type === 'event' && cause === 'satellite');
  const blamedAtS =
    blameAt < 0 ? null : items.slice(blameAt).find(({ type }) => type === 'epoch').second - START;
  return { ...(await reportOf(items)), blamedAtS, items };
}

describe('a fault in a satellite', () => {
  it.each([
    [0, 10.6],
    [1, 25],
    [2, 25],
    [3, 25],
  ])('is told within 6 s at one and a half times the limit, in system %i', async (index, limit) => {
    const [satellite] = byHeight(ALL, EVERY_SYSTEM, index);
    const metres = (index % 2 ? -1.5 : 1.5) * limit;
    const faulty = striking(ALL, satellite, (one, s) => withClockFault(one, s >= 100 ? metres : 0));
    const { events, blamedAtS } = await run(faulty, EVERY_SYSTEM);
    expect(events).toMatchObject([{ kind: 'range-error', satellite, cause: 'satellite', limit }]);
    expect(events[0].size / Math.abs(metres)).toBeCloseTo(1, 0);
    expect(events[0].evidence.join(' ')).toMatch(/other satellites agree.*carrier.*Both frequencies/);
    expect(blamedAtS).toBeLessThanOrEqual(106);
  });

  it('is told as soon when the step costs the carrier its lock', async () => {
    const step = (one, s) => ({ ...withClockFault(one, s >= 100 ? 20 : 0), slipped: s === 100 });
    expect((await run(striking(GPS, HIGH, step))).blamedAtS).toBe(103);
  });

  it('is told on one frequency when the carrier bears it out', async () => {
    const faulty = striking(firstOnly(GPS), HIGH, (one, s) => withClockFault(one, s >= 100 ? 16 : 0));
    expect((await run(faulty)).blamedAtS).toBe(103);
  });

  it('is one event from its first second, of unknown cause until a reflection would have passed', async () => {
    const { events, blamedAtS, items } = await run(striking(GPS, HIGH, (one) => withClockFault(one, 30)));
    const sent = items.filter(({ type }) => type === 'event');
    expect(sent.slice(0, 2).map(({ cause, start }) => [cause, start - START])).toEqual([
      ['unknown', 0],
      ['satellite', 0],
    ]);
    expect(sent[0].message).toMatch(/not known/);
    expect([events.length, blamedAtS]).toEqual([1, 60]);
  });

  it('is one event for all services, and through a spell out of sight', async () => {
    const fault = (one, s) => (s >= 300 && s < 500 ? [] : withClockFault(one, s >= 100 ? -40 : 0));
    const { events } = await run(striking(GPS, HIGH, fault), { services: ['gps-l1', 'gps-l1l2'] });
    expect(events).toMatchObject([{ kind: 'range-error', service: 'gps-l1', cause: 'satellite', end: null }]);
  });

  it('is told on a link that loses most epochs', async () => {
    const faulty = striking(GPS, HIGH, (one, s) => withClockFault(one, s >= 100 ? 40 : 0));
    const gappy = withMeasurements(faulty, (all, time) => ((time - START) % 7 < 2 ? all : null));
    expect((await run(gappy)).blamedAtS).toBeLessThan(115);
  });

  it('is told for a system that is not assessed', async () => {
    const [satellite] = byHeight(ALL, EVERY_SYSTEM, 1);
    const { events } = await run(
      striking(ALL, satellite, (one, s) => withClockFault(one, s >= 100 ? 60 : 0)),
    );
    expect(events).toMatchObject([{ satellite, service: null, cause: 'satellite' }]);
  });

  it('is told for each satellite when a whole system fails, against the clock of another', async () => {
    const sky = byHeight(ALL, EVERY_SYSTEM, 2);
    const errorM = ({ satellite }) =>
      [9, -31, 55, -12, 4, -70, 23, 41, -6, 17][sky.indexOf(satellite)] * 1000 || 0;
    const failed = withMeasurements(ALL, (all, time) =>
      all.map((one) => withClockFault(one, time >= START + 60 ? errorM(one) : 0)),
    );
    const { events, services } = await run(failed, EVERY_SYSTEM);
    const blamed = events.filter(({ kind, cause }) => kind === 'range-error' && cause === 'satellite');
    expect(blamed.map(({ satellite }) => satellite).sort()).toEqual(sky.toSorted());
    expect(services['glonass-l1'].excludingLocal.seconds.unreliable).toBeGreaterThan(75);
  });
});

describe('no satellite is blamed', () => {
  it.each([
    ['one code', (one) => (one.code === '1C' ? longer(one, 60) : one)],
    [
      'the second frequency, code and carrier',
      (one) => (one.code === '1C' ? one : withClockFault(one, 3000)),
    ],
    ['both codes without their carriers', (one) => longer(one, 60)],
    [
      'a weaker signal after a slip',
      (one, s) => ({ ...withClockFault(one, 60), cn0DbHz: 33, slipped: s === 100 }),
    ],
  ])('for an error in %s', async (_, change) => {
    const { events } = await run(
      striking(GPS, HIGH, (one, s) => (s >= 100 && s < 300 ? change(one, s) : one)),
    );
    expect(events).toMatchObject([{ kind: 'reflection', satellite: HIGH, cause: 'local' }]);
  });

  it.each([
    ['two frequencies', GPS],
    ['one frequency', firstOnly(GPS)],
  ])('for the ionosphere on %s', async (_, events) => {
    const delayed = (one, s) => {
      const metres = 0.3 * Math.max(0, s - 100) * (one.code === '1C' ? 1 : (77 / 60) ** 2);
      return longer(withClockFault(one, -metres), 2 * metres);
    };
    expect((await run(striking(events, HIGH, delayed))).events).toMatchObject([
      { kind: 'disturbed-ionosphere', satellite: null, cause: 'local' },
    ]);
  });

  it('for one epoch, which does not count against the system either', async () => {
    const everyOne = GPS_SKY.slice(0, 3).reduce(
      (events, satellite, index) =>
        striking(events, satellite, (one, s) => withClockFault(one, s === 100 + 50 * index ? 83_000 : 0)),
      GPS,
    );
    const { events, services } = await run(everyOne);
    expect(events.map(({ kind, cause }) => `${kind} ${cause}`)).toEqual(
      Array(3).fill('tracking-glitch local'),
    );
    const { seconds, excludingLocal, satellites } = services['gps-l1'];
    expect([seconds.unreliable > 0, excludingLocal.seconds.unreliable]).toEqual([true, 0]);
    expect(satellites[HIGH].rangeErrorMax).toBeLessThan(5);
  });

  it('for a step of the receiver clock in the codes alone', async () => {
    const stepped = withMeasurements(GPS, (all, time) =>
      all.map((one) => longer(one, time >= START + 100 ? 250 : 0)),
    );
    expect((await run(stepped)).events).toEqual([]);
  });

  it.each([0, 1, 2, 3])('when one constellation alone is moved by 60 m, in direction %i', async (quarter) => {
    const { ranges } = assessed(eventsOver(1)).service()[0];
    const along = ({ satellite }) =>
      (quarter < 2 ? 60 : -60) *
      (ranges.find((range) => range.satellite === satellite)?.lineOfSight[quarter % 2] ?? 0);
    const moved = withMeasurements(GPS, (all, time) =>
      time > START + 200 ? null : all.map((one) => withClockFault(one, time >= START + 100 ? along(one) : 0)),
    );
    expect((await run(moved)).blamedAtS).toBeNull();
  });

  it('when its codes step short without their carriers', async () => {
    const { events } = await run(striking(GPS, HIGH, (one, s) => longer(one, s >= 100 ? -60 : 0)));
    expect(events).toMatchObject([{ kind: 'range-error', cause: 'unknown' }]);
  });

  it('when it is the others of its system that have stepped', async () => {
    const stepping = byHeight(ALL, EVERY_SYSTEM, 1).slice(2);
    const stepped = withMeasurements(ALL, (all, time) =>
      all.map((one) => withClockFault(one, time >= START + 60 && stepping.includes(one.satellite) ? 200 : 0)),
    );
    const { events } = await run(stepped, EVERY_SYSTEM);
    expect(events.map(({ kind, cause }) => `${kind} ${cause}`)).toEqual(Array(2).fill('range-error unknown'));
  });

  it('for what a storm could do to one code without a carrier', async () => {
    const bare = withMeasurements(firstOnly(GPS), (all) =>
      all.map((one) => ({ ...one, carrierCycles: null })),
    );
    const { events } = await run(striking(bare, HIGH, (one) => longer(one, 28)));
    expect(events).toMatchObject([{ kind: 'range-error', cause: 'unknown' }]);
  });

  it.each([
    ['comes and goes', (s) => (s >= 100 && s < 300 && s % 4 < 2 ? 80 : 0)],
    ['is wild for two seconds', (s) => (s === 100 || s === 101 ? 5000 : 0)],
  ])('for an error that %s, but it is told', async (_, metres) => {
    const { events, services } = await run(striking(GPS, HIGH, (one, s) => withClockFault(one, metres(s))));
    expect(events).toMatchObject([{ kind: 'range-error', cause: 'unknown' }]);
    expect(services['gps-l1'].excludingLocal.seconds.unreliable).toBe(0);
  });

  it('for a time that is a second off in one system', async () => {
    const early = withMeasurements(ALL, (all) =>
      all.map((one) =>
        one.satellite[0] === 'R' && one.code[0] === '1' ? longer(one, 0.187 * one.dopplerHz) : one,
      ),
    );
    const single = withMeasurements(early, (all) =>
      all.filter(({ satellite, code }) => satellite[0] !== 'R' || code[0] === '1'),
    );
    const { events } = await run(single, EVERY_SYSTEM);
    expect(events).toMatchObject([{ kind: 'unreliable-position', service: 'glonass-l1', cause: 'unknown' }]);
  });
});

it('gives a poor site one piece of advice, and still tells a fault there', async () => {
  const echoes = withMeasurements(GPS, (all, time) =>
    all.map((one) => {
      const s = time - START;
      if (one.satellite === HIGH) return withClockFault(one, s >= 800 ? 20 : 0);
      const isEchoed =
        one.code === '1C' && s % 100 >= 80 && GPS_SKY.indexOf(one.satellite) === Math.ceil(s / 100);
      return longer(one, isEchoed ? 80 : 0);
    }),
  );
  const { events, items } = await run(echoes);
  expect(events.map(({ kind }) => kind)).toEqual(['reflection', 'reflection', 'reflection', 'range-error']);
  expect(items.filter(({ topic }) => topic === 'poor-site')).toHaveLength(1);
});

it('gives each range a floor that is near the limit on two frequencies, and wider on one', () => {
  const last = (events) =>
    assessed(events)
      .service()
      .at(-1)
      .ranges.find(({ satellite }) => satellite === HIGH);
  const [pair, single] = [last(GPS), last(firstOnly(GPS))];
  expect(pair.floorM).toBeGreaterThan(10.6);
  expect(pair.floorM).toBeLessThan(13.6);
  expect(single.floorM).toBeGreaterThan(15);
  expect(Math.abs(pair.smoothedErrorM)).toBeLessThan(2);
});
