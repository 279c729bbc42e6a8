import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readFiles } from '../../src/sources/files/read.ts';
import { readReport } from '../../src/station/read-report.ts';
import { studyOrbits } from '../../src/studies/orbits.ts';
import { sismonJson } from '../support/cli.ts';
import { assessed, reportOf, withClockFault, withMeasurements } from '../support/monitor.ts';
import { describeWith, shared } from '../support/needs.ts';
import { replayed } from '../support/replay.ts';
import { scratch } from '../support/scratch.ts';
import { capturePath, NORWAY_SITE, stationFiles, verdictsOf } from '../support/stations.ts';

const FAULTS = /range-error|interference/;
const kindsIn = ({ events }) => events.map(({ kind }) => kind).join();

describeWith(['shared'], 'verdicts on real days', () => {
  it('1999 passes at 95%, and is sampled too slowly for the rest', async () => {
    const report = await replayed(stationFiles('selective-availability-1999'));
    const verdicts = verdictsOf(report.days[1], 'gps-sps-1995');
    for (const name of ['horizontal95', 'vertical95', 'repeatableHorizontal95', 'repeatableVertical95']) {
      expect(verdicts[name], name).toMatchObject({ verdict: 'pass', reason: null });
    }
    for (const name of ['horizontal9999', 'vertical9999', 'rangeErrorMax']) {
      expect(verdicts[name]).toMatchObject({
        value: expect.any(Number),
        verdict: 'inconclusive',
        reason: expect.stringMatching(/too slowly/),
      });
    }
    expect(verdictsOf(report.days[1], 'gps-sps-2020').allInViewHorizontal95.reason).toMatch(
      /leaves out atmosphere/,
    );
    expect(kindsIn(report)).toBe('');
  });

  it('NIST passes time transfer with its reference clock, and only then', async () => {
    const files = stationFiles('nist-2023-001');
    const timed = sismonJson('replay', ...files, '--reference-clock', '--clock-delay-ns', '202');
    for (const standard of ['gps-sps-1995', 'gps-sps-2020']) {
      expect(verdictsOf(timed.days[1], standard).timeTransfer95Ns.verdict).toBe('pass');
    }
    expect(kindsIn(timed)).not.toMatch(FAULTS);
    const plain = verdictsOf(
      (await replayed(files, { services: ['gps-l1'] })).days[1],
      'gps-sps-1995',
    ).timeTransfer95Ns;
    expect(plain).toMatchObject({
      verdict: 'inconclusive',
      reason: expect.stringMatching(/no reference clock/),
    });
  });

  it('TLSE has rates and accelerations inside the limits, too short to judge', async () => {
    const verdicts = verdictsOf((await replayed(stationFiles('tlse-2024-001-1hz'))).days[0], 'gps-sps-1995');
    for (const { value, limit, verdict, reason } of [
      verdicts.rangeRateMax,
      verdicts.rangeAcceleration95,
      verdicts.rangeAccelerationMax,
    ]) {
      expect([value > 0, value < limit, verdict, reason]).toEqual([
        true,
        true,
        'inconclusive',
        expect.stringMatching(/too short/),
      ]);
    }
  });
});

describeWith(['shared'], 'an ordinary RINEX day with its precise orbits', () => {
  it('is one day without a fault, has the errors of `orbits`, and is 3% of its month', async () => {
    const [db, antex] = [join(scratch(), 'esbc.db'), shared('data/orbits/antex/igs14-satellites.atx.gz')];
    const report = await replayed([shared('data/stations/esbc-2020-177'), antex], { db });
    expect(kindsIn(report)).not.toMatch(FAULTS);
    expect(report.days.map(({ isSliver }) => isSliver)).toEqual([true, false]);
    expect(verdictsOf(report, 'gps-sps-1995').horizontal95.counts).toEqual({
      pass: 1,
      fail: 0,
      inconclusive: 0,
    });
    const isTime = ({ requirement }) => requirement === 'timeTransfer95Ns';
    expect([report.verdicts.some(isTime), report.unmeasurable.some(isTime)]).toEqual([false, true]);

    const orbits = await studyOrbits([...stationFiles('esbc-2020-177', /_MO/), antex], {});
    const stored = { ...report.signalInSpace.systems, ...report.signalInSpace.satellites };
    for (const [name, figures] of Object.entries({ ...orbits.systems, ...orbits.satellites }))
      for (const figure of [
        'samples',
        'radialRms',
        'alongRms',
        'crossRms',
        'clockRms',
        'sisreRms',
        'sisre95',
      ])
        expect(stored[name][figure], `${name} ${figure}`).toBe(figures[figure]);
    expect(verdictsOf(report, 'gps-sps-2020').sisRangeErrorOverAll95).toMatchObject({
      ...{ verdict: 'pass', basis: 'precise-orbits' },
      value: expect.closeTo(orbits.systems.G.sisre95, 1),
    });

    const month = await readReport({ db, month: '2020-06' });
    expect(month.services['gps-l1'].completeness).toBeCloseTo(1 / 30, 9);
    expect(month.verdicts.filter(({ verdict }) => verdict !== 'inconclusive')).toEqual([]);
    expect(month.signalInSpace).toEqual(report.signalInSpace);
    const dead = await readReport({ db, day: '2020-06-27' });
    expect(dead.services['gps-l1']).toMatchObject({ completeness: 0, seconds: { missed: 86_400 } });
  });
});

describeWith(['shared'], 'whose fault, on real data', () => {
  it("DELF's three glitches are local, and in no satellite's maximum", async () => {
    const { events, services } = await replayed(stationFiles('netherlands-2021-001-pair', /zegv/));
    expect(events.filter(({ kind }) => kind !== 'status-change')).toMatchObject(
      ['G15', 'G19', 'G12'].map((satellite) => ({ kind: 'tracking-glitch', satellite, cause: 'local' })),
    );
    expect(
      Math.max(...Object.values(services['gps-l1'].satellites).map((one) => one.rangeErrorMax)),
    ).toBeLessThan(30);
    expect(services['gps-l1'].reliability).toBe(1);
  });

  it('jamming and spoofing are local, and no satellite is blamed after they begin', async () => {
    const { events, services } = await replayed(capturePath('norway-jamming.ubx.gz'), { site: NORWAY_SITE });
    expect(events.find(({ kind }) => kind === 'interference')).toMatchObject({
      message: expect.stringMatching(/moved together.*Spoofing/),
      evidence: expect.arrayContaining([expect.stringMatching(/10:25:1\d UTC: All signals faded/)]),
    });
    expect(events.filter(({ kind }) => kind === 'site-mismatch')).toEqual([]);
    const later = events.filter(({ time }) => time >= '2024-09-12T10:25:15Z');
    expect(later[0]).toMatchObject({ kind: 'interference', cause: 'local' });
    expect(later.filter(({ cause }) => cause === 'satellite')).toEqual([]);
    expect(services['gps-l1'].seconds.unreliable).toBeGreaterThan(100);
    for (const { excludingLocal } of Object.values(services)) expect(excludingLocal.reliability).toBe(1);
  });

  it('200 m on one satellite is one event and moves no other; 1 ms on all is none', async () => {
    const events = [];
    for await (const batch of readFiles(stationFiles('tlse-2024-001-1hz'))) events.push(...batch);
    const start = events.find(({ type }) => type === 'measurements').time + 100;
    const adding = (metres, isStruck) =>
      assessed(
        withMeasurements(events, (all, time) =>
          all.map((one) =>
            withClockFault(one, isStruck(one) && time >= start && time < start + 600 ? metres : 0),
          ),
        ),
        {},
      );
    const faultsOf = async ({ items }) =>
      (await reportOf(items)).events.filter(({ kind }) => kind !== 'status-change');

    const [clean, struck] = [assessed(events, {}), adding(200, ({ satellite }) => satellite === 'G24')];
    expect(await faultsOf(struck)).toMatchObject([
      {
        kind: 'range-error',
        satellite: 'G24',
        cause: 'satellite',
        time: '2024-01-01T12:01:22Z',
        end: '2024-01-01T12:11:22Z',
      },
    ]);
    const others = (run) =>
      run.service().flatMap(({ ranges }) => ranges.filter(({ satellite }) => satellite !== 'G24'));
    const before = others(clean);
    expect(
      Math.max(...others(struck).map(({ errorM }, index) => Math.abs(errorM - before[index].errorM))),
    ).toBeLessThan(1);
    expect(await faultsOf(adding(299_792.458, () => true))).toEqual([]);
  });
});
