import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { toTerminal } from '../../src/render/kit/terminal.ts';
import { noticeSection } from '../../src/render/report/notices.ts';
import { startDemo } from '../../src/station/demo.ts';
import { readReport } from '../../src/station/read-report.ts';
import { until } from '../support/cli.ts';
import { describeWith, shared } from '../support/needs.ts';
import { replayed } from '../support/replay.ts';
import { scratch } from '../support/scratch.ts';
import { nanu } from './texts.ts';

const saidOf = ({ events }) =>
  events
    .filter(({ kind }) => kind === 'status-change')
    .map((one) => [one.satellite, one.notice, one.announcement]);

describeWith(['shared'], 'the GPS outage file', () => {
  const notices = shared('data/notices/gps-2020-300.sof.gz');

  it('announces G29 on 10 December 2004, and a made-up outage is missed', async () => {
    const [db, madeUp] = ['htv1.db', 'nanu.txt'].map((name) => join(scratch(), name));
    const report = await replayed(shared('data/corpus/htv1-2004-345'), { notices, db });
    expect(saidOf(report)).toEqual([['G29', '2004140', 'announced']]);
    expect(report.notices.satellites.G29).toMatchObject({
      seconds: { planned: 18_540 },
      availability: 1 - 18_540 / 86_400,
    });
    expect(report.notices.satellites.G05.availability).toBe(1);
    expect(report.events.find(({ satellite }) => satellite === 'G31')).toMatchObject({
      cause: 'local',
      evidence: [expect.stringContaining('NANU 2004142')],
    });

    writeFileSync(
      madeUp,
      nanu(2004999, 'UNUNOREF', '2004-12-11T00:00', {
        svn: 35,
        start: '2004-12-10T00:00',
        end: '2004-12-10T23:00',
      }),
    );
    const stored = await readReport({ db, notices: [notices, madeUp] });
    const { healthySeconds } = stored.notices.outages.find(({ sighting }) => sighting === 'missed');
    expect(healthySeconds).toBeGreaterThan(4 * 3600);
    expect(healthySeconds).toBeLessThanOrEqual(30 * report.services['gps-l1'].satellites.G05.samples + 600);
    expect(toTerminal({ title: '', body: noticeSection(stored.notices) })).toContain(
      'did not see, the outage of G05 (2004999)',
    );
    expect(await readReport({ db })).toMatchObject({ notices: null });
  });

  it('announces G25 and not G01 on 1 July 2010, and does not have G18 out', async () => {
    const report = await replayed(shared('data/orbits/gps-2010-182/brdc1820.10n'), { notices });
    expect(saidOf(report)).toEqual([
      ['G25', '2010113', 'announced'],
      ['G01', null, 'unannounced'],
    ]);
    expect(report.notices.outages.map(({ satellite }) => satellite)).toEqual(['G25']);
    expect(['G01', 'G18', 'G25'].map((name) => report.notices.satellites[name].availability)).toEqual([
      0,
      1,
      null,
    ]);
  });
});

it('refuses a named file that holds no notice', async () => {
  const path = join(scratch(), 'letter.txt');
  await expect(readReport({ notices: path })).rejects.toThrow('letter.txt: no such file');
  writeFileSync(path, 'Dear all');
  await expect(readReport({ notices: path })).rejects.toThrow('letter.txt: holds no NANU, NAGU');
});

it('has a live station read its folder anew for each report', async () => {
  const notices = join(scratch(), 'notices');
  mkdirSync(notices);
  const warnings = [];
  const log = { info() {}, warn: (message) => warnings.push(message), error() {} };
  const station = await startDemo({ listen: 0, services: ['gps-l1'], notices, log });
  try {
    const report = async () => (await fetch(`http://${station.address}/api/report`)).json();
    await until(async () => (await report()).from !== null);
    const now = (await report()).from.slice(0, 16);
    writeFileSync(join(notices, 'a.txt'), nanu(2030001, 'UNUSUFN', now, { start: now }));
    writeFileSync(join(notices, 'b.txt'), 'Dear all');
    writeFileSync(join(notices, 'c.part'), 'NOTICE ADV');
    const { notices: read, notes } = await report();
    expect(read.outages).toMatchObject([{ satellite: 'G05', state: 'open' }]);
    expect(notes.join()).toContain('could not be read');
    expect(notes.join()).not.toContain(notices);
    await report();
    expect(warnings.filter((one) => one.startsWith('Notices'))).toEqual([expect.stringContaining('b.txt')]);
    rmSync(notices, { recursive: true });
    expect((await report()).notices.outages).toEqual([]);
  } finally {
    await station.stop();
  }
});
