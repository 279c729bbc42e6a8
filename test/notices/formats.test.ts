import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { boardOf } from '../../src/figures/notices/board.ts';
import { inMemory } from '../../src/formats/content.ts';
import { readNoticeFile } from '../../src/formats/notices/read.ts';
import { formatGpsAsUtc as utc } from '../../src/gnss/leap-seconds.ts';
import { readNotices } from '../../src/station/notices.ts';
import { describeWith, shared } from '../support/needs.ts';
import { nagu, nanu, outageFile, parsed } from './texts.ts';

const TIMES = { start: '2022-12-31T23:45', end: '2023-01-01T11:45' };
const FORECAST = nanu(2022130, 'FCSTDV', '2022-12-27T20:12', TIMES);
const MANOEUVRE = nagu(2022030, 'PLN_MANV', '2022-12-27T20:12', TIMES);

describe('a notice as people save it', () => {
  const FORMS = {
    crlf: (text) => text.replaceAll('\n', '\r\n'),
    'carriage returns': (text) => text.replaceAll('\n', '\r'),
    'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'a quoted reply': (text) => `See below.\n\n${text.replace(/^/gm, '> > ')}`,
    'a mail with the title as its subject': (text) => `Subject: ${text.split('\n')[0]}\nTo: list\n\n${text}`,
    'quoted-printable': (text) =>
      `Content-Transfer-Encoding: quoted-printable\n\n${text.replace(/.{17}/g, '$&=\n')}`,
    'one line': (text) => text.replace(/\s+/g, ' '),
    'a web page': (text) => `<html><p>${text.replaceAll(' ', '&nbsp;').replaceAll('\n', '<br/>')}</p></html>`,
    'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
    'lower case': (text) => text.toLowerCase(),
    'no title': (text) => text.replace(/.*\n/, ''),
  };
  it.each(Object.keys(FORMS))('reads the same as %s', async (form) => {
    const warnings = [];
    const text = FORECAST + MANOEUVRE;
    const read = await readNoticeFile(inMemory('file', Buffer.from(FORMS[form](text))), (one) =>
      warnings.push(one),
    );
    expect(read.notices.map(({ satellite }) => satellite)).toEqual(['G05', 'E12']);
    expect([read, warnings]).toEqual([parsed(text), []]);
  });
});

it('finds the year of a day that has no calendar date', () => {
  const [{ start, end }] = parsed(FORECAST.replace(/.*CALENDAR.*\n/g, '')).notices;
  expect([utc(start), utc(end)]).toEqual(['2022-12-31T23:45:00Z', '2023-01-01T11:45:00Z']);
});

it.each([
  [FORECAST.replace('JDAY: 365', 'JDAY: 364'), 'has START JDAY 364, which is not 31 DEC 2022'],
  [FORECAST.replace('2345', '2375'), 'has no such START day or time'],
  [FORECAST.replace('PRN: 5', 'PRN: 45'), 'is of PRN 45, which GPS does not have'],
  [FORECAST.replace('FCSTDV', 'FCSTNEW'), 'has the unknown type "FCSTNEW"'],
  [FORECAST.split('STOP')[0], 'has no STOP JDAY'],
  [FORECAST.split('1.')[0], 'has no NANU TYPE'],
])('names the fault of a damaged notice, which costs only itself (%#)', (text, fault) => {
  const warnings = [];
  expect(() => parsed(text)).toThrow(`file: NANU 2022130 ${fault}`);
  expect(parsed(text + MANOEUVRE, (one) => warnings.push(one)).notices).toHaveLength(1);
  expect(warnings).toEqual([`file: NANU 2022130 ${fault}, and is left out.`]);
});

it('reads a NAGU of several satellites, of all, and of none that ranging needs', () => {
  const of = (type, more) =>
    parsed(nagu(2022030, type, TIMES.start, { ...TIMES, ...more })).notices.map((one) => [
      one.role,
      one.satellite,
    ]);
  expect(of('PLN_OUTAGE', { gsat: 'GSAT0101, GSAT0102', id: '11, 12' })).toEqual([
    ['forecast', 'E11'],
    ['forecast', 'E12'],
  ]);
  expect(of('UNP_UNUFN', { gsat: 'ALL', id: 'ALL' })).toEqual([['outage', null]]);
  expect(of('PLN_OUTAGE', { signals: 'E6' })).toEqual([['general', null]]);
  expect(of('GENERAL (HAS PLN_OUTAGE)')).toEqual([['general', null]]);
});

it('keeps the sound entries of a damaged outage file, which then covers no time', () => {
  const text = outageFile('2023-02-01T00:00', [
    ['HISTORICAL', 2022001, 'FCSTSUMM', '2022-01-05T10:00', '2022-01-05T15:00'],
    ['CURRENT', 2023004, 'UNUSUFN', '2023-01-30T10:00'],
  ]);
  expect(boardOf([parsed(text)])).toMatchObject({ covers: [{}], outages: [{}, { state: 'open' }] });
  for (const damaged of [
    text.slice(0, -40),
    text.replace('DOY="030"', 'DOY="430"'),
    text.replace('<CURRENT', 'CURRENT'),
  ])
    expect(boardOf([parsed(damaged)])).toMatchObject({ covers: [], outages: [{ state: 'ended' }] });
});

describeWith(['shared'], 'real notices', () => {
  const folder = shared('data/notices');
  const unpacked = (name) => gunzipSync(readFileSync(`${folder}/${name}`)).toString();

  it('all parse, and are chained', async () => {
    const { counts, notes, outages } = await readNotices([folder]);
    const texts = (family) => readdirSync(folder).filter((name) => name.startsWith(family)).length;
    const entries = unpacked('gps-2020-300.sof.gz').match(/SVID=/g).length;
    expect([counts, notes]).toEqual([{ G: entries + texts('nanu'), E: texts('nagu') }, []]);
    const told = (number) => {
      const { satellite, kind, start, end, notices } = outages.find(({ notice }) => notice.number === number);
      return [satellite, kind, utc(start), utc(end), notices.length].join(' ');
    };
    expect(['2022004', '2022006', '2022125', '2025001'].map(told)).toEqual([
      'G14 unplanned 2022-02-15T00:39:00Z 2022-02-15T21:02:00Z 2',
      'G32 planned 2022-02-24T09:46:00Z 2022-02-24T14:48:00Z 2',
      'G19 planned 2022-12-20T17:44:00Z 2022-12-20T23:05:00Z 2',
      'E12 planned 2025-01-22T06:00:00Z 2025-02-01T23:05:00Z 1',
    ]);
  });

  it('tell commissioning from failure as the IGS table does, without it', () => {
    const { assignments } = parsed(unpacked('igs_satellite_metadata.snx.gz'));
    const { outages } = boardOf([parsed(unpacked('gps-2020-300.sof.gz'))]);
    const long = outages.filter(
      ({ notice: { type, start, end } }) => type !== 'FCSTSUMM' && end - start > 7 * 86_400,
    );
    const isNew = ({ vehicle, satellite, notice }) =>
      // SVN 23 came back as PRN 32, which the table dates half a year before this, its first entry there.
      notice.number === '2008024' ||
      assignments.some(
        (one) =>
          one.vehicle === vehicle &&
          one.satellite === satellite &&
          one.start < notice.end &&
          one.start > notice.start - 3 * 86_400,
      );
    const numbers = (list) => list.map(({ notice }) => notice.number);
    expect(long.filter(isNew).length).toBeGreaterThan(30);
    expect(numbers(long.filter(({ kind }) => kind === 'not-in-service'))).toEqual(
      numbers(long.filter(isNew)),
    );
  });
});
