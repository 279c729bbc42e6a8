import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Subject } from 'rxjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { formatGpsAsUtc } from '../../src/gnss/leap-seconds.ts';
import { distance } from '../../src/gnss/vector.ts';
import { Demultiplexer } from '../../src/protocols/demultiplexer.ts';
import { site as parseSite } from '../../src/settings/site.ts';
import { rtcm3Writer } from '../../src/simulator/output/rtcm3.ts';
import { VirtualReceiver } from '../../src/simulator/receiver.ts';
import { exportPeriod } from '../../src/station/export.ts';
import { NO_LOG } from '../../src/station/log.ts';
import { readReport } from '../../src/station/read-report.ts';
import { replayFiles } from '../../src/station/replay.ts';
import { reprocess } from '../../src/station/reprocess.ts';
import { serveDatabase, serveStored } from '../../src/station/serve-stored.ts';
import { startOnLink } from '../../src/station/station.ts';
import { nameOf } from '../../src/store/archive/files.ts';
import { without } from '../../src/store/coverage.ts';
import { releases, unpack } from '../promises/releases.ts';
import { decode, SITE_M, START, simulate } from '../protocols/fixtures.ts';
import { until } from '../support/cli.ts';
import { describeWith, shared } from '../support/needs.ts';
import { epochsIn, navigationIn, rnx2rtkp } from '../support/rtklib.ts';
import { scratch } from '../support/scratch.ts';

const listen = { host: '127.0.0.1', port: 0 };
const services = ['gps-l1'];
const at = (seconds) => formatGpsAsUtc(START + seconds);
const warm = (seconds, from = 0, options = {}) =>
  simulate(seconds, { warmStart: true, start: START + from, ...options });
const timesIn = (bytes) =>
  decode(bytes).events.flatMap((event) =>
    event.type === 'measurements' ? Math.round(event.time) - START : [],
  );

/** A live station in this process, which has taken these bytes. */
async function running(db, bytes, settings = {}) {
  const link = new Subject();
  const station = await startOnLink(
    link,
    { site: SITE_M, services, listen, db, archive: `${db}-raw`, ...settings },
    NO_LOG,
  );
  onTestFinished(() => station.stop());
  await until(() => link.observed);
  for (let from = 0; from < bytes.length; from += 4_096)
    link.next({ type: 'bytes', bytes: bytes.subarray(from, from + 4_096) });
  return station;
}

async function stored(...runs) {
  const db = join(scratch(), 'old.db');
  for (const [bytes, settings] of runs) await (await running(db, bytes, settings)).stop();
  return db;
}

const exported = async (db, format, options = {}) => {
  const result = await exportPeriod({ db, format, out: scratch(), ...options });
  return { ...result, paths: result.files.map(({ path }) => path) };
};

const download = (server, format, from, to) =>
  fetch(`http://${server.address}/api/export?format=${format}&from=${at(from)}&to=${at(to)}`);

describeWith(['shared', 'rnx2rtkp'], 'RINEX from a live run of a real capture', () => {
  it('is solved by rnx2rtkp, and replays to the same figures', async () => {
    const site = parseSite('69.275744,15.967951,29');
    const settings = { site, services: undefined, station: 'Bleik tårn', antenna: 'LEIAR25.R4 LEIT' };
    const db = await stored([readFileSync(shared('data/captures/norway-static.ubx')), settings]);
    const [obs, nav] = (await exported(db, 'rinex')).paths;
    expect(obs).toMatch(/BLEI00XXX_S_20242561019_06M_01S_MO\.rnx$/);
    expect(readFileSync(obs, 'latin1')).toMatch(
      /^Bleik tarn {50}MARKER NAME$.*^ {20}LEIAR25.R4 {6}LEIT +ANT #/ms,
    );
    for (const system of 'GERC') {
      const solutions = rnx2rtkp({ obs, nav }, system);
      expect(solutions.length, system).toBeGreaterThan(340);
      // The site is a mean of fixes, and the ionosphere is disturbed.
      expect(distance(solutions.at(-1).ecefM, site), system).toBeLessThan(20);
    }
    const [live, again] = [await readReport({ db }), await replayFiles([obs, nav])];
    expect(Object.keys(again.services)).toHaveLength(4);
    for (const [name, service] of Object.entries(again.services)) {
      expect(service.seconds, name).toEqual(live.services[name].seconds);
      for (const solution of ['bestFour', 'allInView'])
        for (const [figure, value] of Object.entries(live.services[name][solution]))
          expect(Math.abs(service[solution][figure] / value - 1), `${name} ${figure}`).toBeLessThan(0.01);
    }
  });
});

describe('export', () => {
  it('cuts raw bytes between frames, and gives the whole archive byte for byte', async () => {
    const bytes = warm(30);
    const db = await stored([bytes]);
    expect(readFileSync((await exported(db, 'raw')).paths[0]).equals(Buffer.from(bytes))).toBe(true);
    const part = readFileSync((await exported(db, 'raw', { from: at(10), to: at(20) })).paths[0]);
    expect(timesIn(part)).toEqual([10, 11, 12, 13, 14, 15, 16, 17, 18, 19]);
    expect(decode(part).events.filter(({ type }) => type === 'discarded')).toEqual([]);
  });

  it('starts new RINEX files where the site changed, with the data sets heard before', async () => {
    const moved = [SITE_M[0] + 1, SITE_M[1], SITE_M[2]];
    const db = await stored([warm(10)], [simulate(10, { start: START + 70 }), { site: moved }]);
    const { paths } = await exported(db, 'rinex');
    const [first, second] = [await epochsIn(paths[0]), await epochsIn(paths[2])];
    expect([first.length, second.length]).toEqual([10, 10]);
    expect(distance(first[0].siteM, SITE_M) + distance(second[0].siteM, moved)).toBeLessThan(0.001);
    expect((await navigationIn(paths[3])).ephemerides.length).toBeGreaterThan(4);
  });

  it('writes the stored rows as CSV, and overwrites nothing', async () => {
    const [db, out] = [await stored([warm(10)]), scratch()];
    const { paths } = await exported(db, 'csv', { out });
    const [seconds, residuals] = paths.map((path) => readFileSync(path, 'utf8').trimEnd().split('\n'));
    const gps = seconds.filter((line) => line.includes(',gps-l1,'));
    expect(gps).toHaveLength(10);
    expect(gps[4]).toMatch(new RegExp(`^${at(4)},gps-l1,1,good,0,-?\\d`));
    expect(residuals.length).toBeGreaterThan(40);
    await expect(exported(db, 'csv', { out })).rejects.toThrow(/exists already/);
    expect(readdirSync(out)).toHaveLength(3);
    await expect(exported(db, 'raw', { out: `${db}-raw/more` })).rejects.toThrow(/lies in the raw archive/);
    await expect(exported(db, 'raw', { out: db })).rejects.toThrow(/is a file/);
  });

  it('says what a damaged archive lacks, and exports the rest', async () => {
    const db = await stored([warm(40, 30)], [warm(10, 100)]);
    writeFileSync(join(`${db}-raw`, readdirSync(`${db}-raw`)[0]), Buffer.alloc(1_024));
    const { paths, missing, notes } = await exported(db, 'rinex');
    expect(await epochsIn(paths[0])).toHaveLength(10);
    expect(missing).toEqual([{ from: at(30), to: at(70), seconds: 40 }]);
    expect(notes.at(-1)).toMatch(/has no measurements for 40 s/);
  });

  it("dates RTCM by the archive's names, across a break of weeks", async () => {
    const [db, archive] = [await stored([warm(3)]), scratch()];
    const starts = [0, 20 * 86_400];
    for (const [turn, from] of starts.entries()) {
      const receiver = new VirtualReceiver({ siteM: SITE_M, start: START + from, seed: 1, systems: ['G'] });
      const write = rtcm3Writer();
      const stream = Buffer.concat(Array.from({ length: 5 }, () => write(receiver.step())));
      const frames = new Demultiplexer().push(stream).map(({ bytes }) => bytes);
      const observations = frames.filter((frame) => ((frame[3] << 4) | (frame[4] >> 4)) > 1070);
      const hour = Math.floor(Date.parse(at(from)) / 3_600_000);
      writeFileSync(join(archive, nameOf({ turn, hour })), gzipSync(Buffer.concat(observations)));
    }
    const { paths, notes } = await exported(db, 'rinex', { archive });
    const firsts = await Promise.all(paths.map(async (path) => (await epochsIn(path))[0].time - START));
    expect(firsts).toEqual(starts);
    expect(notes[0]).toMatch(/No ephemeris is known/);
  });
});

describe('reprocess', () => {
  const site = [SITE_M[0] + 3, SITE_M[1] - 2, SITE_M[2] + 4];

  it('equals a fresh replay with the new site, and leaves the old database untouched', async () => {
    const db = await stored([warm(20)], [warm(20, 30)]);
    const [before, out] = [readFileSync(db), join(scratch(), 'new.db')];
    const { report, uncovered } = await reprocess({ db, out, site, services });
    expect(readdirSync(join(out, '..'))).toEqual(['new.db']);
    const fresh = await replayFiles(
      readdirSync(`${db}-raw`).map((name) => join(`${db}-raw`, name)),
      { site, services },
    );
    expect([report, await readReport({ db: out })]).toEqual([fresh, fresh]);
    expect(fresh.services).not.toEqual((await readReport({ db })).services);
    expect(uncovered).toEqual([]);
    expect(readFileSync(db).equals(before)).toBe(true);
    for (const taken of [out, db, `${db}-pending`])
      await expect(reprocess({ db, out: taken, site })).rejects.toThrow(/Name a new file/);
  });

  it('says what the archive no longer covers, and keeps the stored name and site', async () => {
    const db = await stored([warm(10), { station: 'roof' }], [warm(10, 30)]);
    rmSync(join(`${db}-raw`, readdirSync(`${db}-raw`)[0]));
    const { report, uncovered, coverage } = await reprocess({ db, out: `${db}.new`, services });
    expect(uncovered).toEqual([{ from: at(0), to: at(10), seconds: 10 }]);
    expect(report).toMatchObject({ station: 'roof', site: { origin: 'configured' } });
    expect((await readReport({ db: `${db}.new` })).notes).toContain(coverage);
  });

  it('does not guess between two sites', async () => {
    const moved = [SITE_M[0] + 100, SITE_M[1], SITE_M[2]];
    const db = await stored([warm(5)], [warm(5, 30, { siteM: moved }), { site: moved }]);
    await expect(reprocess({ db, out: `${db}.new` })).rejects.toThrow(`site changed by 100 m at ${at(30)}`);
  });

  it('subtracts stretches of time', () => {
    const spans = (...edges) => edges.map(([start, end]) => ({ start, end }));
    expect(without(spans([0, 10], [20, 30], [40, 50]), spans([2, 3], [8, 22], [45, 60]))).toEqual(
      spans([0, 2], [3, 8], [22, 30], [40, 45]),
    );
  });
});

describe('serve', () => {
  async function serving(db) {
    const server = await serveDatabase({ db, listen: '127.0.0.1:0' }, NO_LOG);
    onTestFinished(() => server.stop());
    return { ...server, json: async (route) => (await fetch(`http://${server.address}${route}`)).json() };
  }

  it('says that its data is stored, and follows a monitor that writes it', async () => {
    const db = await stored([warm(10)]);
    const server = await serving(db);
    expect((await server.json('/healthz')).reason).toContain(`stored data, from ${at(0)} to ${at(10)}`);
    const station = await running(db, warm(15, 10));
    // The monitor commits for a reader of its own.
    await fetch(`http://${station.address}/api/events`);
    expect((await server.json('/api/report')).services['gps-l1'].samples).toBeGreaterThan(20);
    for (const source of [station, server]) {
      const answer = await download(source, 'raw', 5, 15);
      expect(answer.headers.get('sismon-covered')).toBe(`${at(5)}/${at(15)}`);
      expect(timesIn(new Uint8Array(await answer.arrayBuffer()))).toHaveLength(10);
    }
    const refusals = [
      ['rinex-obs', -9_000, -8_000],
      ['raw', 100, 200],
      ['raw', 0, 4_000],
      ['zip', 0, 5],
    ];
    const answers = await Promise.all(refusals.map((request) => download(server, ...request)));
    expect(answers.map(({ status }) => status)).toEqual([404, 404, 400, 400]);
    expect((await answers[0].json()).error).toMatch(/holds nothing from .* earlier ones were deleted/);
  });

  it("takes a replay's downloads from its files", async () => {
    const capture = join(scratch(), 'a.ubx');
    writeFileSync(capture, warm(10));
    const texts = [];
    async function useResults(_, queries, settings, recording) {
      const server = await serveStored(queries, { ...settings, listen }, NO_LOG, recording);
      for (const format of ['rinex-obs', 'rinex-nav'])
        texts.push(await (await download(server, format, 4, 7)).text());
      await server.stop();
    }
    await replayFiles(capture, { site: SITE_M, services }, () => ({
      epochs: null,
      writeReport() {},
      useResults,
    }));
    expect(texts[0].match(/^> /gm)).toHaveLength(3);
    expect(texts[1].match(/^G\d\d /gm).length).toBeGreaterThan(4);
  });

  describeWith(['shared'], 'on what a release stored', () => {
    it('reads the old format without changing it, and goes on when a monitor upgrades it', async () => {
      const { database, report } = unpack(releases()[0]).stations.find(({ archive }) => archive);
      const before = readFileSync(database);
      const server = await serving(database);
      expect((await server.json('/api/report')).from).toBe(report.from);
      expect((await exported(database, 'raw')).missing).toEqual([]);
      expect(readFileSync(database).equals(before)).toBe(true);
      await (await running(database, warm(5), { operator: 'Survey office' })).stop();
      expect((await server.json(`/api/report?from=${at(0)}&to=${at(5)}`)).provenance.operator).toEqual([
        'Survey office',
      ]);
    });
  });
});
