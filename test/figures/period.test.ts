import { describe, expect, it } from 'vitest';
import { Histogram } from '../../src/figures/distribution.ts';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { SisTally } from '../../src/figures/signal-in-space/summary.ts';
import { measureByNotices } from '../../src/figures/verdicts/notices.ts';
import { periodVerdicts } from '../../src/figures/verdicts/period.ts';
import { windowOf } from '../../src/figures/window.ts';
import { KNOWN_LEAP_SECONDS, toGps, toUtc, utcDayOf } from '../../src/gnss/leap-seconds.ts';
import { DAY_S, utcFromCalendar } from '../../src/gnss/time.ts';
import { needOf } from '../../src/render/report/doubts.ts';
import { standardsFor } from '../../src/standards/limits.ts';
import { saveSummary } from '../../src/store/days.ts';
import { preciseIn, savePrecise } from '../../src/store/precise.ts';
import { queryReport } from '../../src/store/report.ts';
import { recorded } from '../support/monitor.ts';

const FIRST = toGps(utcFromCalendar(2023, 1, 1));
const dayAt = (index) => utcDayOf(FIRST + index * DAY_S);
const LATER = FIRST + 1000 * DAY_S;

function spread(steps) {
  const histogram = new Histogram();
  for (let count = 0; count < 100; count++) histogram.add(steps);
  return histogram.distribution();
}

/** A day on which every position error and range error has one size. */
function service({ errorM = 1, rangeM = 1, good = DAY_S }) {
  const aggregate = (sums, spreads = {}) => ({ sums, maxima: {}, spreads });
  const position = spread(100 * errorM);
  return {
    clean: aggregate(
      { good, ranges: 100 },
      { 'bestFour.horizontal': position, 'allInView.horizontal': position },
    ),
    local: aggregate({}),
    satellites: { G01: aggregate({}, { rangeError: spread(10 * rangeM) }) },
  };
}

function record(count, on = () => ({})) {
  const queries = recorded([]);
  for (let index = 0; index < count; index++) {
    const one = on(index) && service(on(index));
    if (one) saveSummary(queries, dayAt(index), dayAt(index), { 'gps-l1': one, 'galileo-e1': one });
  }
  return queries;
}

const reportOn = (queries, choice, now = LATER) =>
  queryReport(queries, windowOf(choice, KNOWN_LEAP_SECONDS), { now });

const find = ({ verdicts }, standard, requirement) =>
  verdicts.find((one) => one.standard.startsWith(standard) && one.requirement === requirement);

describe("a period's verdict", () => {
  const january = (on) => reportOn(record(31, on), { month: '2023-01' });

  it('fails on its worst day, and names the source of the limit', async () => {
    const report = await january((index) => ({ errorM: { 4: 110, 9: 120 }[index] }));
    expect(find(report, 'gps-sps-1995', 'horizontal95')).toMatchObject({
      ...{ verdict: 'fail', value: 120, worstDay: { day: '2023-01-10', value: 120 } },
      counts: { pass: 29, fail: 2, inconclusive: 0 },
      source: { edition: '2nd edition, June 1995', table: 'annex A, section 5.0' },
    });
    // The same errors hold the atmosphere, which the limit of 2020 leaves out.
    expect(find(report, 'gps-sps-2020', 'allInViewHorizontal95').verdict).toBe('inconclusive');
  });

  it('takes a percentile over 30 days, of which one bad day is under 5% and two are over', async () => {
    const galileo = async (bad) =>
      find(
        await january((index) => ({ errorM: bad.includes(index) ? 50 : 1 })),
        'galileo',
        'allInViewHorizontal95',
      );
    expect(await galileo([9])).toMatchObject({
      verdict: 'pass',
      value: 1,
      worstDay: { day: '2023-01-10', value: 50 },
    });
    expect(await galileo([0, 30])).toMatchObject({ verdict: 'pass', counts: { pass: 2 } });
    expect(await galileo([0, 29])).toMatchObject({ verdict: 'inconclusive', value: 50, until: '2023-01-30' });
  });

  it('reaches back before a period that is shorter than the average', async () => {
    const report = await reportOn(record(59), { month: '2023-02' });
    expect(find(report, 'galileo', 'allInViewHorizontal95')).toMatchObject({
      verdict: 'pass',
      averagingDays: 30,
    });
  });

  it('needs 90% of the period, and no part of a day over the limit', async () => {
    const verdict = async (on) => find(await january(on), 'gps-sps-1995', 'horizontal95');
    expect((await verdict((index) => (index < 28 ? {} : null))).verdict).toBe('pass');
    expect((await verdict((index) => (index < 27 ? {} : null))).reason).toMatch(/87% of the period/);
    expect(await verdict((index) => (index === 3 ? { errorM: 200, good: 40_000 } : {}))).toMatchObject({
      verdict: 'inconclusive',
      reason: expect.stringMatching(/^On 2023-01-04: only 46/),
    });
  });
});

it('gives reasons that the conclusion knows', async () => {
  const needs = async (queries, choice) =>
    (await reportOn(queries, choice)).verdicts
      .filter(
        ({ verdict, reason }) => verdict === 'inconclusive' && !reason.startsWith('Nothing was measured'),
      )
      .map(needOf);
  const all = [
    ...(await needs(
      record(1, () => ({ errorM: 50 })),
      { day: '2023-01-01' },
    )),
    ...(await needs(record(5), { month: '2023-01' })),
  ];
  expect([...new Set(all)].sort()).toEqual([
    'a longer record',
    'data for 90% of the period',
    expect.stringMatching(/apart from atmosphere/),
  ]);
});

describe('the period', () => {
  it('is the one asked for, up to the present', async () => {
    const report = await reportOn(record(10), { quarter: '2023-Q1' }, FIRST + 20 * DAY_S);
    expect(report).toMatchObject({
      to: '2023-01-21T00:00:00Z',
      services: { 'gps-l1': { completeness: 0.5 } },
    });
  });

  it('says why it has no figures, before the record and in the future', async () => {
    const noteOn = async (day) => (await reportOn(record(2), { day })).notes[0];
    expect(await noteOn('2001-01-01')).toMatch(/outside the record\. The record runs from 2023-01-01/);
    expect(await noteOn('2040-01-01')).toMatch(/has not begun/);
  });

  it('stays short to list when it spans decades', async () => {
    const report = await reportOn(record(2), { from: '1990-01-01', to: '2099-01-01' }, FIRST + 9000 * DAY_S);
    expect(report.days.map(({ day }) => day).slice(0, 2)).toEqual(['2023-01-01', '2023-01-02']);
    expect(report.days).toHaveLength(3);
    expect(report.verdicts.filter(({ verdict }) => verdict !== 'inconclusive')).toEqual([]);
  });

  it.each([
    [{ month: '2024-2' }, '2024-02-01', '2024-03-01'],
    [{ month: '12/2023' }, '2023-12-01', '2024-01-01'],
    [{ month: 'last' }, '2023-12-01', '2024-01-01'],
    [{ quarter: '2023q4' }, '2023-10-01', '2024-01-01'],
    [{ quarter: 'last' }, '2023-10-01', '2024-01-01'],
    [{ day: 'Yesterday' }, '2023-12-31', '2024-01-01'],
  ])('may be %j', (choice, ...days) => {
    const { start, end } = windowOf(choice, KNOWN_LEAP_SECONDS, utcFromCalendar(2024, 1, 1) + 5);
    expect([start, end].map((time) => toUtc(time) * 1000)).toEqual(days.map(Date.parse));
  });

  it.each([
    [{ month: '2024-13' }, /such as 2024-09/],
    [{ quarter: '2024-Q5' }, /such as 2024-Q3/],
    [{ month: '2024-01', day: '2024-01-01' }, /either "month" or "day"/],
  ])('is not %j', (choice, message) => expect(() => windowOf(choice, KNOWN_LEAP_SECONDS)).toThrow(message));
});

describe('a limit on the signal in space', () => {
  /** G01 has this error against precise orbits, and eleven others have 0.5 m. */
  function part(sisreM, epochs = 96, hasOffset = true, start = FIRST) {
    const tally = new SisTally();
    const zeros = { radialM: 0, alongM: 0, crossM: 0, distanceM: 0, clockM: 0, worstM: 0 };
    const errors = Array.from({ length: 12 }, (_, prn) => ({
      ...{ ...zeros, satellite: `G${String(prn + 1).padStart(2, '0')}`, hasOffset },
      sisreM: prn === 0 ? sisreM : 0.5,
    }));
    for (let at = 0; at < epochs; at++)
      tally.add({ system: 'G', time: start + 900 * at, errors, omitted: {} }, 900);
    return { system: 'G', start, end: start + 900 * epochs - 899, summary: tally.summary() };
  }

  it.each([
    [1, null, 'pass', 'station'],
    [9, null, 'inconclusive', 'station'],
    [9, part(1), 'pass', 'precise-orbits'],
    [1, part(9), 'inconclusive', 'precise-orbits'],
    [1, part(9, 96, false), 'inconclusive', 'precise-orbits'],
    [1, part(1, 8), 'pass', 'station'],
    [1, part(9, 8), 'inconclusive', 'precise-orbits'],
  ])('is judged on a whole day of sound products (%#)', async (rangeM, precise, verdict, basis) => {
    const queries = record(1, () => ({ rangeM }));
    if (precise) savePrecise(queries, precise);
    const report = await queryReport(queries, ALL_TIME);
    expect(find(report, 'gps-sps-2020', 'sisRangeError95')).toMatchObject({
      verdict,
      basis,
      satellite: 'G01',
    });
  });

  it.each([
    [[29], { verdict: 'pass', value: 1, worstDay: { day: '2023-01-30', value: 9 } }],
    [[28, 29], { verdict: 'fail', value: 9, until: '2023-01-30' }],
  ])('of GPS fails only over 30 days, and not for one bad day (%j)', async (bad, expected) => {
    const queries = record(30);
    for (let day = 0; day < 30; day++)
      savePrecise(queries, part(bad.includes(day) ? 9 : 1, 96, true, dayAt(day).start));
    expect(find(await queryReport(queries, ALL_TIME), 'gps-sps-2020', 'sisRangeError95')).toMatchObject(
      expected,
    );
  });

  it('takes later precise orbits in place of earlier ones, unless they cover less', () => {
    const queries = record(0);
    for (const one of [part(1), part(2), part(3, 8)]) savePrecise(queries, one);
    expect(preciseIn(queries, ALL_TIME)).toEqual([part(2)]);
  });
});

describe('notices', () => {
  const outage = (kind, hours) => ({
    ...{ system: 'E', satellite: 'E11', kind, state: 'ended', start: '2023-01-05T00:00:00Z' },
    ...{ firstNotice: '2023001', leadTime: hours && hours * 3600 },
  });
  const noticed = (outages, covered = 1, satellites = {}) => ({
    ...{ from: '2023-01-01T00:00:00Z', to: '2024-01-01T00:00:00Z', outages, satellites },
    systems: { E: { covered, events: { unannounced: 0 } } },
  });
  const lead = (...given) => measureByNotices('noticeLeadTime', 'E', noticed(...given));

  it('are due 48 h before a planned outage, and 15 h after an unplanned one', () => {
    expect(lead([outage('planned', 48), outage('unplanned', -15)])).toMatchObject({ value: 1, doubts: [] });
    expect(lead([outage('planned', 47), outage('unplanned', -1)]).value).toBe(0.5);
    expect(lead([outage('unplanned', -16)]).remark).toMatch(/2023001 came 16.0 h after/);
  });

  it('may be late for one GPS outage in twenty, and for Galileo run from a detection that is not known', () => {
    const verdict = (late, timely) => {
      const outages = [...Array(late).fill(1), ...Array(timely).fill(72)].map((hours) => ({
        ...outage('planned', hours),
        system: 'G',
      }));
      const notices = { ...noticed(outages), systems: { G: { covered: 1 } } };
      const { verdicts } = periodVerdicts([], standardsFor('gps-l1', {}), DAY_S, notices);
      return find({ verdicts }, 'gps-sps-2020', 'noticeLeadTime').verdict;
    };
    expect([verdict(1, 19), verdict(1, 2), verdict(2, 18)]).toEqual(['pass', 'inconclusive', 'fail']);
    expect(lead([outage('unplanned', -16)]).excuse).toMatch(/detected/);
    expect(lead([outage('planned', 47)]).excuse).toBeUndefined();
  });

  it('settle nothing where some are missing or undated', () => {
    expect(lead([], 0.5)).toMatchObject({ value: null, doubts: [expect.stringMatching(/50%/)] });
    expect(lead([outage('planned', null)]).doubts).toHaveLength(1);
  });

  it("give a year's mean availability", () => {
    const shares = Array.from({ length: 24 }, (_, at) => [
      `E${at + 10}`,
      { availability: at === 0 ? 0.76 : 1 },
    ]);
    const measured = measureByNotices('slotAvailability', 'E', noticed([], 1, Object.fromEntries(shares)));
    expect(measured).toMatchObject({ value: expect.closeTo(0.99, 9), doubts: [] });
  });
});
