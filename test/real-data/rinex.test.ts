import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SIGNALS } from '../../src/gnss/signal.ts';
import { gpsFromCalendar } from '../../src/gnss/time.ts';
import { readFiles } from '../../src/sources/files/read.ts';
import { read, saved } from '../formats/fixtures.ts';
import { describeWith, shared } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

const RINEX_NAME = /\.(rnx|crx|obs|nav|\d\d[odnge])(\.(gz|Z|zip))?$/i;
const gpsOf = (iso) => gpsFromCalendar(...iso.split(/[-T:]/).map(Number));

describeWith(['shared'], 'real RINEX files', () => {
  const data = (path) => shared(`data/${path}`);

  it.each([
    ['ACOR00ESP_R_20213550000_01D_30S_MO.crx', 'ACOR00ESP_R_20213550000_01D_30S_MO.rnx'],
    ['AJAC3550.21D', 'AJAC3550.21O'],
    ['KOSG0010.95D', 'KOSG0010.95O'],
    ['VLNS0010.22D', 'VLNS0010.22O'],
    ['aopr0010.17d', 'aopr0010.17o'],
    ['pdel0010.21d', 'pdel0010.21o'],
  ])('%s equals its plain twin', async (compact, plain) => {
    const { events, of } = await read([data(`formats/${compact}`)]);
    expect(of('measurements')[0].measurements.length).toBeGreaterThan(5);
    expect(events).toEqual((await read([data(`formats/${plain}`)])).events);
  });

  it('opens every one, and drops nothing but known flaws', async () => {
    // Those of the corpus and the field cases are there for their flaws.
    const paths = readdirSync(data(''), { recursive: true }).filter(
      (path) => RINEX_NAME.test(path) && !/^(corpus|field)\//.test(path),
    );
    expect(paths.length).toBeGreaterThan(40);
    for (const path of paths) {
      const warnings = [];
      let count = 0;
      for await (const batch of readFiles([data(path)], { onWarning: (message) => warnings.push(message) })) {
        count += batch.filter(({ type }) => type === 'measurements' || type === 'ephemeris').length;
      }
      expect(count, path).toBeGreaterThan(0);
      expect(
        warnings.filter(
          (message) =>
            !/antenna moved|another satellite's orbit$|046r.*: 15 with an orbit|receiver's own units/.test(
              message,
            ),
        ),
      ).toEqual([]);
    }
  }, 60_000);

  it.each([
    ['stations/esbc-2020-177', /^ESBC/],
    ['stations/japan-2024-176-pair base', /^base/],
    ['stations/selective-availability-1999', /^s08/],
  ])(
    '%s has the pseudoranges and data sets of an independent program',
    async (name, files) => {
      const rows = readFileSync(shared('expected/residuals.csv'), 'utf8')
        .split('\n')
        .map((line) => line.split(','))
        .filter((row) => row[0] === name);
      const folder = data(name.split(' ')[0]);
      const paths = readdirSync(folder)
        .filter((file) => files.test(file))
        .map((file) => join(folder, file));
      const { events } = await read(paths, {
        signals: [SIGNALS.L1, SIGNALS.E1, SIGNALS.G1, SIGNALS.B1I],
      });
      const at = events.findIndex(({ type, time }) => type === 'measurements' && time === gpsOf(rows[0][4]));
      const heard = events
        .slice(0, at)
        .flatMap(({ ephemeris }) => (ephemeris && ephemeris.message !== 'galileo-fnav' ? [ephemeris] : []));
      for (const [, , , , , satellite, toe, , , pseudorangeM] of rows) {
        const ranges = events[at].measurements.filter((one) => one.satellite === satellite);
        expect(
          ranges.map((one) => one.pseudorangeM),
          satellite,
        ).toContain(Number(pseudorangeM));
        expect(heard.findLast((one) => one.satellite === satellite).toe, satellite).toBe(gpsOf(toe));
      }
    },
    30_000,
  );

  it('plays the pieces of a capture in order, and loses no frame at the cuts', async () => {
    const path = data('captures/norway-static.ubx');
    const bytes = readFileSync(path);
    const pieces = saved(
      bytes.subarray(1_400_001),
      bytes.subarray(0, 700_003),
      bytes.subarray(700_003, 1_400_001),
    );
    const { events, of } = await read(pieces);
    expect(of('measurements')).toHaveLength(351);
    expect(JSON.stringify(events) === JSON.stringify((await read([path])).events)).toBe(true);
  }, 30_000);

  it('lets a navigation file accompany a capture', async () => {
    const { events } = await read([
      data('captures/norway-static.ubx'),
      shared('expected/norway-static.rtklib.nav'),
    ]);
    const order = events.filter(({ type }) => type === 'time' || type === 'measurements');
    const times = order.map(({ time }) => time);
    expect(order[0].type).toBe('time');
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  });
});

describeWith(['shared', 'convbin'], 'RINEX written by convbin', () => {
  it.each(['2.11', '3.04'])('version %s holds the GPS L1 ranges of its capture', async (version) => {
    const capture = shared('data/captures/japan-35s.ubx');
    const path = join(scratch(), 'converted');
    execFileSync('convbin', ['-r', 'ubx', '-v', version, '-o', path, capture], { stdio: 'ignore' });
    const rangesOf = async (path) =>
      (await read([path]))
        .of('measurements')
        .flatMap(({ time, measurements }) =>
          measurements
            .filter(({ satellite, code }) => satellite[0] === 'G' && code === '1C')
            .map((one) => `${time.toFixed(3)} ${one.satellite} ${one.pseudorangeM.toFixed(3)}`),
        )
        .sort();
    const ranges = await rangesOf(path);
    expect(ranges.length).toBeGreaterThan(100);
    expect(ranges).toEqual(await rangesOf(capture));
  });
});
