import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { verify } from '../../src/index.ts';
import { loadRoute } from '../../src/sources/files/trajectory.ts';
import { compareStations } from '../../src/studies/comparison/compare.ts';
import { driveFile, secondsTo, written } from '../support/drive.ts';
import { scratch } from '../support/scratch.ts';
import { captureOf, failuresOf, SITE, scenarioOf } from './support.ts';

const SHORT = 'duration = 10\n';
const RANGES = `${SHORT}expect.reference = [{ name = "range.rms", max = 0.7 }]`;
const QUIET = `${SHORT}expect.nothing_else = true\n`;

it.each([undefined, SITE.replace(',40', ',40.01')])(
  "takes no ionosphere model that RTCM lacks for the receivers' difference, with the reference at %s",
  async (referenceSite) => {
    const reference = await captureOf(SHORT, { seed: 2, format: 'rtcm3' });
    const result = await verify(scenarioOf(RANGES), { reference, referenceSite });
    expect(failuresOf(result)).toEqual([]);
    // The model is worth 5.8 m of height here, and the noise of ten seconds a few decimetres.
    expect(Math.abs(result.scenarios[0].reference.services['gps-l1'].bestFour.mean.up)).toBeLessThan(1);
  },
);

it('warns in compare of two ionosphere models', async () => {
  const [a, b, said] = [await captureOf(SHORT), await captureOf(SHORT, { format: 'rtcm3' }), []];
  const flags = { siteA: SITE, siteB: SITE, date: '2025-01-15' };
  await compareStations(a, b, [], flags, { onWarning: (message) => said.push(message) });
  expect(said).toContainEqual(expect.stringMatching(/gps-l1: .* klobuchar at A and none at B/));
});

it.each([
  ['ubx', 'ubx'],
  ['ubx', 'rtcm3'],
  ['nmea', 'nmea'],
])('fails a receiver in %s against its own data in %s', async (format, second) => {
  const reference = await captureOf(SHORT, { format: second });
  const path = scenarioOf(`${SHORT}expect.reference = [{ name = "cn0.mean", min = -2 }]`);
  expect(failuresOf(await verify(path, { reference, format }))).toEqual([
    expect.stringMatching(/^the reference is another receiver/),
  ]);
});

it.each([
  ['name = "range.rms", min = -2', /never negative.*a max/],
  ['name = "tracked.share", max = 1', /a min above 0/],
  ['name = "tracked.share", min = 95', /write 95% as 0.95/],
])('refuses the limit %s', (limit, cause) =>
  expect(verify(scenarioOf(`expect.reference = [{ ${limit} }]`), { reference: 'r.ubx' })).rejects.toThrow(
    cause,
  ),
);

it('fails a fix that is its own trajectory', async () => {
  const capture = await captureOf(SHORT, { trajectory: driveFile(secondsTo(12)) });
  const path = scenarioOf('duration = 8\nexpect.bounds = [{ from = 0, to = 8, horizontal = 3 }]');
  expect(failuresOf(await verify(path, { capture, trajectory: capture }))).toEqual([
    expect.stringMatching(/own fixes/),
  ]);
});

it('fails faults that come after the last restart has ended the run', async () => {
  const path = written(
    'late.toml',
    `constellations = ["gps"]
    fault = [{ kind = "jamming", db = 6, at = 30 }, { kind = "range-step", satellite = "highest", metres = 99, at = 20 }]
    expect.restart = [{ kind = "hot", hold = 3, spread = 1, max = 5 }]`,
  );
  expect(failuresOf(await verify(path))).toEqual(Array(2).fill(expect.stringMatching(/ended at \d s/)));
});

it('dates an RTCM capture by the flag that it names', async () => {
  const [path, capture] = [scenarioOf(QUIET), await captureOf(SHORT, { format: 'rtcm3' })];
  await expect(verify(path, { capture, site: SITE })).rejects.toThrow(/--date YYYY-MM-DD, or add a nav/);
  expect((await verify(path, { capture, site: SITE, date: '2025-01-15' })).passed).toBe(true);
});

it('reports a failed program after the run, and the results before an error', async () => {
  const [keep, junit] = [scratch(), join(scratch(), 'junit.xml')];
  const paths = ['after', 'before', 'after'].map((when) =>
    scenarioOf(`${QUIET}programs.${when} = ["false"]`),
  );
  await expect(verify(paths, { keep, junit, allowPrograms: true })).rejects.toThrow(/before the run/);
  expect(readFileSync(join(keep, 'test', 'report.html'), 'utf8')).toMatch(
    /<h1>(?!Passed).*the program after the run succeeds/s,
  );
  expect(readFileSync(junit, 'utf8')).toMatch(
    /tests="4" failures="1" errors="2".*<error message="[^"]*before the run.*An earlier scenario/s,
  );
});

it('starts no generator for a run that lacks its true position', async () => {
  const mark = join(scratch(), 'started');
  const path = scenarioOf(`${QUIET}programs.before = ["touch", '${mark}']`);
  await expect(verify(path, { capture: path, allowPrograms: true })).rejects.toThrow(/true position/);
  expect(existsSync(mark)).toBe(false);
});

const routeOf = (row) =>
  loadRoute(written('t.csv', ['time;lat;lon;height', ...secondsTo(30).map(row)].join('\n')), undefined);

it.each([
  [3, [expect.stringMatching(/steps of 111 m.*rounded/)]],
  [7, []],
])('tells whether %i decimals of a degree are too few', async (decimals, notes) => {
  const latitude = (atS) => Number((48 + atS * 0.0001234).toFixed(decimals));
  const route = await routeOf((atS) => `${atS};${latitude(atS)};11.5;520`.replaceAll('.', ','));
  expect(route.notes).toEqual(notes);
});

it.each([
  [/a spreadsheet's days/, (atS) => `${45672.5 + atS / 86400};${48 + atS / 5000};11;520`],
  [/lost its hour/, (atS) => `59:${10 + atS},0;48;11;520`],
  [/positions rounded/, (atS) => `${atS};${(48 + atS / 3000).toFixed(2)};11;520`],
])('names what a spreadsheet did: %s', (cause, row) => expect(routeOf(row)).rejects.toThrow(cause));
