import { from } from 'rxjs';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { assess } from '../../src/monitor/assess.ts';
import { wavelengthM } from '../../src/protocols/rtcm3/signals.ts';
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

/** Every signal of so many satellites. */
export function firstSatellites(measurements, count) {
  const kept = [...new Set(measurements.map(({ satellite }) => satellite))].slice(0, count);
  return measurements.filter(({ satellite }) => kept.includes(satellite));
}

/**
 * A signal as a clock fault leaves it: code and carrier longer by `metres`, and the Doppler of `metresPerS`.
 * Give it every signal of the satellite, since an error in one code alone is a reflection.
 */
export function withClockFault(measurement, metres, metresPerS = 0) {
  const { satellite, code, channel, pseudorangeM, carrierCycles, dopplerHz } = measurement;
  if (metres === 0 && metresPerS === 0) return measurement;
  // A phase of unknown wavelength cannot be moved, and must not be left to contradict the code.
  const lengthM = wavelengthM(satellite[0], code, channel);
  return {
    ...measurement,
    pseudorangeM: pseudorangeM + metres,
    carrierCycles: carrierCycles === null || !lengthM ? null : carrierCycles + metres / lengthM,
    dopplerHz: dopplerHz === null || !lengthM ? null : dopplerHz - metresPerS / lengthM,
  };
}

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
