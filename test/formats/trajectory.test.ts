import { describe, expect, it } from 'vitest';
import { DEGREE } from '../../src/gnss/constants.ts';
import { toEcef, toGeodetic } from '../../src/gnss/geodesy.ts';
import { formatGpsAsUtc, toGps } from '../../src/gnss/leap-seconds.ts';
import { utcFromCalendar } from '../../src/gnss/time.ts';
import { Trajectory } from '../../src/gnss/trajectory.ts';
import { distance } from '../../src/gnss/vector.ts';
import { nmeaSentence } from '../../src/protocols/nmea/write.ts';
import { loadRoute } from '../../src/sources/files/trajectory.ts';
import { circleAt, circleVelocityAt, driveFile, secondsTo, written } from '../support/drive.ts';

const RUN = toGps(utcFromCalendar(2025, 3, 1, 9));
const FIRST = toEcef({ latitudeRad: 48.125 * DEGREE, longitudeRad: -11.5 * DEGREE, heightM: 1234.5 });

const routeIn = (text) => loadRoute(written('t.csv', text), FIRST);
const flown = async (path) => new Trajectory(await loadRoute(path, undefined), RUN);
const rows = (headings, ...times) =>
  [headings, ...times.map((time) => `${time},48.125,-11.5,1234.5`)].join('\n');
const log = (...bodies) => Buffer.concat(bodies.map(nmeaSentence));
const gga = (clock, height = '1180.0,M,54.5,M', quality = 1) =>
  `GPGGA,${clock},4807.5000,N,01130.0000,W,${quality},08,0.9,${height},,`;

describe('a trajectory file', () => {
  it.each([
    [
      'a spreadsheet',
      '\ufeffDrive 7;;;\r\n;;;\r\nTime (s);Lat [°];Long [°];Height (m)\r\n0;48,125;−11,5;1.234,5\r\n0,5;48,125;-11,5;1234,5\r\n;;;\r\n',
    ],
    ['quotes', 'lon,lat,t_ms,h\n"-11,5","48,125",0,"1234,5"\n"-11,5","48,125",500,"1234,5"'],
    [
      'units',
      'time\tlat\tlon\theight\nms\tdeg\tdeg\tft\n0\t48.125 N\t11.5°W\t4050.197\n500\t48.125\t-11.5\t4050.197',
    ],
    [
      'both heights',
      'time,lat,lon,hMSL,height,lat_sd\n0,48.125,-11.5,1,1234.5,2\n0.5,48.125,-11.5,1,1234.5,2',
    ],
    ['bare ECEF', `0.0, ${FIRST}\n0.5, ${FIRST}`],
    ['offsets from the site', 'time,east,north,up\n00:00:00,0,0,0\n00:00:00.5,0,0,0'],
    ['UTF-16', Buffer.from(`\ufeff${rows('time,lat,lon,height', 0, 0.5)}`, 'utf16le')],
  ])('reads the same from %s', async (_, text) => {
    const { points, zero } = await routeIn(text);
    expect([zero, points.map(({ atS }) => atS)]).toEqual(['run', [0, 0.5]]);
    for (const { ecefM } of points) expect(distance(ecefM, FIRST)).toBeLessThan(0.001);
  });

  it.each([
    ['time', '2025-03-01T10:00:00.25Z', '2025-03-01T10:00:01.25Z'],
    ['time', '2025-03-01 11:00:00.25+01:00', '2025-03-01 11:00:01.25+01:00'],
    ['GPS time', '2025/03/01 10:00:18.25', '2025/03/01 10:00:19.25'],
    ['date,time', '2025-03-01,10:00:00.25', '2025-03-01,10:00:01.25'],
    ['week,tow', '2355,554418.25', '2355,554419.25'],
    ['unix_ms', 1740823200250, 1740823201250],
    ['gps_seconds', 1424858418.25, 1424858419.25],
    ['time', '10:00:00.25', '10:00:01.25'],
  ])('tells one moment from %s as %s', async (heading, ...times) => {
    const { from, to } = new Trajectory(await routeIn(rows(`${heading},lat,lon,height`, ...times)), RUN);
    expect([formatGpsAsUtc(from), to - from]).toEqual(['2025-03-01T10:00:00.250Z', 1]);
  });

  it.each([
    [rows('time,lat,lon,height', '01/03/2025 10:00:00'), /line 2: .*with the year first/],
    [rows('time,lat,lon,height', 1740823200), /from 1970 or 1980/],
    [rows('gps time,lat,lon,height', 554418), /Add a week column/],
    [rows('time,lat,lon,height', 1, 0), /line 3: .*times must rise/],
    [rows('time,lat,lon,speed', 0, 1), /no column headed height/],
    [rows('a,b,c,d', 0, 1), /row of headings such as/],
    ['time,lat,lon,height\n0,48,125,11,5,20', /decimal commas/],
    ['time;lat;lon;height\n0;48,125;11,5;1.234', /thousands or decimals/],
    ['time,lat,lon,height\n0,4807.5,1130,20', /not in decimal degrees/],
    ['time,lat,lon,height\n0,48,11,20\n1,84,11,20', /line 3: .*over 1000 m\/s/],
    ['time,lat,lon,height\n0,48,11,20\n0,48.0001,11,20', /rounded on saving/],
  ])('refuses %j', (text, cause) => expect(routeIn(text)).rejects.toThrow(cause));

  it('dates NMEA across a leap second and midnight, and adds the geoid separation', async () => {
    const route = await routeIn(
      log(
        gga('235959', undefined, 8),
        'GPRMC,235959,A,,,,,,,311216,,',
        gga('235960'),
        gga('000000'),
        gga('000001', ',M,,M', 0),
      ),
    );
    expect([formatGpsAsUtc(route.zero), route.points.map(({ atS }) => atS)]).toEqual([
      '2016-12-31T23:59:59Z',
      [0, 1, 2],
    ]);
    expect(distance(route.points[0].ecefM, FIRST)).toBeLessThan(0.001);
  });

  it('raises heights above sea level by the geoid, and says so', async () => {
    const bare = '1234.5,M,,M';
    for (const text of [log(gga('100000', bare), gga('100001', bare)), rows('time,lat,lon,alt_msl', 0, 1)]) {
      const { points, notes } = await routeIn(text);
      // The geoid is some 57 m high west of Brittany.
      expect(Math.abs(toGeodetic(points[0].ecefM).heightM - 1234.5 - 57)).toBeLessThan(4);
      expect(notes).toEqual([expect.stringContaining('EGM96')]);
    }
  });
});

describe('a trajectory', () => {
  it('keeps a turn round, where straight lines would cut it by 0.75 m', async () => {
    const trajectory = await flown(driveFile(secondsTo(20)));
    for (const atS of secondsTo(20, 0.125)) {
      const { ecefM, velocityMPerS } = trajectory.at(RUN, atS);
      expect(distance(ecefM, circleAt(atS))).toBeLessThan(0.002);
      expect(distance(velocityMPerS, circleVelocityAt(atS))).toBeLessThan(0.015);
    }
  });

  it('bridges one lost row, but neither a gap nor its ends', async () => {
    const trajectory = await flown(driveFile([0, 1, 2, 4, 5, 6, 16, 17, 18]));
    expect([-1, 3, 6, 7, 16, 19].map((atS) => trajectory.uncovered(RUN + atS))).toEqual([
      'outside',
      null,
      null,
      'gap',
      null,
      'outside',
    ]);
    expect(distance(trajectory.at(RUN, 3).ecefM, circleAt(3))).toBeLessThan(0.05);
  });

  it('stands still between two equal rows, however far apart', async () => {
    const trajectory = await flown(
      driveFile([0, 60, 61, 62, 63], (timeS) => circleAt(Math.max(0, timeS - 60))),
    );
    expect(trajectory.uncovered(RUN + 30)).toBeNull();
    expect(trajectory.at(RUN, 30)).toEqual(trajectory.at(RUN, 59));
  });
});
