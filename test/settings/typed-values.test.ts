import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { windowOf } from '../../src/figures/window.ts';
import { formatGpsAsUtc, KNOWN_LEAP_SECONDS } from '../../src/gnss/leap-seconds.ts';
import { limitWarnings } from '../../src/settings/limit-warnings.ts';
import { quantity, ratio, wholeDays } from '../../src/settings/quantities.ts';
import { seconds } from '../../src/settings/scenario/values.ts';
import { service, serviceList, systemList } from '../../src/settings/services.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { day, instant } from '../../src/settings/values.ts';
import { scratch } from '../support/scratch.ts';

const inUnit = (unit) => quantity(unit, 1e-6, 1e7);
const iso = (parse) => (value) => formatGpsAsUtc(parse(value));
const GPS = ['gps-l1', 'gps-l1l2', 'gps-l1l2c', 'gps-l1l5'];

it.each([
  [inUnit('m'), 7.5, [7.5, '7.5', '7.5 m', '7,5m', '750 cm', '7\u00a0500 mm', '0,0075 km', '7.5 Metres']],
  [inUnit('m/s'), 0.006, ['6 mm/s', '0,006 m/s', '6e-3', '6 millimeters per second']],
  [inUnit('m/s²'), 0.008, ['8 mm/s²', '8mm/s2', '8 mm/s^2', '8 mm/s/s', '8 mm·s⁻²', '0.8 cm/sec²']],
  [inUnit('ns'), 30, ['30 ns', '0.03 µs', '0,03 us', '30 nanoseconds']],
  [ratio, 0.995, [0.995, '0,995', '99.5%', '99,5 %', '99,500\u202f%', '99.5 percent']],
  [
    seconds(1),
    5400,
    [
      5400,
      '1h30m',
      '1h30',
      '1 h 30 min',
      '1,5 h',
      '90 Minutes',
      '01:30:00',
      'PT1H30M',
      '1 hour and 30 minutes',
    ],
  ],
  [seconds(-1e6), -5400, ['-1h30m', '−90 min']],
  [wholeDays(1, 999), 14, [14, '14', '14d', '2 weeks', 'P2W', '336 h']],
  [
    iso(day),
    '2020-06-25T12:00:00Z',
    [
      '2020-177',
      '2020/177',
      '2020:177',
      2020177,
      20200625,
      '2020.6.25',
      '25 Jun 2020',
      'June 25th, 2020',
      '25-JUN-2020',
    ],
  ],
  [
    iso(instant),
    '2020-06-25T09:30:00Z',
    [
      '2020-177 9:30',
      '2020-177T09:30Z',
      '2020/06/25 09:30 UTC',
      '20200625T093000Z',
      '2020-06-25 11:30+0200',
      '2020-06-25T04:00-05:30',
    ],
  ],
  [serviceList, GPS, ['gps', 'GPS', ['gps', 'gps-l1']]],
  [
    serviceList,
    ['gps-l1', 'galileo-e1e5a'],
    ['GPS L1, GAL E1/E5a', 'gps_l1 galileo_e1e5a', 'gps-l1; galileo-e1+e5a'],
  ],
  [service, 'beidou-b1i', ['BeiDou', 'bds', 'BDS B1I']],
  [systemList, ['G', 'E', 'R', 'C'], ['all', 'gps gal glo bds', 'G,E,R,C']],
])('reads each way of typing a value (%#)', (parse, expected, forms) => {
  expect(forms.map((form) => parse(form))).toEqual(forms.map(() => expected));
});

it.each([
  [inUnit('m'), ['7.5 ns', '7.5 m/s', '7.5 ft', '7.5 m 2'], 'must be a number in mm, cm, m or km'],
  [inUnit('m'), ['1,500 m'], 'may mark thousands or decimals'],
  [inUnit('m'), ['m', '', '-1 m', true, [7]], 'must be a number from'],
  [ratio, [99.5, '101 %', '0.5 m', '%'], 'a percentage such as'],
  [
    seconds(1),
    ['1:30', '30m1h', '1h 1h', '1 month', 'P1M', '0.5 s', '1d2', '1 2', 'h', ''],
    'must be whole seconds',
  ],
  [wholeDays(1, 999), ['6m', '36 h'], 'whole number'],
  [day, ['01/02/2024', '2020-06', '2020-17', '2020-177 10:00'], 'must be a day as'],
  [day, ['2021-366', '2020-000', '31 Jun 2020', '2020-13-01'], 'not a day of the calendar'],
  [instant, ['2020-177 25:00', '2020-177 10:61', '2020-177 10:00 CET'], 'must be a UTC time'],
  [serviceList, ['gps-l9', 'gps,qzss', 'gps l9'], 'can only be'],
  [service, ['all'], 'can only be'],
])('refuses what is wrong or has two readings (%#)', (parse, forms, cause) => {
  for (const form of forms) expect(() => parse(form), String(form)).toThrow(cause);
});

it("takes a day of the year, and a month's name, for a period", () => {
  const of = (choice) => windowOf(choice, KNOWN_LEAP_SECONDS);
  expect(of({ day: '2020-177' })).toEqual(of({ day: '2020-06-25' }));
  expect(of({ from: '2020:153', to: '2020:182' })).toEqual(of({ month: 'June 2020' }));
});

it("gives a system's limits to its assessed services, under their own", async () => {
  const config = join(scratch(), 'station.toml');
  writeFileSync(
    config,
    `services = "gps-l1, gps-l1l2, galileo-e1"
     [limits.gps-l1]\nhorizontal95 = "7.5 m"
     [limits.GPS]\nhorizontal95 = "5 m"
     [limits.all]\navailability = "99,5 %"`,
  );
  expect((await loadSettings({ config })).limits).toEqual({
    'gps-l1': { horizontal95: 7.5, availability: 0.995 },
    'gps-l1l2': { horizontal95: 5, availability: 0.995 },
    'galileo-e1': { availability: 0.995 },
  });
});

it('warns of a limit that is idle, or has lost its unit', () => {
  const sound = { horizontal95: 500, rangeAcceleration95: 0.002, availability: 0.5, pdop: 6, threshold: 10 };
  expect(limitWarnings({ 'gps-l1': sound, receiver: sound })).toEqual([]);
  expect(limitWarnings({ 'gps-l1l2': sound, 'gps-l1': { rangeAcceleration95: 8 } })).toEqual([
    'limits.gps-l1l2 has no effect, because gps-l1l2 is not assessed. Add it to services.',
    'limits.gps-l1.range_acceleration95 is 8 m/s², 1,000 times the standard\'s 0.008 m/s². If you mean another unit, write it, as in "8 mm/s²".',
  ]);
  expect(limitWarnings({ 'beidou-b1i': { rangeAcceleration95: 5, horizontal95: 0.0075 } })).toHaveLength(2);
});
