import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { sismon, sismonJson, until } from '../support/cli.ts';
import { eventually, startNetwork } from '../support/hub.ts';
import { describeWith } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';
import { lostContents, lostValues } from './losses.ts';
import { releases, unpack } from './releases.ts';
import { startMonitor } from './source.ts';
import { contentsOf, schemaOf, select } from './tables.ts';
import { messagesOf, publish, SAMPLE_COLUMNS } from './uplink-1.ts';

// What was stored with a release opens whole in this build, and takes more data.

const MORE_S = 60;

/** A hub ages its days by the clock, and a release's only get older. */
const KEEP = ['--keep-days', '36500'];

/** The only stored values that a writer may rewrite: they say where it had got to, not what was measured. */
const MAY_CHANGE = {
  // An event that was open when its station stopped is closed at the next start.
  'events.end_second': (row) => row.end_second === null,
  'properties.value': (row) => ['uplink', 'progress'].includes(row.name),
  'sqlite_sequence.seq': () => true,
  'hub_series.state': () => true,
};

const lostFrom = (old, database) => lostContents(old, contentsOf(database), MAY_CHANGE);

const siteOf = (report) => `--site=${report.site.ecef}`;

const filesIn = (folder) =>
  readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));

/** A minute of a virtual receiver at a report's site, two days after it. */
function minuteAfter(report) {
  const day = new Date(Date.parse(report.to) + 2 * 86_400_000).toISOString().slice(0, 10);
  const path = join(scratch(), 'more.ubx');
  const span = ['--start', `${day}T12:00:00Z`, '--duration', String(MORE_S)];
  const { status, stderr } = sismon('simulate', siteOf(report), ...span, '--out', path);
  expect(status, stderr).toBe(0);
  return { day, bytes: readFileSync(path) };
}

/** The hub gives a station's figures for the last day of its report. */
async function expectFigures(hub, name, report) {
  const { day, services } = report.days.at(-1);
  const [station] = await hub.get(`stations?name=${name}&day=${day}`);
  expect(lostValues(services, station?.services, name)).toEqual([]);
  expect(station.site).toMatchObject(report.site);
}

describeWith(['shared', 'tar', 'xz'], 'what a station stored', () => {
  describe.each(releases())('with %s', (release) => {
    it('gives its reports again', () => {
      for (const { name, database, report } of unpack(release).stations) {
        expect(lostValues(report, sismonJson('report', '--db', database), name)).toEqual([]);
      }
    });

    it('keeps every row and raw byte, and takes more', async () => {
      for (const { name, database, archive, report } of unpack(release).stations) {
        const old = contentsOf(database);
        const raw = (archive ? filesIn(archive) : []).map((path) => [path, readFileSync(path)]);
        const more = minuteAfter(report);
        const monitor = await startMonitor('--db', database, siteOf(report), '--date', more.day);
        await monitor.feed(more.bytes);
        expect(await monitor.stop()).toBe(0);

        expect(lostFrom(old, database), name).toEqual([]);
        const before = sismonJson('report', '--db', database, '--from', report.from, '--to', report.to);
        expect(lostValues(report.services, before.services, name)).toEqual([]);
        const after = sismonJson('report', '--db', database, '--day', more.day);
        expect(after.services['gps-l1'].samples, name).toBe(MORE_S);

        for (const [path, bytes] of raw) expect(readFileSync(path).equals(bytes), path).toBe(true);
        const added = filesIn(`${database}-raw`).slice(raw.length);
        expect(Buffer.concat(added.map((path) => gunzipSync(readFileSync(path)))).equals(more.bytes)).toBe(
          true,
        );
      }
    });

    // The figures are left out, because a later release may well get more from the same bytes.
    it('replays its raw archive to the same seconds and satellites', () => {
      const archived = unpack(release).stations.filter(({ archive }) => archive);
      expect(archived).not.toEqual([]);
      for (const { archive, report } of archived) {
        const replayed = sismonJson('replay', ...filesIn(archive), siteOf(report));
        expect(replayed).toMatchObject({ from: report.from, to: report.to });
        for (const [service, { samples, satellites }] of Object.entries(report.services)) {
          expect(replayed.services[service]?.samples, service).toBe(samples);
          const heard = Object.keys(replayed.services[service].satellites);
          expect(heard, service).toEqual(expect.arrayContaining(Object.keys(satellites)));
        }
      }
    });

    // An edit to a released migration reaches only new databases, and so sets the two apart.
    it('is migrated to the schema of a new database', async () => {
      const schemas = await Promise.all(
        [join(scratch(), 'new.db'), ...unpack(release).stations.map(({ database }) => database)].map(
          async (database) => {
            await (await startMonitor('--db', database)).stop();
            return schemaOf(database);
          },
        ),
      );
      for (const migrated of schemas.slice(1)) expect(schemas[0]).toEqual(migrated);
    });
  });
});

describeWith(['shared', 'tar', 'xz', 'nats-server'], 'a hub', () => {
  describe.each(releases())('after %s', (release) => {
    it('keeps every row that it stored, and takes more from the same station', async () => {
      const [stored, network] = [unpack(release), await startNetwork()];
      const old = contentsOf(stored.hub);
      const [{ name }] = old.hub_stations.rows;
      const { database, report } = stored.stations.find(({ report }) => report.station === name);
      const hub = await network.hub('hub', '--db', stored.hub, ...KEEP);
      await expectFigures(hub, name, report);
      // Before the station comes, because it sends everything again to a new broker.
      expect(lostFrom(old, stored.hub)).toEqual([]);

      const more = minuteAfter(report);
      const uplink = ['--station', name, '--nats', network.nats.url];
      const monitor = await startMonitor('--db', database, siteOf(report), ...uplink);
      await monitor.feed(more.bytes);
      await eventually(async () => {
        const [station] = await hub.get(`stations?name=${name}&day=${more.day}`);
        expect(station.services['gps-l1']?.samples).toBe(MORE_S);
      });
      await monitor.stop();
      expect(await hub.stop()).toBe(0);
      const { hub_samples, hub_statuses } = old;
      expect(lostFrom({ hub_samples, hub_statuses }, stored.hub)).toEqual([]);

      await (await network.hub('new')).stop();
      expect(schemaOf(network.path('new.db')), 'a new database and a migrated one').toEqual(
        schemaOf(stored.hub),
      );
    });

    it('takes all that a station of uplink format 1 sends', async () => {
      const [{ stations }, network] = [unpack(release), await startNetwork()];
      const hub = await network.hub();
      await eventually(async () => expect((await hub.get('hub')).connected).toBe(true));
      const messages = stations.flatMap(({ database, name }) => messagesOf(database, name));
      expect(new Set(messages.map(({ kind }) => kind))).toEqual(
        new Set(['station', 'statuses', 'events', 'epochs', 'day']),
      );
      await publish(network.nats.url, messages);
      await until(async () => {
        const { taken, lastSetAside } = await hub.get('hub');
        return taken >= messages.length || lastSetAside.length > 0;
      });
      expect(await hub.get('hub')).toMatchObject({ taken: messages.length, lastSetAside: [] });

      for (const { name, report } of stations) {
        await expectFigures(hub, name, report);
        const events = await hub.get(`events?from=${report.from}&to=${report.to}`);
        expect(lostValues(report.events, events, `${name}.events`)).toEqual([]);
      }
      expect(await hub.stop()).toBe(0);
      for (const { name, database } of stations) {
        const sent = select(database, 'SELECT * FROM samples');
        const sql = 'SELECT * FROM hub_samples WHERE series IN (SELECT id FROM hub_series WHERE station = ?)';
        const table = (rows) => ({ samples: { columns: SAMPLE_COLUMNS, rows } });
        expect(lostContents(table(sent), table(select(network.path('hub.db'), sql, name))), name).toEqual([]);
      }
    });
  });
});
