import { closeSync, openSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { DEGREE } from '../../src/gnss/constants.ts';
import { toEcef } from '../../src/gnss/geodesy.ts';
import { toGps } from '../../src/gnss/leap-seconds.ts';
import { DAY_S, MINUTE_S, utcFromCalendar } from '../../src/gnss/time.ts';
import { writePage } from '../../src/protocols/ubx/rxm-sfrbx.ts';
import { DEMO_SITE_M } from '../../src/settings/defaults.ts';
import { writeUbx } from '../../src/simulator/output/ubx.ts';
import { VirtualReceiver } from '../../src/simulator/receiver.ts';
import { SITE_M } from '../protocols/fixtures.ts';
import { sismonJson } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';

const MIDNIGHT = toGps(utcFromCalendar(2025, 3, 4));

/**
 * Pages only repeat themselves, and are most of the work. A minute of them holds a whole data set of each satellite,
 * and one in every ten misses none, since a Galileo set is on the air that long, and the others longer.
 */
const isListening = (sinceS) => sinceS % (10 * MINUTE_S) <= MINUTE_S;

/** The report and the database's size, after a sound run with an epoch every `intervalS`. */
function replayed({ durationS = DAY_S, intervalS = 1, allPages = false, ...options }, ...flags) {
  const [capture, db] = ['day.ubx', 'day.db'].map((name) => join(scratch(), name));
  const receiver = new VirtualReceiver({
    start: MIDNIGHT,
    warmStart: true,
    referenceClock: true,
    ...options,
  });
  const file = openSync(capture, 'w');
  for (let sinceS = 0; sinceS < durationS; sinceS += intervalS) {
    const [second, between] = [receiver.step(), receiver.skip(intervalS - 1)];
    const hasPages = allPages || isListening(sinceS);
    writeSync(file, writeUbx(hasPages ? second : { ...second, pages: [] }));
    if (hasPages && isListening(sinceS + intervalS))
      writeSync(file, Buffer.concat([...between].map(writePage)));
  }
  closeSync(file);
  const site = `--site=${options.siteM}`;
  const report = sismonJson('replay', capture, site, '--reference-clock', '--db', db, ...flags);
  return { ...report, storedBytes: statSync(db).size };
}

const notPassed = ({ verdicts }) => verdicts.filter(({ verdict }) => verdict !== 'pass');

it.each([
  ['near the equator, in the anomaly', -8, -40, 1],
  ['in mid-latitudes', 55.5, 8.5, 2],
  ['near a pole', -88, 139, 3],
])(
  'a sound day of four constellations %s raises no event and fails no requirement',
  (_, north, east, seed) => {
    const siteM = toEcef({ latitudeRad: north * DEGREE, longitudeRad: east * DEGREE, heightM: 100 });
    const { days, events, services } = replayed({ siteM, seed, intervalS: 30 });
    expect(events).toEqual([]);
    for (const name of ['gps-l1', 'galileo-e1', 'glonass-l1', 'beidou-b1i']) {
      expect(services[name].seconds.good, name).toBeGreaterThan(0.99 * DAY_S);
    }
    for (const { requirement, verdict, reason } of notPassed(days[0])) {
      expect(`${verdict}: ${reason}`, requirement).toMatch(
        /^inconclusive: .*(too slowly|days|no carrier phase at 1 Hz|needs corrections or precise orbits)/,
      );
    }
  },
);

it('a sound day of GPS at 1 Hz passes every daily requirement, quietly', () => {
  const { days, events } = replayed({ siteM: SITE_M, seed: 1, systems: ['G'] }, '--services', 'gps-l1');
  expect(events).toEqual([]);
  expect(notPassed(days[0]).map(({ requirement }) => requirement)).toEqual([
    'availability30Days',
    'reliability365Days',
    'sisRangeReliability',
  ]);
}, 240_000);

it('the 40 satellites over Singapore at 1 Hz grow the database by under 130 MB a day', () => {
  // The difference of two runs leaves out the tables and the summary, which a day has only once.
  const [short, long] = [1, 31].map((minutes) =>
    replayed({ siteM: DEMO_SITE_M, seed: 1, durationS: minutes * MINUTE_S, allPages: true }),
  );
  expect(long.events).toEqual([]);
  const dayBytes = short.storedBytes + ((long.storedBytes - short.storedBytes) * DAY_S) / (30 * MINUTE_S);
  expect(dayBytes).toBeLessThan(130e6);
});
