import { from } from 'rxjs';
import { expect, it } from 'vitest';
import { assess } from '../../src/monitor/assess.ts';
import { START } from '../protocols/fixtures.ts';
import { eventsOver, GPS_STATION } from '../support/monitor.ts';

it('counts the day anew when a store that could not be read is whole again', () => {
  const counts = [];
  const isWhole = () => counts.length >= 5;
  const stored = (_service, _day, now) =>
    isWhole()
      ? { span: { start: START - 100, end: now }, observed: { good: 105 }, clean: { good: 105 } }
      : null;
  from(eventsOver(8).filter(({ type }) => type !== 'fix'))
    .pipe(assess(GPS_STATION, stored, () => counts.length === 5))
    .subscribe((item) => item.type === 'epoch' && counts.push(item.services[0].today.seconds.good));
  expect(counts).toEqual([1, 2, 3, 4, 5, 106, 107, 108]);
});
