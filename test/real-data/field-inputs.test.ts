import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Demultiplexer } from '../../src/protocols/demultiplexer.ts';
import { replayFiles } from '../../src/station/replay.ts';
import { saved } from '../formats/fixtures.ts';
import { SISMON } from '../support/cli.ts';
import { describeWith, shared } from '../support/needs.ts';

const field = (...names) => names.map((name) => shared(`data/field/${name}`));

async function replay(paths, options = {}) {
  const warnings = [];
  const report = await replayFiles(paths, { ...options, onWarning: (message) => warnings.push(message) });
  const good = Object.fromEntries(
    Object.entries(report.services).map(([name, { seconds }]) => [name, seconds.good]),
  );
  return { ...report, good, warnings: warnings.join('\n'), notes: report.notes.join('\n') };
}

describeWith(['shared'], 'inputs from the field', () => {
  const vanishing = (...names) => field(...names.map((name) => `service-vanishes-without-a-word/${name}`));

  it("assesses gpsrinex's BeiDou, and GPS on C1W alone", async () => {
    const beidou = await replay(vanishing('gpsrinex.obs.gz', 'norway.nav'));
    expect(beidou.good['beidou-b1i']).toBe(88);
    expect(beidou.notes).toMatch(/beidou-b1i is assessed on code 1C/);
    const gps = await replay(vanishing('japan-c1w.obs.gz', 'japan.nav.gz'));
    expect(gps.good['gps-l1']).toBe(40);
    expect(gps.notes).toMatch(/gps-l1 is assessed on code 1W/);
  });

  it('names GLONASS when galway-static has lost its subframes', async () => {
    const frames = new Demultiplexer().push(readFileSync(shared('data/captures/galway-static.ubx')));
    const isGlonassSubframe = (bytes) => bytes[2] === 0x02 && bytes[3] === 0x13 && bytes[6] === 6;
    const kept = frames.flatMap(({ bytes }) => (bytes && !isGlonassSubframe(bytes) ? [bytes] : []));
    const { notes, good } = await replay(saved(Buffer.concat(kept)));
    expect(notes).toMatch(
      /GLONASS is measured, but glonass-l1 is not assessed: there is no current FDMA ephemeris/,
    );
    expect(good['gps-l1']).toBeGreaterThan(1_000);
  });

  it('reads a header whose count of types is wrong', async () => {
    const { good, warnings } = await replay(field('obs-type-count'));
    expect(good).toMatchObject({ 'gps-l1': 96, 'glonass-l1': 100 });
    expect(warnings).toMatch(/line 12: the header announces 5 observation types of GPS but lists 6/);
  });

  it('takes the date from 1013', async () => {
    expect(await replay(field('rtcm-1013-date'))).toMatchObject({
      from: '2017-12-29T20:10:54Z',
      to: '2017-12-29T20:13:27Z',
    });
  });

  it('reads 1002 and 1010, and names MSM3', async () => {
    const { good } = await replay(field('unread-measurements/norway-1002-1010.rtcm3'), {
      date: '2024-09-12',
    });
    expect(good).toMatchObject({ 'gps-l1': 104, 'glonass-l1': 96 });
    const { warnings } = await replay(field('unread-measurements/norway-msm3.rtcm3'));
    expect(warnings).toMatch(/MSM3 \(1073\) for GPS.*Turn on MSM4 or MSM7 \(1074 or 1077\)/);
    expect(warnings).not.toMatch(/not sending raw measurements/);
  });

  it("assesses the receiver's own fix where RAWX comes without SFRBX", async () => {
    // Of 176 fixes, the first comes before the first measurements, and the last after the last.
    expect((await replay(field('own-fix-not-assessed'))).good.receiver).toBe(174);
  });

  it('passes over a readme in a zip archive', async () => {
    const { good, warnings } = await replay(field('zip-with-stray-member/station.zip'));
    expect(good['gps-l1']).toBe(40);
    expect(warnings).toMatch(/station.zip\/readme.txt: .* left out/);
  });

  it('reads standard input', () => {
    const input = readFileSync(shared('data/field/zip-with-stray-member/station.zip'));
    const text = execFileSync(process.execPath, [SISMON, 'replay', '--json', '-'], { input, stdio: 'pipe' });
    expect(JSON.parse(text).services['gps-l1'].seconds.good).toBe(40);
  });

  it('assesses NMEA without a geoid separation, and says so', async () => {
    const { good, notes } = await replay([shared('data/nmea/unicore-um621.log')]);
    expect(good.receiver).toBe(16);
    expect(notes).toMatch(/EGM96/);
  });
});
