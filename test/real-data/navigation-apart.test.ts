import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readFiles } from '../../src/sources/files/read.ts';
import { replayFiles } from '../../src/station/replay.ts';
import { describeWith, shared } from '../support/needs.ts';
import { split } from '../support/rtcm-split.ts';
import { scratch } from '../support/scratch.ts';
import { capturePath } from '../support/stations.ts';

const [OBSERVATIONS, EPHEMERIDES] = ['obs', 'eph'].map((name) =>
  shared(`data/field/rtcm-ephemerides-apart/${name}.rtcm3`),
);

describeWith(['shared'], 'observations and ephemerides in two files', () => {
  it.each([
    ['observations first', [OBSERVATIONS, EPHEMERIDES], {}, null],
    ['ephemerides first', [EPHEMERIDES, OBSERVATIONS], {}, null],
    ['as a second source', [OBSERVATIONS], { navigation: EPHEMERIDES }, 'not heard here'],
  ])('merge by time, %s', async (_, files, options, reason) => {
    const { services, events } = await replayFiles(files, options);
    const least = { 'gps-l1': 33, 'galileo-e1': 54, 'glonass-l1': 53, 'beidou-b1i': 49 };
    for (const [name, seconds] of Object.entries(least)) {
      expect(services[name].seconds.good, name).toBeGreaterThanOrEqual(seconds);
      expect(Object.values(services[name].satellites)[0]).toMatchObject({ status: 'healthy', reason });
    }
    expect(events).toEqual([]);
  });

  it('keep a whole day of BeiDou', async () => {
    const paths = Object.entries(split(capturePath('beidou-day-2026-06-26.rtcm3'))).map(([name, bytes]) => {
      const path = join(scratch(), name);
      writeFileSync(path, bytes);
      return path;
    });
    const { services } = await replayFiles(paths, { services: ['beidou-b1i'] });
    expect(services['beidou-b1i'].seconds.good).toBeGreaterThanOrEqual(81_660);
  });

  it('take no measurement and no site from a second source', async () => {
    const told = async (options) => {
      const events = [];
      for await (const batch of readFiles([capturePath('japan-35s.ubx')], options)) events.push(...batch);
      return events.filter(({ type }) => type !== 'relayed');
    };
    expect(await told({ navigation: [capturePath('japan-2022-12-13.rtcm3')] })).toEqual(await told({}));
  });

  it('are asked for by name when the ephemerides are missing', async () => {
    await expect(replayFiles(OBSERVATIONS)).rejects.toThrow(/--navigation/);
    const warnings = [];
    await replayFiles(OBSERVATIONS, { date: '2024-01-01', onWarning: (one) => warnings.push(one) });
    expect(warnings.join()).toMatch(/no ephemeris.*--navigation/);
  });
});
