import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEGREE } from '../../../src/gnss/constants.ts';
import { toGeodetic } from '../../../src/gnss/geodesy.ts';
import { formatGpsAsUtc } from '../../../src/gnss/leap-seconds.ts';
import { gpsFromCalendar } from '../../../src/gnss/time.ts';
import { NavigationDecoder } from '../../../src/navigation/decoder.ts';
import { ReceiverDecoder } from '../../../src/protocols/decoder.ts';
import { NmeaDecoder } from '../../../src/protocols/nmea/decoder.ts';
import { nmeaSentence } from '../../../src/protocols/nmea/write.ts';

const gga = (clock, { quality = 1, count = '08', separation = '46.9' } = {}) =>
  `GPGGA,${clock},4807.038,S,01131.000,W,${quality},${count},0.9,545.4,M,${separation},M,,`;
const rmc = (clock, date, status = 'A') => `GPRMC,${clock},${status},4807.038,S,01131.000,W,0,0,${date},,`;
const gsa = (numbers, tail = '', mode = 3) =>
  `GNGSA,A,${mode},${Array.from({ length: 12 }, (_, slot) => numbers[slot] ?? '')},1.8,1.0,1.5${tail}`;
const epoch = (clock, date) => [rmc(clock, date), gga(clock)];

function decode(bodies, near?) {
  const decoder = new ReceiverDecoder({ near });
  return [...decoder.push(Buffer.concat(bodies.map(nmeaSentence))), ...decoder.end()];
}
const only = (type, events) => events.filter((event) => event.type === type);
const times = (bodies, near?) => only('fix', decode(bodies, near)).map(({ time }) => formatGpsAsUtc(time));
const second = (...bodies) => decode([...epoch('115959', '010324'), ...bodies]).slice(2);

describe('an NMEA fix', () => {
  it.each([gga('120000'), 'GNGNS,120000,4807.038,S,01131.000,W,NA,08,0.9,545.4,46.9,,'])(
    'is ellipsoidal: %s',
    (body) => {
      const { latitudeRad, longitudeRad, heightM } = toGeodetic(second(body)[1].ecefM);
      expect(latitudeRad / DEGREE).toBeCloseTo(-48.1173, 8);
      expect(longitudeRad / DEGREE).toBeCloseTo(-11.51666667, 7);
      expect(heightM).toBeCloseTo(592.3, 4);
    },
  );

  it.each([
    ['invalid', [gga('120000', { quality: 0 })]],
    ['dead-reckoned', [gga('120000', { quality: 6 })]],
    ['2D', [gga('120000'), gsa([1, 2, 3, 4], '', 2)]],
    ['from three satellites', [gga('120000', { count: '03' })]],
    ['void in RMC', [gga('120000'), rmc('120000', '010324', 'V')]],
  ])('has no position when %s', (_, bodies) => {
    expect(second(...bodies)).toMatchObject([{ type: 'sky' }, { type: 'fix', ecefM: null }]);
  });

  it.each([
    ['nmea-not-measured', gga('120000', { quality: 7 })],
    ['nmea-not-measured', gga('120000', { quality: 8 })],
    ['nmea-no-height', rmc('120000', '010324')],
  ])('is skipped as %s: %s', (kind, body) => {
    expect(second(body)).toMatchObject([{ type: 'sky' }, { type: 'skipped', kind }]);
  });

  it('leaves with the last sentence of its cycle, once that is learnt', async () => {
    const decoder = new ReceiverDecoder();
    const counts = [];
    for (const clock of ['120000', '120001', '120002', '120003']) {
      for (const body of [...epoch(clock, '010324'), gsa([1]), gsa([65])]) {
        counts.push(only('fix', decoder.push(nmeaSentence(body))).length);
        await new Promise(setImmediate);
      }
    }
    expect(counts.join('')).toBe('0000' + '1000' + '1001' + '0001');
  });

  it('holds no NaN, whatever the fields are', () => {
    const bodies = [
      ...epoch('120000', '010324'),
      gsa([1]),
      'GPGSV,1,1,01,01,10,20,30,1',
      'GNGRS,120000,1,2.5',
    ];
    const edit = fc.tuple(fc.nat(4), fc.nat(18), fc.constantFrom('', '-1', '1e999', 'x', '1.5', '99999999'));
    const property = fc.property(fc.array(edit), (edits) => {
      const fields = bodies.map((body) => body.split(','));
      for (const [line, field, text] of edits) fields[line][field + 1] = text;
      JSON.stringify(decode(fields.map(String)), (_, value) => {
        if (typeof value === 'number') expect(Number.isFinite(value)).toBe(true);
        return value;
      });
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('the NMEA sky', () => {
  it.each([
    ['GPGSV,1,1,04,05,,,,46,,,,70,,,,193,,,', ['G05', 'R06']],
    ['GNGSV,1,1,03,214,,,,305,,,,430,,,', ['C14', 'E05', 'C30']],
    ['GAGSV,1,1,01,36,,,,7', ['E36']],
    ['BDGSV,1,1,02,03,,,,209,,,', ['C03', 'C09']],
    ['GLGSV,1,1,02,,56,279,,88,,,,1', ['R24']],
    ['PQGSV,1,1,01,28,08,040,,0,4', ['C28']],
    ['GQGSV,1,1,01,02,08,040,,1', []],
    [gsa([2], ',5'), []],
    [gsa([2, 124], ',1'), ['G02']],
  ])('names the satellites of %s', (body, names) => {
    expect(decode([body])[0].satellites.map(({ satellite }) => satellite)).toEqual(names);
  });

  it('joins GSV, GSA and GRS, and prefers the L1 signal', () => {
    const grs = (residuals, ids) => `GNGRS,120000,1,${residuals},,,,,,,,,,,${ids}`;
    const [sky] = second(
      ...[gga('120000'), gsa([4, 9], ',1'), gsa([4], ',3')],
      ...['GAGSV,1,1,01,04,30,090,35,2', 'GAGSV,1,1,01,04,30,090,44,7'],
      ...[grs('-0.7,', '3,7'), grs('1.5,2.5', '1,1')],
    );
    expect(sky.satellites).toMatchObject([
      {
        satellite: 'E04',
        elevationRad: 30 * DEGREE,
        azimuthRad: 90 * DEGREE,
        cn0DbHz: 44,
        used: true,
        residualM: -0.7,
      },
      { satellite: 'G04', elevationRad: null, residualM: 1.5 },
      { satellite: 'G09', residualM: 2.5 },
    ]);
  });
});

describe('NMEA time', () => {
  it('runs through a leap second and midnight on GGA alone', () => {
    const fixes = only('fix', decode([...epoch('235959', '311216'), gga('235960'), gga('000000')]));
    expect(fixes.map(({ time }) => time - gpsFromCalendar(2017, 1, 1))).toEqual([16, 17, 18]);
  });

  it('takes the day given, or asks for one once', () => {
    expect(times([gga('230000')], gpsFromCalendar(2024, 3, 1))).toEqual(['2024-03-01T23:00:00Z']);
    const bodies = Array.from({ length: 50 }, (_, n) => gga(`1200${10 + n}`));
    expect(only('undated', decode(bodies))).toHaveLength(1);
    expect(only('undated', decode([gga('115959'), ...epoch('120000', '010324')]))).toEqual([]);
  });

  it('undoes a week rollover', () => {
    expect(times(epoch('120000', '220899'))).toEqual(['2019-04-07T12:00:00Z']);
    expect(times(epoch('120000', '160704'))).toEqual(['2004-07-16T12:00:00Z']);
    expect(times(epoch('120000', '160704'), gpsFromCalendar(2024, 2, 1))).toEqual(['2024-03-01T12:00:00Z']);
  });

  it('yields to a binary protocol while the leap seconds are wrong', () => {
    const navigation = new NavigationDecoder();
    const decoder = new NmeaDecoder(navigation);
    const events = [13, 14, 15, 16, 14, 15, 16].flatMap((stated, n) => {
      const now = gpsFromCalendar(2024, 3, 1, 12, 0, 28 + n);
      navigation.setTime(now);
      const decoded = epoch(`1200${stated}`, '010324').flatMap((body) => decoder.decode(nmeaSentence(body)));
      expect(navigation.now).toBe(now);
      return decoded;
    });
    expect(only('fix', events).map(({ time }) => formatGpsAsUtc(time).slice(17, 19))).toEqual([
      '14',
      '15',
      '16',
    ]);
  });
});
