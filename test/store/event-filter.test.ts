import { expect, it } from 'vitest';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { eventFilterIn } from '../../src/server/routes/event-filter.ts';
import { eventsIn, saveEvent } from '../../src/store/events.ts';
import { recorded } from '../support/monitor.ts';

const queries = recorded([]);
[
  ['range-error', 'gps-l1l2', 'G05', 'satellite', 9],
  ['range-error', 'galileo-e1', 'E11', 'unknown', null],
  ['status-change', 'gps-l1l2', 'G07', 'satellite', 9],
  ['interference', null, null, 'local', null],
  ['data-sets-stopped', 'galileo-e5a', null, 'local', 9],
  ['loss-of-availability', 'gps-l1', null, 'unknown', 9],
].forEach(([kind, service, satellite, cause, end], start) => {
  saveEvent(queries, { type: 'event', kind, service, satellite, cause, start, end, message: '' });
});

it.each([
  ['', [0, 1, 2, 3, 4, 5]],
  ['kind=', [0, 1, 2, 3, 4, 5]],
  ['kind=range-error, Interference', [0, 1, 3]],
  ['kind=range-error&kind=interference&open=true', [1, 3]],
  ['open=false&cause=local', [4]],
  ['satellite=g5,E', [0, 1]],
  ['service=gps-l1', [0, 5]],
  ['service=galileo-e1', [1, 4]],
  ['service=glonass-l1', []],
])('"%s" picks its events', (query, starts) => {
  const found = eventsIn(queries, ALL_TIME, 100, eventFilterIn(new URLSearchParams(query)));
  expect(found.map(({ start }) => start)).toEqual(starts);
});

it('filters before it limits', () => {
  expect(eventsIn(queries, ALL_TIME, 1, { kinds: ['range-error'] })).toMatchObject([{ satellite: 'E11' }]);
});
