import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { assessFiles } from '../../src/sources/files/assess.ts';
import { reportOf } from '../support/monitor.ts';
import { describeWith, shared } from '../support/needs.ts';
import { replayed } from '../support/replay.ts';
import { capturePath } from '../support/stations.ts';

describeWith(['shared'], 'every recorded input', () => {
  const paths = ['captures', 'nmea'].flatMap((folder) =>
    readdirSync(shared(`data/${folder}`)).map((name) => `${folder}/${name}`),
  );

  it.each(paths)('%s gives a sound report, or says what it lacks', async (path) => {
    const items = [];
    try {
      for await (const batch of assessFiles([shared(`data/${path}`)])) items.push(...batch);
    } catch (error) {
      expect([error.name, error.message]).toEqual(['InputError', expect.stringMatching(/--date/)]);
      return;
    }
    const { from, to, services, events } = await reportOf(items);
    const isAssessed = Object.values(services).some(({ seconds }) => seconds.good > 0);
    expect(isAssessed || items.some(({ type, topic }) => type === 'advice' && topic !== 'skipped')).toBe(
      true,
    );
    for (const { seconds } of from ? Object.values(services) : []) {
      expect(Object.values(seconds).reduce((sum, count) => sum + count)).toBe(
        (Date.parse(to) - Date.parse(from)) / 1000,
      );
      expect(seconds.unavailable).toBe(0);
    }
    expect(events.filter(({ kind, cause }) => cause === 'satellite' && kind !== 'status-change')).toEqual([]);
  });

  it('galway-corrupt-link.ubx has a damaged link, and no satellite fault', async () => {
    const { events } = await replayed(capturePath('galway-corrupt-link.ubx'));
    expect(events.map(({ kind }) => kind)).toContain('link-damaged');
    expect(new Set(events.map(({ cause }) => cause))).toEqual(new Set(['local']));
  });
});
