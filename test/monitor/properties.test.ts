import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toGps } from '../../src/gnss/leap-seconds.ts';
import { prnOf } from '../../src/gnss/satellite.ts';
import { utcFromCalendar } from '../../src/gnss/time.ts';
import { countDay } from '../../src/store/samples.ts';
import { cut, decodeChunks, NMEA, simulate } from '../protocols/fixtures.ts';
import {
  assessed,
  eventsOver,
  firstSatellites,
  GPS_STATION,
  recorded,
  reportOf,
  withClockFault,
  withMeasurements,
} from '../support/monitor.ts';

const total = ({ seconds }) => Object.values(seconds).reduce((sum, count) => sum + count);

it('stores the same rows however the bytes are cut into chunks', () => {
  const bytes = simulate(45);
  const noisy = Buffer.concat([
    bytes.subarray(0, 9_001),
    NMEA,
    Buffer.from('\xb5b\x02', 'latin1'),
    bytes.subarray(9_001),
  ]);
  const rowsOf = (chunks) =>
    recorded(assessed(decodeChunks(chunks).events).items).all(
      'SELECT class, east_mm, hex(residuals) FROM samples',
    );
  const whole = rowsOf([noisy]);
  expect(new Set(whole.map((row) => row.class))).toEqual(new Set(['missed', 'good']));
  const sizes = fc.array(fc.integer({ min: 1, max: 2_000 }), { minLength: 1 });
  fc.assert(
    fc.property(sizes, (some) => void expect(rowsOf(cut(noisy, some))).toEqual(whole)),
    { numRuns: 20 },
  );
});

it('puts every second in one class, whatever is lost, across midnight and a restart', async () => {
  const start = toGps(utcFromCalendar(2024, 2, 5, 23, 59, 20));
  const events = eventsOver(80, { start });
  const FATES = {
    kept: (all) => all,
    dropped: () => null,
    faded: (all) => firstSatellites(all, 3),
    thrown: (all) => all.map((one) => withClockFault(one, 4_000 * prnOf(one.satellite))),
  };
  const fates = fc.array(fc.constantFrom(...Object.keys(FATES)), { minLength: 80, maxLength: 80 });
  const property = fc.asyncProperty(
    fates,
    fc.constantFrom(1, 1, 5, 30),
    fc.nat(80),
    async (fate, stepS, restartS) => {
      const part = (isInside) =>
        withMeasurements(events, (all, time) =>
          (time - start) % stepS === 0 && isInside(time - start) ? FATES[fate[time - start]](all) : null,
        );
      const first = assessed(part((atS) => atS < restartS));
      const stored = recorded(first.items);
      const second = assessed(
        part((atS) => atS >= restartS + 30),
        GPS_STATION,
        (name, day) => countDay(stored, name, day),
      );
      const { from, to, services, days } = await reportOf(first.items, second.items);
      fc.pre(from !== null);

      const periodS = (Date.parse(to) - Date.parse(from)) / 1000;
      const gps = services['gps-l1'];
      expect([total(gps), total(gps.excludingLocal)]).toEqual([periodS, periodS]);
      expect(Math.min(...Object.values(gps.seconds))).toBeGreaterThanOrEqual(0);
      expect(days.reduce((sum, day) => sum + total(day.services['gps-l1']), 0)).toBe(periodS);
      const live = [...first.service(), ...second.service()].at(-1).today.seconds;
      expect(days.map((day) => day.services['gps-l1'].seconds)).toContainEqual(live);
    },
  );
  await fc.assert(property);
});
