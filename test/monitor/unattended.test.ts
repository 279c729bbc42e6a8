import fc from 'fast-check';
import { from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { displaced, placeAt } from '../../src/gnss/geodesy.ts';
import { distance } from '../../src/gnss/vector.ts';
import { assessing } from '../../src/monitor/assessing.ts';
import { Memory } from '../../src/monitor/memory.ts';
import { TimeGate } from '../../src/monitor/status/time-gate.ts';
import { sitesIn } from '../../src/store/station.ts';
import { SITE_M, START } from '../protocols/fixtures.ts';
import {
  assessed,
  eventsOver,
  GPS_STATION,
  recorded,
  reportOf,
  withMeasurements,
} from '../support/monitor.ts';

const [HOUR, WEEK, YEAR] = [3_600, 604_800, 31_536_000];
const BOTH = { siteM: SITE_M, services: ['gps-l1', 'galileo-e1'] };
const EVENTS = eventsOver(420, { systems: ['G', 'E'] });

const isEpoch = ({ type }) => type === 'measurements' || type === 'fix';
const upTo = (seconds) =>
  EVENTS.slice(
    0,
    EVENTS.findIndex((one) => isEpoch(one) && one.time >= START + seconds),
  );
const redated = (events, shiftS) =>
  events.map((one) =>
    isEpoch(one) ? { ...one, time: one.time + shiftS(Math.round(one.time - START)) } : one,
  );

/** Whether each copy of the events of a kind is open. A webhook hears of each change. */
const openings = ({ of }, kind) => of('event').flatMap((one) => (one.kind === kind ? one.end === null : []));

function adviceOf({ items }) {
  const messages = [];
  from(items)
    .pipe(assessing())
    .subscribe(({ topic, message }) => topic === 'assessing' && messages.push(message));
  return messages;
}

describe('a wrong date', () => {
  const shifts = [10 * YEAR, 6 * HOUR, -1_024 * WEEK, 1, 2, 5, 20, 45, 59, 60, -2, -10, -45, -61];

  it('that lasts makes no satellite seem to send expired data sets', () => {
    const run = assessed(
      redated(upTo(120), (s) => (s >= 10 ? 10 * YEAR : 0)),
      BOTH,
    );
    expect(run.of('epoch').at(-1).second).toBeGreaterThan(START + YEAR);
    expect(run.of('event').filter(({ cause }) => cause === 'satellite')).toEqual([]);
  });

  it.each(shifts)('%i s off costs only its own epoch, and is one event', async (shiftS) => {
    const run = assessed(redated(upTo(20), (s) => (s === 10 ? shiftS : 0)));
    const { services, events } = await reportOf(run.items);
    expect(services['gps-l1'].seconds).toMatchObject({ good: 19, missed: 1 });
    expect(run.service().at(-1).today.seconds).toEqual(services['gps-l1'].seconds);
    expect(events).toMatchObject([{ kind: 'time-jump', message: expect.stringMatching(/left out/) }]);
  });

  it.each([
    ['measurements', 19],
    ['fix', 20],
  ])('of the %s alone costs nothing else', async (kind, good) => {
    const isHit = ({ type, time }) => type === kind && Math.round(time - START) === 10;
    const run = assessed(upTo(20).map((one) => (isHit(one) ? { ...one, time: one.time + 20 } : one)));
    const { services, events } = await reportOf(run.items);
    expect(services['gps-l1'].seconds).toMatchObject({ good, missed: 20 - good });
    expect(events.map((one) => one.kind)).toEqual(['time-jump']);
  });

  it('is never seen in epochs that go forward, whatever their gaps and repeats', () => {
    const steps = fc.array(fc.constantFrom(0, 0.125, 1, 1, 1, 2, 5, 30, 60, 61, 900), { maxLength: 40 });
    fc.assert(
      fc.property(steps, (stepsS) => {
        let second = 0;
        const seconds = stepsS.map((stepS) => (second += stepS));
        expect(believed(seconds)).toEqual(seconds);
      }),
    );
  });

  it.each([[[0, 1, 4, 3, 4, 5]], [[0, 2, 1, 3, 7, 4, 5, 8]]])(
    'is not seen in the fixes %j of two protocols',
    (seconds) => {
      const passed = [];
      const gate = new TimeGate(({ time }) => passed.push(time - START));
      for (const second of seconds) gate.add({ type: 'fix', time: START + second, ecefM: SITE_M });
      gate.settle();
      expect(passed).toEqual(seconds);
    },
  );

  function believed(seconds, isEnded = true) {
    const passed = [];
    const gate = new TimeGate(({ type, time }) => type === 'measurements' && passed.push(time - START));
    for (const second of seconds) gate.add({ type: 'measurements', time: START + second, measurements: [] });
    if (isEnded) gate.settle();
    return passed;
  }

  it.each([
    ['first', [YEAR, 1, 2, 3], [1, 2, 3]],
    ['second', [0, YEAR, 2, 3], [0, 2, 3]],
    ['last', [0, 1, 2, -YEAR], [0, 1, 2]],
    ['twice in a row', [0, 1, YEAR, YEAR + 1, 4], [0, 1, 4]],
    ['after a gap', [0, 1, 500, 6 * HOUR, 502, 503], [0, 1, 500, 502, 503]],
    ['first, by seconds', [20, 1, 2, 3], [1, 2, 3]],
    ['second, by seconds', [0, -9, 2, 3], [0, 2, 3]],
    ['with its copy', [0, 1, 7, 7, 3, 3], [0, 1, 3, 3]],
    ['first after a short gap', [0, 1, 15, 11, 12], [0, 1, 11, 12]],
    ['second after a short gap', [0, 1, 20, 11, 22, 23], [0, 1, 20, 22, 23]],
    ['before a short gap', [0, 1, 22, 8, 9], [0, 1, 8, 9]],
    ['at 8 Hz', [0, 0.125, 0.25, 1.375, 0.5], [0, 0.125, 0.25, 0.5]],
    ['in a 30 s file', [0, 30, 60, 45, 120], [0, 30, 60, 120]],
    ['before a gap', [0, 1, -YEAR, 500, 501], [0, 1, 500, 501]],
  ])('is left out when it comes %s', (_, seconds, kept) => expect(believed(seconds)).toEqual(kept));

  it.each([
    [[0]],
    [[0, 30, 60, 900]],
    [[0, 300, 600, 900, 1_200]],
    [[0, 1, YEAR, YEAR + 1]],
    [[50, 51, 0, 1, 2]],
  ])('is not seen in %j', (seconds) => expect(believed(seconds)).toEqual(seconds));

  it('delays no epoch on the beat, one after a short outage, and two after a long one', () => {
    expect(believed([0, 1, 2], false)).toEqual([0, 1, 2]);
    expect(believed([0, 30, 60], false)).toEqual([0, 30, 60]);
    expect(believed([0, 1, 60], false)).toEqual([0, 1]);
    expect(believed([0, 1, 60, 61, 62], false)).toEqual([0, 1, 60, 61, 62]);
    expect(believed([0, 1, 600, 601], false)).toEqual([0, 1]);
    expect(believed([0, 1, 600, 601, 602], false)).toEqual([0, 1, 600, 601, 602]);
  });
});

describe('what flaps opens once and closes once', () => {
  it.each([1, 5])('time, every %i s', (everyS) => {
    const isFalse = (s) => s >= 10 && s < 50 && Math.floor(s / everyS) % 2 === 0;
    const run = assessed(redated(upTo(60), (s) => (isFalse(s) ? 10 * YEAR : 0)));
    expect(openings(run, 'time-jump')).toEqual([true, false]);
  });

  it('a health flag, five minutes after it has settled', () => {
    const { satellite } = EVENTS.find(({ type }) => type === 'measurements').measurements[0];
    const flag = (status) => ({ type: 'health', satellite, flags: 'gps', status, reason: 'a flag' });
    const run = assessed(
      EVENTS.flatMap((one) => {
        if (one.type === 'health' && one.satellite === satellite) return [];
        const s = one.type === 'measurements' ? Math.round(one.time - START) : 100;
        return s <= 80 ? [flag(s % 4 === 2 ? 'unhealthy' : 'healthy'), one] : one;
      }),
    );
    expect(openings(run, 'status-change')).toEqual([true, false]);
    const closing = run.items.findLastIndex(({ kind }) => kind === 'status-change');
    expect([run.items[closing].end, run.items[closing + 1].second]).toEqual([START + 79, START + 379]);
  });

  it('the link, from its second failure on', () => {
    const run = assessed(withMeasurements(upTo(200), (all, time) => ((time - START) % 30 < 15 ? all : null)));
    expect(run.of('event')).toMatchObject([{ end: START + 30 }, { start: START + 15, end: START + 180 }]);
  });
});

describe('measurements that stop', () => {
  it('for all systems are an event and advice, until they return', () => {
    const isOff = ({ type, time }) => type === 'measurements' && time >= START + 10 && time < START + 90;
    const run = assessed(
      upTo(100).filter((one) => !isOff(one)),
      BOTH,
    );
    expect(run.of('event')).toMatchObject([
      { kind: 'measurements-stopped', service: null, cause: 'local', start: START + 10, end: null },
      { end: START + 90 },
    ]);
    expect(adviceOf(run)).toEqual([expect.stringMatching(/RAWX/), null]);
  });

  it('for one system name it', () => {
    const events = withMeasurements(EVENTS, (all, time) =>
      all.filter(({ satellite }) => satellite[0] === 'G' || time < START + 10),
    );
    const run = assessed(events, BOTH);
    expect(run.of('event')).toMatchObject([
      { kind: 'measurements-stopped', service: 'galileo-e1', end: null },
    ]);
    expect(adviceOf(run)).toEqual([expect.stringMatching(/Galileo is no longer measured/)]);
  });
});

describe('navigation data', () => {
  it('that pauses for one system is advice within minutes, until it returns', () => {
    let s = 0;
    const events = EVENTS.filter((one) => {
      if (isEpoch(one)) s = one.time - START;
      return one.type !== 'health' || one.satellite[0] !== 'G' || s < 130 || s > 340;
    });
    const advice = assessed(events, BOTH).items.filter(({ topic }) => topic === 'navigation-stopped');
    expect(advice.map(({ message }) => message)).toEqual([expect.stringMatching(/of GPS has stopped/), null]);
  });

  it('that never comes is advice', () => {
    const run = assessed(upTo(130).filter(isEpoch));
    expect(adviceOf(run)).toEqual([expect.stringMatching(/no tracked satellite has a valid ephemeris/)]);
  });

  it.each([
    ['GE', /No data sets are coming for GPS, Galileo/],
    ['E', /Galileo is tracked, but no new data sets/],
  ])('that stops for %s is an event and advice, also across a restart', (stopped, words) => {
    const later = eventsOver(2, { systems: ['G', 'E'], start: START + 4 * HOUR });
    const sets = later.filter(({ ephemeris }) => ephemeris && !stopped.includes(ephemeris.satellite[0]));
    const epoch = later.findLast(({ type }) => type === 'measurements');
    const slow = Array.from({ length: 15 }, (_, index) => [
      { ...epoch, time: epoch.time + 30 * index, intervalS: 30 },
      ...sets,
    ]);
    const run = assessed([...upTo(3), ...slow.flat()], BOTH);
    expect(openings(run, 'data-sets-stopped')).toEqual([true]);
    expect(adviceOf(run).at(-1)).toMatch(words);

    const memory = new Memory();
    assessed(upTo(3), { ...BOTH, memory });
    const restarted = assessed(slow.flat(), { ...BOTH, memory: new Memory(memory.save(START + 3)) });
    expect(openings(restarted, 'data-sets-stopped')).toEqual([true]);
  });
});

describe('a start during a 30 s spoof', () => {
  it.each([100, 1_000])('of %i m leaves no event open, and no later second local', async (eastM) => {
    const faults = [{ kind: 'spoofing', at: 0, for: 30, offset: [eastM, 0, 0] }];
    const run = assessed(eventsOver(150, { systems: ['G', 'E'], faults }), BOTH);
    const { events } = await reportOf(run.items);
    expect(events.filter(({ end, cause }) => end === null || cause === 'satellite')).toEqual([]);
    expect(
      run
        .service()
        .slice(100)
        .filter((one) => one.local || one.class !== 'good'),
    ).toEqual([]);
  });
});

describe('a self-surveyed station', () => {
  const movedBy = (eastM) => displaced(placeAt(SITE_M), [eastM, 0, 0]);

  it.each([100, 5_000])('that was moved by %i m surveys anew, with an event', async (eastM) => {
    const survey = { ecefM: movedBy(eastM), origin: 'self-surveyed', fixes: 86_400 };
    const slow = Array.from({ length: 36 }, (_, index) => eventsOver(1, { start: START + 30 * index }));
    const events = slow.flat().map((one) => (isEpoch(one) ? { ...one, intervalS: 30 } : one));
    const run = assessed(events, { services: ['gps-l1'], survey });
    const { site } = run.of('epoch').at(-1);
    expect(distance(site.ecefM, SITE_M)).toBeLessThan(10);
    expect(run.of('epoch')[25].site).toEqual(survey);
    expect(run.service().at(-1).class).toBe('good');
    expect((await reportOf(run.items)).events).toMatchObject([
      { kind: 'site-mismatch', end: expect.any(String), message: expect.stringMatching(/starts anew/) },
    ]);
    expect(sitesIn(recorded(run.items), { start: START, end: START + HOUR }).at(-1)).toEqual(site);
  });

  it('that is moved while it runs blames no satellite', async () => {
    const faults = [{ kind: 'spoofing', at: 40, offset: [1_000, 0, 0] }];
    const run = assessed(eventsOver(260, { faults }), { services: GPS_STATION.services });
    expect(distance(run.of('epoch').at(-1).site.ecefM, movedBy(1_000))).toBeLessThan(10);
    const { events } = await reportOf(run.items);
    expect(events.map(({ kind, end }) => [kind, end !== null]).sort()).toEqual([
      ['interference', true],
      ['site-mismatch', true],
    ]);
  });
});

describe('a self-survey', () => {
  it.each([
    [0, 200],
    [40, 200],
    [40, -60],
  ])('is not dragged by a satellite that at %i s goes %i m off', async (at, metres) => {
    const tracked = upTo(2).find(({ type }) => type === 'measurements').measurements;
    const { satellite } = tracked
      .toSorted((a, b) => b.cn0DbHz - a.cn0DbHz)
      .find((one) => one.satellite[0] === 'G');
    const faults = [{ kind: 'range-step', satellite, at, for: 150, metres }];
    const run = assessed(eventsOver(200, { systems: ['G', 'E'], faults }), { services: BOTH.services });
    const { events, site } = await reportOf(run.items);
    expect(events.map((one) => [one.kind, one.satellite])).toEqual([['range-error', satellite]]);
    expect(distance(site.ecef, SITE_M)).toBeLessThan(5);
  });
});
