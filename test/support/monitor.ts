import { from } from 'rxjs';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { assess } from '../../src/monitor/assess.ts';
import { openScratch } from '../../src/store/database.ts';
import { Queries } from '../../src/store/queries.ts';
import { Recorder } from '../../src/store/recorder.ts';
import { queryReport } from '../../src/store/report.ts';
import { decode, SITE_M, simulate } from '../protocols/fixtures.ts';

export const GPS_STATION = { siteM: SITE_M, services: ['gps-l1'] };

/** The virtual receiver's events, with every ephemeris in hand from the first epoch. */
export const eventsOver = (seconds, options = {}) =>
  decode(simulate(seconds, { warmStart: true, ...options })).events;

/** Changes each epoch's measurements, and drops the receiver's own fixes. Where `change` gives null, the epoch is dropped. */
export const withMeasurements = (events, change) =>
  events.flatMap((event) => {
    if (event.type !== 'measurements') return event.type === 'fix' ? [] : event;
    const measurements = change(event.measurements, event.time);
    return measurements ? { ...event, measurements } : [];
  });

export const longer = (measurement, metres) => ({
  ...measurement,
  pseudorangeM: measurement.pseudorangeM + metres,
});

/** All that the operators make of these events. */
export function assessed(events, station = GPS_STATION, earlier = undefined) {
  const items = [];
  const failures = [];
  from(events)
    .pipe(assess(station, earlier))
    .subscribe({ next: (item) => items.push(item), error: (error) => failures.push(error) });
  if (failures.length > 0) throw failures[0];
  const of = (type) => items.filter((item) => item.type === type);
  return { items, of, service: (index = 0) => of('epoch').map(({ services }) => services[index]) };
}

/** A scratch database that has recorded these runs, one after another. */
export function recorded(...runs) {
  const queries = new Queries(openScratch().database);
  for (const items of runs) new Recorder(queries).write(items);
  return queries;
}

export const reportOf = (...runs) => queryReport(recorded(...runs), ALL_TIME);

/** The same items, with what `judge` gives for each range in place of the integrity test's own result. */
export const rejudged = (items, judge) =>
  items.map((item) => {
    if (item.type !== 'epoch') return item;
    const services = item.services.map((one) => ({
      ...one,
      ranges: one.ranges.map((range) => ({ ...range, ...judge(range, item) })),
    }));
    return { ...item, services };
  });

export const NOT_JUDGED = { smoothedErrorM: null, floorM: null };
