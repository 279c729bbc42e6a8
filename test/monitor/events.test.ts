import { describe, expect, it } from 'vitest';
import { wavelengthM } from '../../src/protocols/rtcm3/signals.ts';
import { START } from '../protocols/fixtures.ts';
import {
  assessed,
  eventsOver,
  GPS_STATION,
  reportOf,
  withClockFault,
  withMeasurements,
} from '../support/monitor.ts';

const EVENTS = eventsOver(700);
const RANGES = assessed(EVENTS).service()[0].ranges;
const HIGHEST = RANGES.toSorted((a, b) => b.elevationRad - a.elevationRad)[0].satellite;

/** Changes the highest satellite's measurements, given the seconds since the start. */
const striking = (change) =>
  withMeasurements(EVENTS, (all, time) =>
    all.flatMap((one) => (one.satellite === HIGHEST ? change(one, time - START) : one)),
  );

const run = (events, station = {}) => reportOf(assessed(events, { ...GPS_STATION, ...station }).items);
const spanS = ({ time, end }) => (Date.parse(end) - Date.parse(time)) / 1000;

describe('events', () => {
  it('join a fault that comes and goes into one, and ignore one of two seconds', async () => {
    const { events } = await run(
      striking((one, s) =>
        withClockFault(one, (s >= 100 && s < 210 && s % 20 < 10) || s === 400 || s === 401 ? 300 : 0),
      ),
    );
    expect(events).toMatchObject([
      { kind: 'range-error', satellite: HIGHEST, message: expect.stringMatching(/major failure/) },
    ]);
    expect(spanS(events[0])).toBe(110);
  });

  it("follow the user's limit on range errors", async () => {
    const events = striking((one, s) => withClockFault(one, s >= 100 ? 50 : 0));
    expect((await run(events, { rangeAlertM: 80 })).events).toEqual([]);
    expect((await run(events, { rangeAlertM: 20 })).events).toMatchObject([
      { kind: 'range-error', end: null, limit: 20, message: expect.not.stringMatching(/major/) },
    ]);
  });

  it('name one weak satellite, and blame the station when all are weak', async () => {
    const weaker = (one) => ({ ...one, cn0DbHz: one.cn0DbHz - 17 });
    expect((await run(striking(weaker))).events).toMatchObject([
      { kind: 'weak-signal', satellite: HIGHEST, cause: 'unknown' },
    ]);
    const all = withMeasurements(EVENTS, (measurements) => measurements.map(weaker));
    expect((await run(all)).events).toMatchObject([{ kind: 'weak-signal', satellite: null, cause: 'local' }]);
  });

  it('see a spoofed position in one constellation alone', async () => {
    const eastward = (one) =>
      -2_000 * (RANGES.find(({ satellite }) => satellite === one.satellite)?.lineOfSight[0] ?? 0);
    const { events, services } = await run(
      withMeasurements(eventsOver(30), (all, time) =>
        all.map((one) => withClockFault(one, time >= START + 10 ? eastward(one) : 0)),
      ),
    );
    expect(events).toMatchObject([{ kind: 'interference', cause: 'local' }]);
    expect([services['gps-l1'].seconds.unreliable, services['gps-l1'].excludingLocal.reliability]).toEqual([
      20, 1,
    ]);
  });

  it('tell of a gap in the input, as soon as a live link falls silent', async () => {
    const gap = withMeasurements(EVENTS, (all, time) =>
      time >= START + 50 && time < START + 80 ? null : all,
    );
    const replayed = (await run(gap)).events;
    expect(replayed.map((event) => [event.kind, event.cause, spanS(event)])).toEqual([
      ['link-down', 'local', 30],
    ]);
    const silentAt = gap.findIndex(({ type, time }) => type === 'measurements' && time === START + 80);
    const live = gap.toSpliced(silentAt, 0, { type: 'silence' });
    expect((await run(live)).events).toEqual(replayed);
    expect(assessed(live).of('event')[0].end).toBeNull();
  });

  it('tell once of a UTC offset that jumps to and fro', async () => {
    const offset = (a0S) => ({
      type: 'time-offset',
      system: 'G',
      against: 'UTC',
      a0S,
      a1SPerS: 0,
      reference: START,
    });
    const events = EVENTS.flatMap((event) =>
      event.type === 'fix' && event.time > START + 20 ? offset(event.time % 2 ? 13.7e-6 : 0) : event,
    );
    expect((await run(events)).events).toMatchObject([
      { kind: 'utc-jump', cause: 'satellite', message: expect.stringMatching(/13700 ns/) },
    ]);
  });
});

describe('rate and acceleration', () => {
  const satellitesWith = async (change) => (await run(striking(change))).services['gps-l1'].satellites;

  it('are those of a drifting clock, and stay with their satellite', async () => {
    const { [HIGHEST]: struck, ...others } = await satellitesWith((one, s) =>
      withClockFault(one, 0.006 * s * s, 0.012 * s),
    );
    expect(struck.rangeAcceleration95).toBeCloseTo(0.012, 3);
    expect(struck.rangeRateMax).toBeCloseTo(0.012 * 699, 1);
    expect(Math.max(...Object.values(others).map((one) => one.rangeAccelerationMax))).toBeLessThan(0.002);
  });

  it('leave out cycle slips that the receiver did not flag', async () => {
    const slipsM = (s) => 0.095 * Math.floor(s / 100) + (s > 350 ? 2_000 : 0);
    const { [HIGHEST]: struck } = await satellitesWith((one, s) => ({
      ...one,
      carrierCycles: one.carrierCycles + slipsM(s) / wavelengthM('G', one.code, null),
    }));
    expect(struck.rangeRateMax).toBeLessThan(0.02);
    expect(struck.rangeAccelerationMax).toBeLessThan(0.002);
    expect(struck.carrierSamples).toBeGreaterThan(500);
  });
});
