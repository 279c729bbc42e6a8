import { describe, expect, it } from 'vitest';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { toGps, utcDayOf } from '../../src/gnss/leap-seconds.ts';
import { DAY_S, utcFromCalendar } from '../../src/gnss/time.ts';
import { saveSummary } from '../../src/store/days.ts';
import { queryReport } from '../../src/store/report.ts';
import { assessed, eventsOver, GPS_STATION, recorded } from '../support/monitor.ts';
import { verdictsOf } from '../support/stations.ts';

const FIRST = toGps(utcFromCalendar(2023, 1, 1));
const aggregate = (sums) => ({ sums, maxima: {}, spreads: {} });

/** The report of the last day of a record that holds only daily summaries. */
async function lastDayOf(count, secondsOn, limits = {}, events = []) {
  const queries = recorded(events);
  let day = null;
  for (let index = 0; index < count; index++) {
    day = utcDayOf(FIRST + index * DAY_S);
    const sums = secondsOn(count - 1 - index);
    const service = { clean: aggregate(sums), local: aggregate({}), satellites: {} };
    if (sums) saveSummary(queries, day, day, { 'gps-l1': service, 'glonass-l1': service });
  }
  const {
    days: [alone],
    notes,
  } = await queryReport(queries, day, { limits });
  expect((await queryReport(queries, ALL_TIME, { limits })).days.at(-1)).toEqual(alone);
  return {
    notes,
    gps: verdictsOf(alone, 'gps-sps-1995'),
    gost: verdictsOf(alone, 'gost-r-52865'),
    user: verdictsOf(alone, 'user'),
  };
}

const SOUND = { good: DAY_S };

describe('long averages', () => {
  it('are the mean of the daily figures over exactly their days', async () => {
    const bad = {
      29: { unavailable: 21_600, good: 64_800 },
      30: { unavailable: DAY_S },
      60: { unavailable: DAY_S },
      364: { unreliable: 43_200, good: 43_200 },
      365: { unreliable: DAY_S },
    };
    const { gps, gost } = await lastDayOf(400, (ago) => bad[ago] ?? SOUND);
    expect(gps.availability30Days).toMatchObject({ value: expect.closeTo(29.75 / 30, 9), verdict: 'pass' });
    expect(gost.availability60Days).toMatchObject({
      value: expect.closeTo(58.75 / 60, 9),
      verdict: 'fail',
      reason: expect.stringMatching(/over the Earth/),
    });
    // Two of the 365 days had no available second, and so no reliability.
    expect(gps.reliability365Days).toMatchObject({ value: expect.closeTo(362.5 / 363, 9), verdict: 'pass' });
    expect(gost.reliability365Days.verdict).toBe('fail');
  });

  it('are inconclusive over too few days, or with under 90% of their data', async () => {
    expect((await lastDayOf(29, () => SOUND)).gps.availability30Days).toMatchObject({
      value: 1,
      reason: expect.stringMatching(/needs 30 days/),
    });
    const lacking = (missing) => lastDayOf(30, (ago) => (ago >= 1 && ago <= missing ? null : SOUND));
    expect((await lacking(3)).gps.availability30Days.verdict).toBe('pass');
    expect((await lacking(4)).gps.availability30Days).toMatchObject({
      verdict: 'inconclusive',
      reason: expect.stringMatching(/86.6%/),
    });
  });
});

describe('a wrong site', () => {
  const mismatchOn = (day) => ({
    ...{ type: 'event', kind: 'site-mismatch', service: null, satellite: null, cause: 'local' },
    ...{
      start: FIRST + day * DAY_S,
      end: FIRST + (day + 1) * DAY_S,
      message: 'It is at 55.49356,8.45682,60.',
    },
  });
  const OFF = { unreliable: DAY_S };

  it('leaves only the verdicts that do not depend on it, and a note', async () => {
    const limits = { 'gps-l1': { reliability: 0.9 } };
    const { gps, user, notes } = await lastDayOf(1, () => OFF, limits, [mismatchOn(0)]);
    expect(user.reliability).toMatchObject({ value: 0, verdict: 'inconclusive' });
    const untouched = Object.keys(gps).filter((name) => !/contradict the site/.test(gps[name].reason));
    expect(untouched).toEqual(['coverage', 'availability', 'availability30Days']);
    expect(gps.availability.verdict).toBe('pass');
    expect(notes).toEqual([expect.stringContaining('55.49356,8.45682,60')]);
  });

  it('is a day without data to the averages of later days', async () => {
    const { gost, notes } = await lastDayOf(365, (ago) => (ago === 1 ? OFF : SOUND), {}, [mismatchOn(363)]);
    expect(gost.reliability365Days).toMatchObject({ value: 1, verdict: 'pass' });
    expect(notes).toEqual([]);
  });
});

describe("the user's limits", () => {
  it('get verdicts of their own', async () => {
    const { user } = await lastDayOf(1, () => ({ good: 86_000, unreliable: 400 }), {
      'gps-l1': { reliability: 0.999, coverage: 1 },
    });
    expect([user.reliability.verdict, user.coverage.verdict]).toEqual(['fail', 'pass']);
  });

  it('set the thresholds of BD 210009, for which a satellite out of view is not unavailable', async () => {
    const events = eventsOver(40);
    const [{ satellite }] = assessed(events).service()[0].ranges;
    const warning = { type: 'health', satellite, flags: 'gps', status: 'unhealthy', reason: 'a test' };
    const lastTen = events.indexOf(events.filter(({ type }) => type === 'measurements')[30]);
    const run = assessed([
      ...events.slice(0, lastTen),
      warning,
      ...events.slice(lastTen).filter(({ type }) => type !== 'health'),
    ]);
    const limits = {
      'gps-l1': {
        healthySatellites: 24,
        satelliteAvailability: 0.9,
        pdop: 1.01,
        sisre95: 2,
        hdop: 5,
        vdop: 0.0001,
      },
    };
    const { days, services } = await queryReport(recorded(run.items), ALL_TIME, { limits });
    const values = Object.fromEntries(
      Object.values(verdictsOf(days[0], 'bd-210009')).map((one) => [one.requirement, one.value]),
    );
    const inView = run.service()[0].ranges.length;
    expect(services['gps-l1'].satellites[satellite].availability).toBe(0.75);
    expect(values).toEqual({
      satelliteAvailability: expect.closeTo(1 - 0.25 / inView, 9),
      constellationAvailability: 0.75,
      pdopAvailability: 0,
      horizontalAvailability: 1,
      verticalAvailability: expect.closeTo(0, 1),
    });
  });

  it('can lower the threshold of reliability', () => {
    const { service } = assessed(eventsOver(3), {
      ...GPS_STATION,
      limits: { 'gps-l1': { threshold: 0.001 } },
    });
    expect(service()[0].class).toBe('unreliable');
  });
});

it('a self-surveyed site earns no verdict on predictable accuracy', async () => {
  const { days } = await queryReport(
    recorded(assessed(eventsOver(5), { services: ['gps-l1'] }).items),
    ALL_TIME,
  );
  const { horizontal95, repeatableHorizontal95 } = verdictsOf(days[0], 'gps-sps-1995');
  expect([horizontal95, repeatableHorizontal95].map(({ reason }) => /self-surveyed/.test(reason))).toEqual([
    true,
    false,
  ]);
});
