import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEGREE } from '../../src/gnss/constants.ts';
import { toEcef } from '../../src/gnss/geodesy.ts';
import { InputError } from '../../src/gnss/input-error.ts';
import { formatGpsAsUtc } from '../../src/gnss/leap-seconds.ts';
import { distance } from '../../src/gnss/vector.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { scratch } from '../support/scratch.ts';

function saved(content) {
  const config = join(scratch(), 'sismon.toml');
  writeFileSync(config, content);
  return { config };
}

/** The message, which must be one line of an `InputError`. */
async function refusal(flags) {
  const error = await loadSettings(flags).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).not.toContain('\n');
  return error.message;
}

describe('the configuration file', () => {
  it('sets nothing as the example has it, whose every key can be turned on', async () => {
    expect(await loadSettings({ config: 'config/sismon.toml' })).toEqual({});
    const lines = readFileSync('config/sismon.toml', 'utf8').matchAll(/^# ((\w+) = .*|\[.*\])$/gm);
    const keys = new Map([...lines].map(([, line, key]) => [key, line]));
    expect(await loadSettings(saved([...keys.values()].join('\n')))).toMatchObject({
      station: 'rooftop',
      baud: 115_200,
      listen: { host: '127.0.0.1', port: 8750 },
      webhooks: [expect.any(String), { format: 'slack' }],
      limits: { 'galileo-e1': { threshold: 100 } },
    });
  });

  it('gives way to the flags that were typed, and only to those', async () => {
    const flags = {
      ...saved('station = "roof"\nbaud = 9600'),
      baud: '38400',
      station: undefined,
      json: true,
    };
    expect(await loadSettings(flags)).toEqual({ station: 'roof', baud: 38_400 });
  });

  it("starts a relative path at its own folder, but leaves a flag's path and a COM port", async () => {
    const { config } = saved('db = "a.db"\nport = "COM3"');
    expect(await loadSettings({ config })).toEqual({ db: join(dirname(config), 'a.db'), port: 'COM3' });
    expect((await loadSettings({ config, db: 'b.db' })).db).toBe('b.db');
  });

  const notepad = 'station = "Andøya"\r\n# 69° north\r\nBaud = 9600\r\n';
  it.each([
    ['CRLF', notepad],
    ['a byte-order mark', `\ufeff${notepad}`],
    ['UTF-16 LE', Buffer.from(`\ufeff${notepad}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${notepad}`, 'utf16le').swap16()],
    ['UTF-16 and no mark', Buffer.from(notepad, 'utf16le')],
  ])('is read with %s', async (_, content) => {
    expect(await loadSettings(saved(content))).toEqual({ station: 'Andøya', baud: 9600 });
  });

  it('may have a legacy code page in comments only', async () => {
    expect(await loadSettings(saved(Buffer.from('baud = 9600 # 69°', 'latin1')))).toEqual({ baud: 9600 });
    expect(await refusal(saved(Buffer.from(notepad, 'latin1')))).toContain('line 1: is not UTF-8');
  });

  it.each([
    ['staton = "roof"', 'staton is not a known key. Did you mean station?'],
    ['baud_rate = 9600', 'Did you mean baud?'],
    ['colour = "red"', 'The keys here are port, baud'],
    ['baud = 96', 'baud must be a whole number'],
    ['station = rooftop', 'text needs quotes'],
    ['station = “rooftop”', 'use straight quotes'],
    ['db = "C:\\sismon\\a.db"', 'single quotes'],
    ['db = "C:\\temp"', 'single quotes'],
    ['site = [103.82, 1.35, 40]', 'swapped?'],
    ['date = "12/07/2018"', 'YYYY-MM-DD'],
    ['date = "2018-02-30"', 'not a day of the calendar'],
    ['date = 2018-02-30', 'not a day of the calendar'],
    ['date = 2018-13-01', 'not a day of the calendar'],
    ['```', 'remove the lines of backticks'],
  ])('names the line and the cause of %s', async (line, cause) => {
    const flags = saved(`# A station\r\nservices = [\r\n"gps-l1",\r\n]\r\n${line}\r\niono = "own"\r\n`);
    const message = await refusal(flags);
    expect(message).toContain(`${flags.config}, line 5: `);
    expect(message).toContain(cause);
  });

  it.each(['2018-07-12', '"2018-07-12"'])('takes the date %s for its noon', async (typed) => {
    const { date } = await loadSettings(saved(`date = ${typed}`));
    expect(formatGpsAsUtc(date)).toContain('2018-07-12T12:00:00');
  });

  it('must exist, and be a file', async () => {
    expect(await refusal({ config: join(scratch(), 'none.toml') })).toContain('none.toml: no such file');
    expect(await refusal({ config: scratch() })).toContain('is a folder');
  });
});

describe('--site', () => {
  const siteM = toEcef({ latitudeRad: 53.2525 * DEGREE, longitudeRad: -9.1275 * DEGREE, heightM: 65 });

  it.each([
    '53.2525,-9.1275,65',
    ' 53.2525, -9.1275, 65.0 ',
    '+53.2525 -9.1275 65m',
    '53.2525;-9.1275;65',
    '53.2525\t−9.1275\t65',
    '(53.2525, -9.1275, 65)',
    '53.2525,350.8725,65',
    '53.2525°, -9.1275°, 65 m',
    '53.2525N 9.1275W 65',
    'n53.2525 w9.1275 65',
    '9.1275 W, 53.2525 N, 65',
    `53°15'09"N 9°07'39"W 65`,
    '53º 15′ 09″ N, 9º 07′ 39″ W, 65',
    "N 53°15.15' W 9°07.65' 65",
    '53:15:09,-9:07:39,65',
    '53:15:09 -9:07:39 65',
    '53:15:09,-9:07:39, 65',
    '53 15 09 N 9 07 39 W 65',
    'N 53 15 09 W 9 07 39 65',
    siteM.join(','),
    siteM.map((metres) => metres.toExponential()).join(' '),
    [53.2525, -9.1275, 65],
  ])('reads %j', async (site) => {
    expect(distance((await loadSettings({ site })).site, siteM)).toBeLessThan(1e-6);
  });

  it('keeps the sign of an angle under one degree', async () => {
    expect(await loadSettings({ site: "51°30' -0°15' 20" })).toEqual(
      await loadSettings({ site: '51.5,-0.25,20' }),
    );
  });

  it.each([
    ['103.82,1.35,40', 'swapped?'],
    ['95,100,40', 'latitude over 90°'],
    ['53,400,65', 'longitude outside'],
    ['53.25,-9.13', 'lacks a height'],
    ['53.25,-9.13,65000', 'off the Earth'],
    ['3582104,532590,523275', 'km below the ellipsoid'],
    ['3582.104,532.590,5232.755', 'kilometres'],
    ['53,25 -9,13 65', 'decimal commas'],
    ['53,25 9,13', 'decimal commas'],
    ['53.25N 9.13S 65', 'one of E and W'],
    ['53.25N -9.13W 65', 'minus sign and a compass letter'],
    ["53°75'N 9°07'W 65", '60 or more'],
    ['N 53 15 09 W 9 07 39', 'height'],
    ['N 53 15 W 9 07 39', 'height'],
    ['Galway', 'must be lat,lon,height'],
  ])('refuses %s', async (site, cause) => {
    const message = await refusal({ site });
    expect(message).toMatch(/^--site /);
    expect(message).toContain(cause);
  });
});

describe('--listen', () => {
  it.each([
    ['9000', '127.0.0.1', 9000],
    [':9000', '127.0.0.1', 9000],
    ['localhost:0', 'localhost', 0],
    ['0.0.0.0:8750', '0.0.0.0', 8750],
    ['[::1]:8750', '::1', 8750],
  ])('reads %s', async (listen, host, port) => {
    expect(await loadSettings({ listen })).toEqual({ listen: { host, port } });
  });

  it.each([
    ['localhost', 'must be HOST:PORT'],
    ['http://localhost:8750', 'not a URL'],
    ['::1:8750', 'needs brackets'],
    ['[localhost]:8750', 'no IPv6 address'],
    ['127.0.1:8750', 'four numbers'],
    ['70000', 'over 65535'],
  ])('refuses %s', async (listen, cause) => {
    expect(await refusal({ listen })).toContain(cause);
  });
});
