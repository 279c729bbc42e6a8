import { describe, expect, it } from 'vitest';
import { bestFour } from '../../src/gnss/best-four.ts';
import { displaced, placeAt } from '../../src/gnss/geodesy.ts';
import { solve } from '../../src/gnss/least-squares.ts';
import { prnOf, SATELLITES } from '../../src/gnss/satellite.ts';
import { SITE_M, START } from '../protocols/fixtures.ts';
import {
  assessed,
  eventsOver,
  firstSatellites,
  GPS_STATION,
  reportOf,
  withClockFault,
  withMeasurements,
} from '../support/monitor.ts';

const EVENTS = eventsOver(20);
const CLEAN = assessed(EVENTS).service().at(-1);
const [CHOSEN] = CLEAN.bestFour.satellites;

const lastOf = (events, station) => assessed(events, station).service().at(-1);

const flagged = (satellites, status = 'unhealthy') =>
  EVENTS.map((event) =>
    event.type === 'health' && satellites.includes(event.satellite)
      ? { ...event, status, reason: 'a test' }
      : event,
  );

describe('position error', () => {
  it('is the measured position less the site, in east, north and up', () => {
    const moved = lastOf(EVENTS, { ...GPS_STATION, siteM: displaced(placeAt(SITE_M), [10, -20, 30]) });
    for (const solution of ['bestFour', 'allInView']) {
      const changes = ['eastM', 'northM', 'upM'].map((axis) => moved[solution][axis] - CLEAN[solution][axis]);
      expect(changes.map(Math.round)).toEqual([-10, 20, -30]);
    }
  });

  it('uses the four with least PDOP', () => {
    const subsets = (list, size) =>
      size === 0
        ? [[]]
        : list.flatMap((one, at) => subsets(list.slice(at + 1), size - 1).map((rest) => [one, ...rest]));
    const least = Math.min(...subsets(CLEAN.ranges, 4).map((four) => solve(four)?.pdop ?? 99));
    expect(bestFour(CLEAN.ranges).pdop).toBeCloseTo(least, 9);
  });

  it('keeps its four until the five-minute mark, unless one is lost', () => {
    const isHidden = ({ satellite }, time) => satellite === CHOSEN && time === START + 5;
    const events = withMeasurements(eventsOver(25), (all, time) => all.filter((one) => !isHidden(one, time)));
    const uses = assessed(events)
      .service()
      .map(({ bestFour }) => bestFour.satellites.includes(CHOSEN));
    // UTC is 18 s behind, so its mark falls at the 18th second.
    expect([uses.indexOf(false), uses.lastIndexOf(false)]).toEqual([5, 17]);
  });

  it.each(['unhealthy', 'marginal'])('leaves out a satellite that is %s', (status) => {
    const { of, service } = assessed(flagged([CHOSEN], status));
    expect(service().at(-1).bestFour.satellites).not.toContain(CHOSEN);
    expect(of('event')).toMatchObject([{ kind: 'status-change', satellite: CHOSEN, cause: 'satellite' }]);
  });
});

describe('range errors', () => {
  it('do not move when one other satellite is 200 m off', () => {
    const { ranges } = lastOf(
      withMeasurements(EVENTS, (all) =>
        all.map((one) => withClockFault(one, one.satellite === CHOSEN ? 200 : 0)),
      ),
    );
    for (const [index, { satellite, errorM }] of ranges.entries()) {
      expect(errorM - CLEAN.ranges[index].errorM).toBeCloseTo(satellite === CHOSEN ? 200 : 0, 0);
    }
  });
});

describe('the class of a second', () => {
  const onlyThree = (events) => withMeasurements(events, (all) => firstSatellites(all, 3));
  const without = (events, type) => events.filter((event) => event.type !== type);

  it('is unreliable beyond 500 m', () => {
    const isThrown = ({ satellite }, time) => satellite === CHOSEN && time > START + 5;
    expect(
      lastOf(
        withMeasurements(EVENTS, (all, time) =>
          all.map((one) => withClockFault(one, isThrown(one, time) ? 5_000 : 0)),
        ),
      ).class,
    ).toBe('unreliable');
  });

  it('is missed where the station alone lacks satellites', () => {
    expect(lastOf(onlyThree(EVENTS)).class).toBe('missed');
  });

  it('is unavailable where too few are healthy, but only once the whole constellation is known', () => {
    const events = flagged(SATELLITES.G);
    expect(lastOf(events).class).toBe('unavailable');
    expect(lastOf(without(events, 'almanac-vacancy')).class).toBe('missed');
  });

  it('is noCoverage where the constellation has too few satellites', () => {
    const kept = CLEAN.ranges.slice(0, 3).map(({ satellite }) => satellite);
    const events = EVENTS.flatMap((event) => {
      const satellite = (event.almanac ?? event.ephemeris)?.satellite;
      if (!satellite || kept.includes(satellite)) return event;
      return event.almanac ? { type: 'almanac-vacancy', satellite } : [];
    });
    expect(lastOf(onlyThree(events)).class).toBe('noCoverage');
  });
});

describe('receiver time', () => {
  it('that jumps back raises an event, and overwrites nothing', async () => {
    const again = withMeasurements(EVENTS, (all) =>
      all.map((one) => withClockFault(one, prnOf(one.satellite))),
    );
    const looped = await reportOf(assessed([...EVENTS, ...again]).items);
    expect(looped.services).toEqual((await reportOf(assessed(EVENTS).items)).services);
    expect(looped.events).toMatchObject([{ kind: 'time-jump', cause: 'local' }]);
  });

  it('has no gap and no repeat over a leap second', async () => {
    const { from, to, services, days } = await reportOf(
      assessed(eventsOver(20, { start: 1_167_264_007 })).items,
    );
    expect([from, to]).toEqual(['2016-12-31T23:59:50Z', '2017-01-01T00:00:09Z']);
    expect(services['gps-l1'].seconds).toMatchObject({ good: 20, missed: 0 });
    expect(days.map((day) => day.services['gps-l1'].samples)).toEqual([11, 9]);
  });
});
