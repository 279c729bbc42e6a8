import { expect, it } from 'vitest';
import { assessFiles } from '../../src/sources/files/assess.ts';
import { SERVICE_NAMES } from '../../src/standards/services.ts';
import { describeWith, shared } from '../support/needs.ts';
import { replayed } from '../support/replay.ts';
import { capturePath, ESBC_SITE, NORWAY_SITE_M, stationFiles } from '../support/stations.ts';

const navigationOf = (folder) => stationFiles(folder, /SP3|_MO/);
const jumpsIn = ({ events }) => events.filter(({ kind }) => kind === 'data-set-jump');

describeWith(['shared'], 'four constellations on real data', () => {
  it('keeps G01 and R26, tracked and unhealthy, out of every solution', async () => {
    const tracked = new Map();
    for await (const batch of assessFiles([capturePath('norway-jamming.ubx.gz')], { siteM: NORWAY_SITE_M })) {
      for (const { tracks, bestFour } of batch.flatMap((item) => item.services ?? [])) {
        for (const { satellite, status } of tracks.filter(({ satellite }) => /G01|R26/.test(satellite))) {
          tracked.set(satellite, (tracked.get(satellite) ?? new Set()).add(status));
          expect(bestFour?.satellites ?? []).not.toContain(satellite);
        }
      }
    }
    for (const satellite of ['G01', 'R26']) {
      expect(tracked.get(satellite)).toContain('unhealthy');
      expect(tracked.get(satellite)).not.toContain('healthy');
    }
  });

  it('reports statuses from a navigation file alone', async () => {
    const { services, events } = await replayed(navigationOf('esbc-2020-177'));
    const unfit = Object.entries(services['galileo-e1'].satellites).filter(
      ([, one]) => one.status === 'unhealthy',
    );
    expect(unfit.map(([satellite]) => satellite)).toEqual(['E14', 'E18']);
    expect(events).toContainEqual(expect.objectContaining({ kind: 'status-change', satellite: 'E14' }));
  });

  it('sees the GLONASS failure of 2014 in satellites that are flagged healthy', async () => {
    const report = await replayed(
      shared('data/orbits/glonass-failure-2014/BRDC00GOP_R_20140920000_01D_MN.rnx.gz'),
    );
    const blamed = jumpsIn(report).filter(
      ({ satellite, cause }) => satellite[0] === 'R' && cause === 'satellite',
    );
    expect(new Set(blamed.map(({ satellite }) => satellite)).size).toBeGreaterThanOrEqual(17);
    expect(report.jumps.R.orbitMax / 1000).toBeCloseTo(218, 0);
  });

  it('raises no jump on an ordinary day, and blames no satellite for misfiled records', async () => {
    const ordinary = await replayed(navigationOf('nist-2023-001'));
    expect([Object.keys(ordinary.jumps).sort(), jumpsIn(ordinary)]).toEqual([['C', 'E', 'G', 'R'], []]);
    expect(jumpsIn(await replayed(navigationOf('tlse-2024-001-1hz')))).toEqual([]);
  });

  it("solves every service with its own system's ionosphere model", async () => {
    const { services } = await replayed(stationFiles('esbc-2020-177'), {
      site: ESBC_SITE,
      // A RINEX 3 navigation file cannot hold CNAV.
      services: SERVICE_NAMES.filter((name) => !['gps-l1l2c', 'gps-l1l5'].includes(name)),
    });
    const models = Object.fromEntries(
      Object.entries(services).map(([name, one]) => [name, Object.keys(one.ionosphere).join()]),
    );
    expect(models).toMatchObject({
      'gps-l1': 'klobuchar',
      'gps-l1l2': 'dual-frequency',
      'galileo-e5a': 'ntcm-g',
      'glonass-l1': 'klobuchar',
    });
    // Group delays reach metres, so a wrong sign or factor would show in Galileo's sub-metre ranges.
    for (const [name, { allInView }] of Object.entries(services)) {
      expect(allInView.horizontal95, name).toBeLessThan(name.startsWith('galileo') ? 2 : 15);
    }
  });
});
