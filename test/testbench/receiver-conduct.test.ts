import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkBounds, checkDrop, checkReacquisition } from '../../src/testbench/receiver/conduct-checks.ts';
import { OwnReports } from '../../src/testbench/receiver/own-reports.ts';
import { simulate } from '../../src/testbench/simulate.ts';
import { verify } from '../../src/testbench/verify.ts';
import { ublox, wire } from '../sources/wire.ts';
import { describeWith } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';
import { capturePath } from '../support/stations.ts';
import { linesOf, scenarioFile } from './scenario.ts';

const SHIPPED = readFileSync('config/scenarios/receiver-conduct.toml', 'utf8').replace(
  /^constellations.*/m,
  '',
);

it.each(['ubx', 'nmea'])('fails a receiver that is slow and ignores health, in %s', async (format) => {
  const text = SHIPPED.replace(/^health_delay = 8/m, 'health_delay = 600').replace('tion = 2', 'tion = 7');
  expect(linesOf(await verify(scenarioFile(text), { format }))).toEqual([
    'FAIL median 7 s, 95% 7 s, max 7 s of 2; over the limit: max',
    'FAIL still in the fix at 119 s',
    expect.stringMatching(/^FAIL worst horizontal [\d.]+ m at 11\d s, vertical \d{2,}/),
  ]);
});

it('judges a capture as it does the virtual receiver', async () => {
  const [path, capture] = [scenarioFile(`site = "1.35,103.82,40"\n${SHIPPED}`), join(scratch(), 'run.ubx')];
  await simulate({ scenario: path, out: capture });
  expect(linesOf(await verify(path, { capture }))).toEqual([
    'pass median 2 s, 95% 2 s, max 2 s of 2',
    'pass after 8 s',
    expect.stringMatching(/^pass worst .* a fix in 120 of 120 s/),
  ]);
});

it('fails them all where the receiver tells nothing of its own fix', async () => {
  expect(linesOf(await verify(scenarioFile(SHIPPED), { format: 'rtcm3' }))).toEqual([
    expect.stringMatching(/^FAIL the receiver sent no fix/),
    expect.stringMatching(/^FAIL the receiver did not list/),
    expect.stringMatching(/^FAIL the receiver sent no fix/),
  ]);
});

/** A letter a second: `U` a fix that uses G09, `f` one without it, `?` one with no list, `x` no fix, `.` silence. */
const logOf = (letters) =>
  [...letters].flatMap((letter, atS) => {
    const [isLost, used] = [letter === 'x', { U: ['G09'], f: [] }[letter] ?? null];
    return letter === '.'
      ? []
      : { atS, isLost, used, fixAtS: isLost ? null : 0, horizontalM: 1, verticalM: 1 };
  });

it.each([
  ['UUUUffffffffffff', true, 'after 2 s'],
  ['UUUUUUffffffffff', false, 'still in the fix at 5 s'],
  ['UUUUffffffUfffff', false, 'still in the fix at 10 s'],
  ['UUU????fffffffff', false, 'after 5 s'],
  ['ffffffffffffffff', false, 'G09 was not in the fix at 1 s'],
  ['xxffffffffffffff', false, 'no fix with a list of satellites just before 2 s'],
  ['UUUxxxxxxxxxxxxx', false, 'no fix with a list of satellites after 2 s'],
  ['UUUf............', false, 'no fix with a list of satellites after 3 s'],
])('a drop within 3 s of 2 s, given %s', (letters, passed, observed) => {
  expect(checkDrop({ satellite: 'G09', at: 2, within: 3 }, logOf(letters))).toMatchObject({
    passed,
    observed,
  });
});

it.each([
  ['ffxxxxff', true, /^median 2 s/],
  ['ffffffff', false, /^no outage up to 4 s/],
  ['fxffffff', false, /^no outage up to 4 s/],
  ['ff....ff', false, /^no outage up to 4 s/],
  ['xxxxffff', false, /^no fix to lose/],
  ['ffxxxxxx', false, /^no fix again after 4 s/],
])('an outage that ends at 4 s, given %s', (letters, passed, observed) => {
  const check = checkReacquisition({ at: [4], max: 3 }, logOf(letters));
  expect([check.passed, check.observed]).toEqual([passed, expect.stringMatching(observed)]);
});

it.each([
  ['ffff', 1, true],
  ['ff.f', 1, false],
  ['ffxf', 0.75, true],
  ['xxxx', 0, false],
])('bounds, given %s and a share of %d', (letters, share, passed) => {
  expect(checkBounds({ from: 0, to: 4, horizontal: 2, share }, logOf(letters)).passed).toBe(passed);
});

it.each([8, 9])('turns NAV-SAT on in a u-blox %i, only for a run that needs it', async (generation) => {
  const [asked, spared] = [ublox({ generation }), ublox({ generation })];
  await wire(spared).run(8);
  await wire(asked, { listsUsed: true }).run(8);
  expect([asked.listsSatellites, spared.listsSatellites]).toEqual([true, false]);
});

describeWith(['shared'], 'real receivers', () => {
  it('NAV-SAT marks as many satellites used as NAV-PVT counts', () => {
    const reports = new OwnReports().push(readFileSync(capturePath('measurements-only.ubx')));
    const counts = new Map(
      reports.flatMap((one) => (one.type === 'fix' ? [[one.time, one.satellites]] : [])),
    );
    const lists = reports.filter(({ type }) => type === 'used');
    expect(lists.length).toBeGreaterThan(290);
    expect(lists.map(({ used }) => used.length)).toEqual(lists.map(({ time }) => counts.get(time)));
  });

  it('GSA is read beside measurements', () => {
    const reports = new OwnReports().push(readFileSync(capturePath('norway-static.ubx')));
    const lists = reports.filter(({ type, used }) => type === 'used' && used.length > 15);
    expect(lists.length).toBeGreaterThan(340);
  });
});
