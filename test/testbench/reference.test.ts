import { readdirSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { verify } from '../../src/index.ts';
import { compareStations } from '../../src/studies/comparison/compare.ts';
import { until } from '../support/cli.ts';
import { describeWith, shared } from '../support/needs.ts';
import { ptyPair } from '../support/pty.ts';
import { scratch } from '../support/scratch.ts';
import { captureOf, failuresOf, SITE, scenarioOf } from './support.ts';

const EXPECTED = `expect.reference = [
  { name = "fix.horizontal95", max = 3 },
  { name = "range.max", max = 5 },
  { name = "cn0.mean", min = -2, max = 2 },
  { name = "tracked.share", min = 0.95 },
]`;
const other = (format = 'ubx', options = {}) => captureOf('', { seed: 2, format, ...options });
const namesOf = (result) => failuresOf(result).map((line) => line.match(/\w+\.\w+/)[0]);

it.each([
  ['{ kind = "reflection", satellite = "G20", metres = 7, db = 0 }', ['range.max']],
  ['{ kind = "silent", satellite = "G20" }', ['tracked.share']],
  ['{ kind = "receiver-clock-step", milliseconds = 1, at = 20 }', []],
])('a receiver with %s misses %j', async (fault, missed) => {
  const path = scenarioOf(`fault = [${fault}]\n${EXPECTED.replace('max = 3', 'max = 9')}`);
  const result = await verify(path, { reference: await other() });
  expect(namesOf(result)).toEqual(missed);
});

it.each([
  ['nmea', 'range.max'],
  ['rtcm3', 'fix.horizontal95'],
])('a reference in %s gives all but %s, and says so', async (format, lacking) => {
  const result = await verify(scenarioOf(EXPECTED), { reference: await other(format) });
  expect(failuresOf(result)).toEqual([
    expect.stringMatching(`${lacking}.*not measured: both had .* in 0 of 40 s`),
  ]);
});

it('passes nothing on a reference that ends early, and refuses the receiver itself', async () => {
  const capture = await other('ubx', { duration: 10 });
  const failures = failuresOf(await verify(scenarioOf(EXPECTED), { reference: capture }));
  expect(failures).toEqual(Array(4).fill(expect.stringMatching(/in 10 of 40 s, and 50% is needed/)));
  await expect(verify(scenarioOf(EXPECTED), { capture, reference: capture })).rejects.toThrow(
    /agree with itself/,
  );
});

it("finds a shifted fix, as compare does on the receivers' own fixes", async () => {
  const shifted = 'fault = [{ kind = "spoofing", offset = [4, -3, 0] }]';
  const [capture, reference] = [await captureOf(shifted, { format: 'nmea' }), await other('nmea')];
  const { fix } = (await verify(scenarioOf(EXPECTED), { capture, reference, site: SITE })).scenarios[0]
    .reference;
  const { receiver } = (await compareStations(capture, reference, [], { siteA: SITE, siteB: SITE })).services;
  // Each fix has 0.4 m of noise, so the mean of 40 differences has 0.09 m.
  expect(Math.hypot(fix.mean.east - 4, fix.mean.north + 3)).toBeLessThan(0.3);
  expect(receiver).toMatchObject({ samples: 40, horizontal95: expect.closeTo(fix.horizontal95, 2) });
});

it('keeps each run in a new folder, with a capture that gives the same checks, and writes JUnit', async () => {
  const [keep, junit] = [scratch(), join(scratch(), 'junit.xml')];
  const path = scenarioOf(`name = "<b>"\n${EXPECTED}`);
  const reference = await other();
  const [first] = (await verify(path, { reference, keep, junit })).scenarios;
  const capture = join(first.kept, 'capture.raw');
  const [again] = (await verify(path, { reference, keep, capture, site: SITE })).scenarios;
  expect(again.checks).toEqual(first.checks);
  expect(readdirSync(keep)).toEqual(['test', 'test-2']);
  expect(readFileSync(join(first.kept, 'report.html'), 'utf8')).toMatch(
    /<h1>Passed: &lt;b&gt;<\/h1>.*cn0.mean.*Under test less reference.*<svg/s,
  );
  expect(readFileSync(junit, 'utf8')).toMatch(
    /<testsuite .* time="\d+\.\d{3}" timestamp="[\d-]+T[\d:]{8}">\s+<properties>.*name="seed" value="1".*<testcase [^>]* time="/s,
  );
});

describeWith(['socat'], 'two receivers on serial ports', () => {
  it.each([
    ['sound', '', []],
    [
      '6 dB down',
      'fault = [{ kind = "jamming", db = 6 }]',
      [expect.stringMatching(/cn0.mean.*: -(5\.9|6\.0)/)],
    ],
  ])('one that is %s', async (_, fault, failures) => {
    const captures = [await captureOf(fault), await other()];
    const ptys = [await ptyPair(), await ptyPair()];
    const said = [];
    const verified = verify(scenarioOf(EXPECTED), {
      ...{ port: ptys[0].monitor, reference: ptys[1].monitor, baud: 115_200, referenceBaud: 115_200 },
      ...{ site: SITE, passive: true, keep: scratch(), onWarning: (message) => said.push(message) },
    });
    await until(() => said.filter((message) => message.includes('Reading')).length === 2);
    // The reference is ahead in one run, and behind in the other.
    for (const at of fault ? [0, 1] : [1, 0]) await writeFile(ptys[at].receiver, readFileSync(captures[at]));
    const result = await verified;
    expect(failuresOf(result)).toEqual(failures);
    expect(readdirSync(result.scenarios[0].kept)).toEqual([
      'capture.raw',
      'reference.raw',
      'report.html',
      'test.toml',
    ]);
  });
});

describeWith(['shared'], 'the Japanese pair, as test and reference', () => {
  it('agrees with compare', async () => {
    const [rover, base, navigation] = ['rover.obs.gz', 'base.obs.gz', 'base.nav'].map((name) =>
      shared(`data/stations/japan-2024-176-pair/${name}`),
    );
    const compared = await compareStations(rover, base, [navigation], {});
    const text = 'constellations = ["gps", "galileo", "glonass", "beidou"]\nduration = 301';
    const result = await verify(scenarioOf(`${text}\nexpect.reference = [{ name = "range.rms", max = 1 }]`), {
      ...{ capture: rover, site: compared.a.site.ecef },
      ...{ reference: [base, navigation], referenceSite: compared.b.site.ecef },
    });
    expect(failuresOf(result)).toEqual([]);
    const { services } = result.scenarios[0].reference;
    expect(Object.keys(services)).toEqual(Object.keys(compared.services));
    for (const [service, { bestFour }] of Object.entries(services)) {
      expect(bestFour.samples).toBe(compared.services[service].samples);
      // compare reads stored residuals, which are rounded to the millimetre.
      for (const name of ['horizontal95', 'vertical95', 'horizontalMax', 'verticalMax'])
        expect(bestFour[name], `${service} ${name}`).toBeCloseTo(compared.services[service][name], 2);
    }
  });
});
