import { describe, expect, it } from 'vitest';
import { SITE_M, START } from '../protocols/fixtures.ts';
import {
  assessed,
  eventsOver,
  firstSatellites,
  reportOf,
  withClockFault,
  withMeasurements,
} from '../support/monitor.ts';

const both = eventsOver(30, { cnav: ['L2C', 'L5'], noise: 0.1 });
const isCnav = ({ ephemeris, flags }) => ephemeris?.message === 'gps-cnav' || /^gps-l/.test(flags);
const [{ satellite: FIRST }] = assessed(both)
  .service()[0]
  .ranges.toSorted((a, b) => b.elevationRad - a.elevationRad);

async function run(events, services, assessL5 = false) {
  const { items, of, service } = assessed(events, { siteM: SITE_M, services, assessL5 });
  const advice = of('advice').map(({ message }) => message);
  return { report: await reportOf(items), events: of('event'), advice, last: service().at(-1) };
}

describe('the services that range with CNAV', () => {
  it('give the range errors of gps-l1l2, once each signal has its own correction', async () => {
    const errorsOf = async (name) => (await run(both, [name], true)).last.ranges.map(({ errorM }) => errorM);
    const expected = await errorsOf('gps-l1l2');
    expect(expected.length).toBeGreaterThan(5);
    // Without its correction, L5 is up to 1.4 m off here.
    for (const name of ['gps-l1l2c', 'gps-l1l5'])
      for (const [index, errorM] of (await errorsOf(name)).entries())
        expect(Math.abs(errorM - expected[index])).toBeLessThan(0.25);
  });

  it.each([
    [false, 'unhealthy', { good: 0, missed: 30, unavailable: 0 }, 'give --assess-l5'],
    [true, 'healthy', { good: 30 }, 'in spite of the flag'],
  ])('with assessL5 %s, call L5 %s, say why, and raise no event', async (assessL5, status, seconds, note) => {
    const { report, events } = await run(both, ['gps-l1l5'], assessL5);
    expect(events).toEqual([]);
    expect(report.services['gps-l1l5']).toMatchObject({ seconds, satellites: { [FIRST]: { status } } });
    expect(report.notes.join()).toContain(note);
  });

  it('tell of an L5 health bit that had been clear', async () => {
    const clear = { type: 'health', satellite: FIRST, flags: 'gps-l5', status: 'healthy', reason: null };
    const { events } = await run([clear, ...both], ['gps-l1l5'], true);
    expect(events).toMatchObject([
      { satellite: FIRST, message: `${FIRST} is unhealthy: L5 health bit set.` },
    ]);
  });

  it.each(['bad-data', 'signals-weak', 'alert', 'ura', 'default-data'])(
    'heed %s, and recover',
    async (flag) => {
      const faults = [{ kind: 'health', satellite: FIRST, flag, at: 10, for: 70 }];
      const { events, last } = await run(eventsOver(135, { cnav: ['L5'], faults }), ['gps-l1l5'], true);
      expect(new Set(events.map(({ kind, satellite, start }) => `${kind} ${satellite} ${start}`)).size).toBe(
        1,
      );
      expect(events.at(-1)).toMatchObject({
        kind: 'status-change',
        satellite: FIRST,
        end: expect.any(Number),
      });
      expect(last.ranges.find(({ satellite }) => satellite === FIRST).status).toBe('healthy');
    },
  );

  it('leave out a satellite whose correction is not available', async () => {
    const lacking = both.map((event) =>
      event.ephemeris?.iscS && event.ephemeris.satellite === FIRST
        ? { ...event, ephemeris: { ...event.ephemeris, iscS: { ...event.ephemeris.iscS, l5q5: null } } }
        : event,
    );
    const { last, events } = await run(lacking, ['gps-l1l5'], true);
    expect(last.ranges.map(({ satellite }) => satellite)).not.toContain(FIRST);
    expect([last.class, events]).toEqual(['good', []]);
  });

  const withL5On = (count) =>
    withMeasurements(both, (all) =>
      all.filter((one) => one.code !== '5Q' || firstSatellites(all, count).includes(one)),
    );

  it.each([
    ['RTCM and RINEX before version 4 cannot carry CNAV', both.filter((event) => !isCnav(event))],
    ['that needs L1 (code 1C) and L5', withL5On(0)],
    ['it has 3. The older satellites do not send L5', withL5On(3)],
  ])('say why they are not assessed: %s', async (cause, input) => {
    const { advice, events, report } = await run(input, ['gps-l1l5'], true);
    expect(advice.join()).toContain(cause);
    expect([events, report.services['gps-l1l5'].seconds.missed]).toEqual([[], 30]);
  });

  it('change nothing for a station that does not ask for them', async () => {
    const events = withMeasurements(both, (all) => all.filter(({ code }) => code !== '5Q'));
    const [one, other] = [events, events.filter((event) => !isCnav(event))];
    expect((await run(one, ['gps-l1'])).report).toEqual((await run(other, ['gps-l1'])).report);
  });
});

describe('the integrity test on L1 and L5', () => {
  const faulty = withMeasurements(eventsOver(150, { cnav: ['L5'] }), (all, time) =>
    all.map((one) => withClockFault(one, one.satellite === FIRST && time >= START + 120 ? 20 : 0)),
  );

  it('finds a 20 m clock fault with CNAV or without, and allows for the unknown bias without', async () => {
    const floorsM = [];
    for (const input of [faulty, faulty.filter((event) => !isCnav(event))]) {
      const { events, last } = await run(input, ['gps-l1']);
      expect(events.at(-1)).toMatchObject({ kind: 'range-error', satellite: FIRST, cause: 'satellite' });
      expect(new Set(events.map(({ satellite }) => satellite)).size).toBe(1);
      floorsM.push(last.ranges.find(({ satellite }) => satellite === FIRST).floorM);
    }
    // The limit is 10.6 m, and the largest real bias without CNAV is 3 m.
    expect(floorsM[0]).toBeLessThan(13);
    expect(floorsM[1]).toBeGreaterThan(10.6 + 3);
    expect(floorsM[1]).toBeLessThan(15.5);
  });
});
