import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DEGREE } from '../../../src/gnss/constants.ts';
import { toEcef } from '../../../src/gnss/geodesy.ts';
import { formatGpsAsUtc, toUtc } from '../../../src/gnss/leap-seconds.ts';
import { gpsFromCalendar, WEEK_S } from '../../../src/gnss/time.ts';
import { distance } from '../../../src/gnss/vector.ts';
import { ReceiverDecoder } from '../../../src/protocols/decoder.ts';
import { Demultiplexer } from '../../../src/protocols/demultiplexer.ts';
import { writeEpoch, writeGga } from '../../../src/protocols/nmea/write.ts';
import { describeWith, shared } from '../../support/needs.ts';

function decode(bytes, size = bytes.length) {
  const decoder = new ReceiverDecoder();
  const events = [];
  for (let at = 0; at < bytes.length; at += size) events.push(...decoder.push(bytes.subarray(at, at + size)));
  return [...events, ...decoder.end()];
}

const gpsdecode = (input) =>
  spawnSync('gpsdecode', { input, encoding: 'utf8', maxBuffer: 2 ** 28 })
    .stdout.split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

const ecefOf = ({ lat, lon, altHAE }) =>
  toEcef({ latitudeRad: lat * DEGREE, longitudeRad: lon * DEGREE, heightM: altHAE });

/** gpsdecode moves old dates on by 1,024 weeks. */
const inEra = (utcS) => Math.round((utcS % (1024 * WEEK_S)) * 1000);

/** Each log's fixes with a position and without one, the time of the first, and how many gpsdecode has too. */
const LOGS = [
  ['april6_2019', 0, 0, undefined, 0],
  ['beidou-bd', 5, 0, '2015-02-25T07:41:55', 4],
  ['bu353-glonass', 8, 10, '2014-05-26T08:14:12', 8],
  // GLONASS and Galileo only, so GGA counts no satellites. gpsdecode 3.22 reports no fix.
  ['furuno_gl_ga', 16, 0, '2022-07-31T12:02:13', 0],
  ['garmin17n', 2, 0, '2005-03-16T09:38:02', 1],
  ['garmin48', 7, 0, '2001-06-06T22:53:08', 6],
  ['gp-320fw-2019-04-06-overflow', 20, 0, '2019-04-06T23:57:24', 19],
  ['gp-320fw-2019-04-07-coldboot', 1, 9, '2019-04-07T00:03:45', 1],
  ['mt3339', 30, 0, '2015-04-13T20:26:40', 29],
  // Three satellites, which gpsdecode takes for a 3D fix until a GSA says otherwise.
  ['mtk-3301', 0, 4, '2008-08-23T08:14:36', 0],
  ['nmea-rtk', 122, 0, '2020-03-18T13:28:19', 121],
  ['quectel-eg25-g', 23, 9, '2022-09-11T19:15:03', 22],
  ['quectel-l76k-dual', 130, 0, '2026-08-06T07:15:51', 129],
  ['skytraq-PX1172RH_DS', 9, 0, '2022-03-29T00:38:32', 8],
  ['ublox-f9p-hpnmea', 9, 0, '2021-12-23T01:45:00', 8],
  // UBX only.
  ['ublox-x20p', 0, 0, undefined, 0],
  ['ublox-zed-f9p-nmea', 29, 0, '2019-04-12T00:39:56', 28],
  ['ublox-zed-f9r', 30, 0, '2025-04-11T23:14:08', 29],
  ['ublox-zed-f9t-ubx_nmea_l5', 9, 0, '2025-07-31T19:33:34', 8],
];

describeWith(['shared', 'gpsdecode'], 'NMEA logs of real receivers', () => {
  it.each(LOGS)('%s agrees with gpsdecode', (name, placed, unplaced, first, common) => {
    const frames = new Demultiplexer().push(readFileSync(shared(`data/nmea/${name}.log`)));
    const text = Buffer.concat(frames.flatMap((frame) => (frame.protocol === 'nmea' ? [frame.bytes] : [])));
    const events = decode(text);
    expect(decode(text, 7)).toEqual(events);

    const fixes = events.filter(({ type }) => type === 'fix');
    const positions = fixes.filter(({ ecefM }) => ecefM);
    expect([positions.length, fixes.length - positions.length]).toEqual([placed, unplaced]);
    expect(fixes[0] && formatGpsAsUtc(fixes[0].time).slice(0, 19)).toBe(first);

    const reports = gpsdecode(text).filter((report) => report.class === 'TPV' && 'altHAE' in report);
    const theirs = new Map(reports.map((report) => [inEra(Date.parse(report.time) / 1000), ecefOf(report)]));
    const gapsM = positions.flatMap(({ time, ecefM }) => {
      const other = theirs.get(inEra(toUtc(time)));
      return other ? [distance(ecefM, other)] : [];
    });
    expect(gapsM).toHaveLength(common);
    expect(Math.max(0, ...gapsM)).toBeLessThan(0.001);
  });

  it('unicore-um621, which sends no geoid separation, has the heights of gpsdecode within its coarser model', () => {
    const text = readFileSync(shared('data/nmea/unicore-um621.log'));
    const placed = decode(text).filter(({ type, ecefM }) => type === 'fix' && ecefM);
    expect(placed.map(({ hasModelledHeight }) => hasModelledHeight)).toEqual(new Array(16).fill(true));
    const theirs = gpsdecode(text).find((report) => 'altHAE' in report);
    const ours = placed.find(({ time }) => toUtc(time) === Date.parse(theirs.time) / 1000);
    // gpsdecode interpolates a grid of 5°, which misses the mountains here.
    expect(distance(ours.ecefM, ecefOf(theirs))).toBeLessThan(3);
  });
});

describeWith(['gpsdecode'], 'the NMEA writer', () => {
  const ecefM = ecefOf({ lat: -33.99999999999, lon: -70.25, altHAE: 612.345 });
  const fixAt = (second) => ({
    type: 'fix',
    time: gpsFromCalendar(2024, 3, 1, 0, 0, second),
    ecefM,
    satellites: 5,
    pdop: 1.75,
  });
  const sky = ['G01', 'G02', 'G03', 'G04', 'G32', 'E11', 'R07', 'C30'].map((satellite, n) => ({
    satellite,
    azimuthRad: 40 * (n + 1) * DEGREE,
    elevationRad: 10 * (n + 1) * DEGREE,
    cn0DbHz: 40 + n,
    used: n > 2,
    residualM: null,
  }));
  const bytes = Buffer.concat([16, 17, 18, 19].map((second) => writeEpoch(fixAt(second), sky)));

  it('is read by gpsdecode', () => {
    const reports = gpsdecode(bytes);
    const fix = reports.findLast((report) => report.class === 'TPV');
    expect(fix).toMatchObject({ mode: 3, time: '2024-03-01T00:00:01.000Z' });
    expect(distance(ecefOf(fix), ecefM)).toBeLessThan(0.001);
    const { satellites } = reports.findLast((report) => report.satellites);
    // Not `used`: gpsdecode 3.22 takes Galileo and BeiDou in a GNGSA for GPS, in a real F9P's log too.
    const rows = satellites.map(({ gnssid, svid, az, el, ss }) => [
      `${'G-EC--R'[gnssid]}${String(svid).padStart(2, '0')}`,
      az,
      el,
      ss,
    ]);
    expect(rows).toEqual(sky.map(({ satellite }, n) => [satellite, 40 * (n + 1), 10 * (n + 1), 40 + n]));
  });

  it('writes a GGA that gpsdecode reads', () => {
    const reports = gpsdecode(Buffer.concat([16, 17, 18].map((second) => writeGga(fixAt(second)))));
    expect(distance(ecefOf(reports.findLast((report) => report.class === 'TPV')), ecefM)).toBeLessThan(0.001);
  });

  it('is read back, with a fix and without', () => {
    const lost = { ...fixAt(20), ecefM: null, satellites: 0, pdop: null };
    const events = decode(Buffer.concat([bytes, writeEpoch(lost, [])]));
    expect(events[0].satellites).toEqual(sky);
    expect(events[1]).toEqual({ ...fixAt(16), ecefM: ecefM.map((metres) => expect.closeTo(metres, 3)) });
    expect(events.at(-1)).toEqual(lost);
  });
});
