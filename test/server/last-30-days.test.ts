import { expect, it } from 'vitest';
import { countersOf } from '../../src/figures/seconds.ts';
import { KNOWN_LEAP_SECONDS, toGps, utcDayOf } from '../../src/gnss/leap-seconds.ts';
import { DAY_S, utcFromCalendar } from '../../src/gnss/time.ts';
import { Last30Days } from '../../src/server/last-30-days.ts';
import { saveSummary } from '../../src/store/days.ts';
import { recorded } from '../support/monitor.ts';

it('counts today and the 29 days before, also before the last day has its summary', () => {
  const today = toGps(utcFromCalendar(2025, 3, 1));
  const queries = recorded();
  for (let ago = 1; ago <= 40; ago++) {
    const day = utcDayOf(today - ago * DAY_S);
    saveSummary(queries, day, day, { 'gps-l1': { clean: { sums: { good: DAY_S - 10, unavailable: 10 } } } });
  }
  const month = new Last30Days(queries);
  const at = (afterS, good) =>
    month.countersOf('gps-l1', countersOf({ good }, good), today + afterS, KNOWN_LEAP_SECONDS).seconds;
  expect(at(DAY_S - 1, DAY_S)).toMatchObject({ good: 30 * DAY_S - 290, unavailable: 290, missed: 0 });
  expect(at(DAY_S, 1)).toMatchObject({ good: 29 * DAY_S - 279, unavailable: 280, missed: 0 });
});
