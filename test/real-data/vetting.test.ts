import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { read } from '../formats/fixtures.ts';
import { sismon } from '../support/cli.ts';
import { describeWith, shared } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

const data = (path) => shared(`data/${path}`);

function run(...args) {
  const { status, stdout, stderr } = sismon(...args, '--json');
  expect(status, stderr).toBe(0);
  const report = JSON.parse(stdout);
  return { ...report, stderr, events: report.events?.filter(({ kind }) => kind !== 'status-change') };
}

describeWith(['shared'], 'flawed navigation records', () => {
  const offGrid = (name) => data(`field/glonass-epoch-off-grid/${name}`);

  it('stay out of orbit errors, and are counted', () => {
    const { systems, stderr } = run('orbits', offGrid('brdc0790.19g.gz'), offGrid('gfz-2019-079-R.sp3.gz'));
    // Within 3%, as for all orbit errors. R07's clock is 13 km off for 27 samples, which enter no RMS here.
    for (const [name, rmsM] of Object.entries({ radialRms: 2.09, alongRms: 1.91, crossRms: 1.05 }))
      expect(Math.abs(systems.R[name] / rmsM - 1), name).toBeLessThan(0.03);
    expect(systems.R.over100mSatellites).toEqual(['R07']);
    expect(stderr).toMatch(/brdc0790.19g.gz: .*450 with an epoch .*, 2 with a twin/);
  });

  it('stay out of ranging', () => {
    const { services, events } = run('replay', offGrid('japan.obs.gz'), offGrid('japan-plus3s.nav'));
    expect([services['glonass-l1'].seconds.good, events]).toEqual([40, []]);
  });

  it('are converted from semicircles, with a warning', () => {
    const files = ['opec-beidou.obs.gz', 'OPEC00NOR_S_20220010000_01D_CN.rnx.gz'];
    const { services, events, stderr } = run(
      'replay',
      ...files.map((name) => data(`field/nav-angles-in-semicircles/${name}`)),
    );
    expect(stderr).toMatch(/01D_CN.rnx.gz: gives the angles of BeiDou in semicircles/);
    expect(services['beidou-b1i'].seconds.good).toBe(13_170);
    expect(events.filter(({ cause }) => cause === 'satellite')).toEqual([]);
  });

  it("from a receiver's memory raise no UTC jump", () => {
    const { events, stderr } = run('replay', data('corpus/rafal-sbf/log.sbf.gz'));
    expect(events).toEqual([]);
    expect(stderr).toMatch(/left out: \d+ stored weeks ago/);
  });

  it('under Selective Availability give URA index 7, in metres or not', async () => {
    const { of } = await read([data('corpus/coco-1997-009/brdc0090.97n.gz')]);
    const degraded = of('ephemeris').filter(({ ephemeris }) => ephemeris.satellite !== 'G15');
    expect(new Set(degraded.map(({ ephemeris }) => ephemeris.uraIndex))).toEqual(new Set([7]));
  });
});

describeWith(['shared'], 'a station', () => {
  it("tells when Galileo's records stop at 06:00", () => {
    const esbc = (name) => data(`stations/esbc-2020-177/ESBC00DNK_R_20201770000_01D_${name}.gz`);
    const cut = join(scratch(), 'cut.rnx');
    const records = gunzipSync(readFileSync(esbc('MN.rnx')))
      .toString('latin1')
      .split(/^(?=\S)/m);
    const isLate = (record) => /^E\d\d /.test(record) && record.slice(4, 17) >= '2020 06 25 06';
    writeFileSync(cut, records.filter((record) => !isLate(record)).join(''));
    const { events } = run('replay', esbc('30S_MO.crx'), cut, '--services', 'galileo-e1');
    expect(events).toMatchObject([
      {
        kind: 'data-sets-stopped',
        service: 'galileo-e1',
        cause: 'unknown',
        time: expect.stringMatching(/T0[678]:/),
        end: null,
      },
    ]);
  }, 60_000);

  it('sees no time jump where RTCM shares a port with UBX and NMEA', () => {
    expect(run('replay', data('field/false-time-jump/f9p-base.log')).events).toEqual([]);
  });
});
