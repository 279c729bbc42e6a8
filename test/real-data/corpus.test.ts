import { execFile } from 'node:child_process';
import { expect, it } from 'vitest';
import { sismonJson } from '../support/cli.ts';
import { describeWith, shared } from '../support/needs.ts';
import { stationFiles } from '../support/stations.ts';

describeWith(['shared', 'python3'], 'the labelled corpus', () => {
  it('has every set right', async () => {
    const scores = await new Promise((done) =>
      execFile('python3', [shared('corpus/score')], (_, out) => done(out)),
    );
    expect(scores).not.toMatch(/WRONG/);
    expect(scores).toMatch(/^(\d+) of \1 sets right; 0 false blames/m);
  }, 600_000);
});

describeWith(['shared'], 'a real day at a mistyped site', () => {
  it.each([
    ['55.4945628,8.4568214,59.69', /111 m from the measured position, 55\.4935\d+,8\.4568\d+,\d/],
    ['55.4935628,8.4568214,0', /(59|60|61) m from the measured position.*above the ellipsoid/],
  ])('%s blames nothing else', (site, told) => {
    const { events, days } = sismonJson('replay', ...stationFiles('esbc-2020-177'), '--site', site);
    expect(events.filter(({ kind }) => kind !== 'status-change')).toMatchObject([
      { kind: 'site-mismatch', cause: 'local', message: expect.stringMatching(told) },
    ]);
    expect(days.flatMap(({ verdicts }) => verdicts).filter(({ verdict }) => verdict === 'fail')).toEqual([]);
  });
});
