import { expect, it } from 'vitest';
import { DEGREE } from '../../src/gnss/constants.ts';
import { geoidSeparationM } from '../../src/gnss/geoid.ts';
import { formatGpsAsUtc } from '../../src/gnss/leap-seconds.ts';
import { SIGNALS } from '../../src/gnss/signal.ts';
import { gpsFromCalendar, WEEK_S } from '../../src/gnss/time.ts';
import { measurementsOf } from '../../src/monitor/status/observables.ts';
import { ReceiverDecoder } from '../../src/protocols/decoder.ts';
import { rtcm3Frame } from '../../src/protocols/rtcm3/frame.ts';
import { LEGACY } from '../../src/protocols/rtcm3/legacy.ts';
import { parameters1013 } from '../../src/protocols/rtcm3/stated-time.ts';
import { sbfFrame } from '../../src/protocols/sbf/frame.ts';
import { SITE_M } from '../protocols/fixtures.ts';
import { assessed, eventsOver, reportOf, withMeasurements } from '../support/monitor.ts';

const adviceOf = (run, topic) =>
  run.of('advice').flatMap((one) => (one.topic === topic ? [one.message] : []));
const events = eventsOver(5, { systems: ['G', 'E', 'R'] });
const recoded = (system, from, to) =>
  withMeasurements(events, (all) =>
    all.flatMap((one) => (one.satellite[0] !== system ? one : one.code === from ? { ...one, code: to } : [])),
  );

function decoded(frames, near) {
  const decoder = new ReceiverDecoder({ near });
  return [...decoder.push(Buffer.concat(frames)), ...decoder.end()];
}

it.each([
  ['G', '1W', 'gps-l1'],
  ['R', '1P', 'glonass-l1'],
])('assesses %s on %s alone, and says so', async (system, code, name) => {
  const { services, notes } = await reportOf(
    assessed(recoded(system, '1C', code), { siteM: SITE_M, services: [name] }).items,
  );
  expect(services[name].seconds.good).toBe(5);
  expect(notes).toContainEqual(expect.stringMatching(`${name} is assessed on code ${code}.*P code`));
});

it('never mixes the P code with the civil code', () => {
  const measured = [
    { satellite: 'G01', code: '1C', pseudorangeM: 2e7 },
    { satellite: 'G02', code: '1W', pseudorangeM: 2e7 },
  ];
  expect([...measurementsOf(SIGNALS.L1, measured).keys()]).toEqual(['G01']);
});

it('names the code that a system has, where it serves no service', async () => {
  const { notes } = await reportOf(assessed(recoded('G', '1C', '1L')).items);
  expect(notes).toContainEqual(
    'GPS is measured, but gps-l1 is not assessed: that needs L1 (code 1C), and the input has code 1L.',
  );
});

it.each([
  [300, []],
  [340, [expect.stringMatching(/GLONASS.*RTCM 1020/), null]],
])('advises only on a first ephemeris that is late, and takes it back: %i s', async (waitS, advice) => {
  const isGlonassSet = ({ ephemeris }) => ephemeris?.satellite[0] === 'R';
  const last = events.findLast(({ type }) => type === 'measurements');
  const after = (seconds) => ({ ...last, time: last.time + seconds });
  const station = { siteM: SITE_M, services: ['gps-l1', 'glonass-l1'] };
  const run = assessed(
    [
      ...events.filter((event) => !isGlonassSet(event)),
      after(waitS),
      ...events.filter(isGlonassSet),
      after(waitS + 1),
    ],
    station,
  );
  expect(adviceOf(run, 'unassessed-glonass-l1')).toEqual(advice);
  expect((await reportOf(run.items)).notes.join()).not.toMatch(/not assessed/);
});

it('says so when too few satellites have an ephemeris', () => {
  const three = events
    .find(({ type }) => type === 'measurements')
    .measurements.filter(({ code }) => code === '1C')
    .slice(0, 3);
  const few = events.filter(
    ({ ephemeris }) => !ephemeris || three.some(({ satellite }) => satellite === ephemeris.satellite),
  );
  expect(adviceOf(assessed(few), 'unassessed-gps-l1')).toEqual([
    expect.stringMatching(/needs four satellites.*it has 3\./),
  ]);
});

it('offers the service that F/NAV alone can serve', () => {
  const asFnav = recoded('E', '1C', '5Q').map((event) => {
    if (event.type === 'measurements')
      return {
        ...event,
        measurements: event.measurements.flatMap((one) =>
          one.code === '5Q' ? [one, { ...one, code: '1C' }] : one,
        ),
      };
    return event.ephemeris?.message === 'galileo-inav'
      ? { ...event, ephemeris: { ...event.ephemeris, message: 'galileo-fnav' } }
      : event;
  });
  expect(
    adviceOf(assessed(asFnav, { siteM: SITE_M, services: ['galileo-e1'] }), 'unassessed-galileo-e1'),
  ).toEqual([expect.stringMatching(/no current I\/NAV.*RTCM 1046.*galileo-e5a, galileo-e1e5a/)]);
});

it('names SBF Meas3 and its remedy, unless the same comes in a kind that is read', () => {
  const unread = decoded(new Array(3).fill(sbfFrame(4109, new Uint8Array(16))));
  expect(assessed(unread).of('advice')).toMatchObject([
    { message: expect.stringMatching(/Meas3Ranges.*Turn on SBF MeasEpoch/) },
  ]);
  expect(adviceOf(assessed([...unread, ...events]), 'unread-measurements')).toEqual([]);
});

it.each([
  ['dates a stream', 60_000, undefined, '2023-02-25T00:59:42Z'],
  [
    'is moved by 1,024 weeks to the date given',
    60_000 - 7 * 1024,
    gpsFromCalendar(2023, 2, 24),
    '2023-02-25T00:59:42Z',
  ],
  [
    'outranks a date that is a week out',
    60_000,
    gpsFromCalendar(2023, 2, 25) + WEEK_S,
    '2023-02-25T00:59:42Z',
  ],
  ['is not believed against the time of week', 60_001, undefined, 'undated'],
  ['is not believed when empty', 0, undefined, 'undated'],
])('message 1013 %s', (_, modifiedJulianDay, near, expected) => {
  const stated = parameters1013.encode({
    number: 1013,
    station: 0,
    modifiedJulianDay,
    utcSecondOfDay: 3_582,
  });
  const saturdayAtOne = LEGACY.G.header.encode({
    number: 1002,
    station: 0,
    tag: (6 * 24 + 1) * 3_600_000,
    more: false,
    count: 0,
  });
  const last = decoded([stated, saturdayAtOne].map(rtcm3Frame), near).at(-1);
  expect(last.time ? formatGpsAsUtc(last.time) : last.type).toBe(expected);
});

it("has the geoid's deepest hollow, south of India, and its hill over Iceland", () => {
  expect(geoidSeparationM(4.75 * DEGREE, 78.75 * DEGREE)).toBeCloseTo(-107, 0);
  expect(geoidSeparationM(65 * DEGREE, -19 * DEGREE)).toBeGreaterThan(60);
});
