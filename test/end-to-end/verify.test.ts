import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'smol-toml';
import { expect, it, onTestFinished } from 'vitest';
import { verify } from '../../src/index.ts';
import { FAULT_KINDS } from '../../src/simulator/faults/fault.ts';
import { MODELS } from '../../src/simulator/models.ts';
import { SISMON, sismon, until } from '../support/cli.ts';
import { describeWith, shared } from '../support/needs.ts';
import { ptyPair } from '../support/pty.ts';
import { scratch } from '../support/scratch.ts';
import { capturePath } from '../support/stations.ts';
import { failuresOf } from '../testbench/support.ts';

const SCENARIOS = readdirSync('config/scenarios').map((name) => `config/scenarios/${name}`);

function scenario(text) {
  const path = join(scratch(), 'scenario.toml');
  writeFileSync(path, text);
  return path;
}

// That one is played in test/testbench, with each of its figures.
it.each(SCENARIOS.filter((path) => !path.endsWith('/receiver-conduct.toml')))('passes %s', async (path) => {
  const result = await verify(path);
  expect([result.passed, failuresOf(result)]).toEqual([true, []]);
});

it('has a scenario for every kind of fault and every health flag', () => {
  const faults = SCENARIOS.flatMap((path) => parse(readFileSync(path, 'utf8')).fault ?? []);
  expect(new Set(faults.map(({ kind }) => kind))).toEqual(new Set(Object.keys(FAULT_KINDS)));
  const flags = Object.entries(MODELS).flatMap(([system, model]) =>
    model.flags.map((flag) => `${system} ${flag}`),
  );
  expect(faults.map(({ satellite, flag }) => `${satellite?.[0]} ${flag}`)).toEqual(
    expect.arrayContaining(flags),
  );
});

it('tells of a status in the epoch after its subframe is complete', () => {
  // The run starts 18 s into a frame, so the subframe 1 that begins at 42 s ends at 48 s, just after that epoch.
  const path = scenario(`duration = 60
    fault = [{ kind = "health", satellite = "G09", flag = "bad-data", at = 40 }]
    expect.status = [{ satellite = "G09", status = "unhealthy", at = 49, within = 0 }]`);
  expect(sismon('verify', path).status).toBe(0);
});

it('exits 1 on a wrong expectation, and says which, also in JUnit XML', () => {
  const wrong = `constellations = ["gps"]\nduration = 40
    fault = [{ kind = "range-step", satellite = "G09", at = 30, metres = 200 }]
    expect.nothing_else = true
    expect.first_fix = [{ within = 5 }]
    expect.event = [{ kind = "range-error", satellite = "G22", at = 30, within = 6 }]`;
  const junit = join(scratch(), 'junit.xml');
  const { status, stdout } = sismon('verify', scenario(`name = "<a & b>"\n${wrong}`), '--junit', junit);
  expect(status).toBe(1);
  expect(stdout.match(/^FAIL.*/gm)).toEqual([
    expect.stringMatching(/range-error G22.*no such event/),
    expect.stringMatching(/nothing else.*range-error G09/),
  ]);
  expect(readFileSync(junit, 'utf8')).toMatch(/<testsuite name="&lt;a &amp; b&gt;" tests="3" failures="2"/);
});

it.each([
  ['[[fault]]\nkind = "range-step"\nsatellite = "G09"', /line 1: .*metres is needed/],
  ['[[fault]]\nkind = "jamming"\ndb = 3\nmetres = 2', /line 4: .*does not belong to jamming/],
  ['[[fault]]\nkind = "health"\nsatellite = "E01"\nflag = "alert"', /line 4: .*can only be out-of-service/],
  ['duraton = 5', /Did you mean duration/],
  ['fault = [{ kind = "silent", satellite = "G31" }]\nexpect.nothing_else = true', /G31, which is not in/],
  ['duration = 5', /no expectation/],
])('refuses %j with its cause', (text, cause) => {
  const { status, stderr } = sismon('verify', scenario(text));
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
});

describeWith(['shared'], 'constellations from files', () => {
  it.each(['stations/tlse-2024-001-1hz/BRDC00IGS_R_20240010000_01D_MN.rnx.gz', 'almanacs/current.alm'])(
    '%s gives a quiet run',
    (path) => {
      const text = `orbits = [${JSON.stringify(shared(`data/${path}`))}]\nduration = 60\nexpect.nothing_else = true
      expect.figure = [{ name = "bestFour.horizontal95", max = 3 }]`;
      const { status, stdout, stderr } = sismon('verify', scenario(text));
      expect(status, stdout + stderr).toBe(0);
    },
  );
});

describeWith(['shared', 'socat'], 'a real receiver under a signal generator, through a serial port', () => {
  it.each([
    ['30,95,0', 0, /^(?![\s\S]*FAIL)/],
    ['30.00045,95,0', 1, /FAIL +gps-l1 bestFour.horizontal95 ≤ 2 +[45]\d/],
  ])('against %s exits %i', async (site, status, output) => {
    const pty = await ptyPair();
    const child = spawn(process.execPath, [
      SISMON,
      'verify',
      'config/signal-generator.toml',
      '--port',
      pty.monitor,
      '--site',
      site,
    ]);
    onTestFinished(() => child.kill());
    const said = { stdout: '', stderr: '' };
    for (const name in said) child[name].on('data', (text) => (said[name] += text));
    await until(() => said.stderr.includes('Reading'));
    // The scenario ends before the capture does, and then nobody reads the rest.
    const written = writeFile(pty.receiver, readFileSync(capturePath('signal-generator.ubx'))).catch(
      () => {},
    );
    expect([(await once(child, 'close'))[0], said.stdout]).toEqual([status, expect.stringMatching(output)]);
    await pty.stop();
    await written;
  });
});
