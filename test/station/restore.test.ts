import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { readReport } from '../../src/station/read-report.ts';
import { replayFiles } from '../../src/station/replay.ts';
import { backUp } from '../../src/store/backup.ts';
import { openForReading } from '../../src/store/database.ts';
import { START, simulate } from '../protocols/fixtures.ts';
import { SISMON } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';

/** The page's commands, on files in this folder and without another user or systemd. */
function commandsIn(folder) {
  const blocks = [...readFileSync('docs/station/backup.md', 'utf8').matchAll(/```sh\n(.*?)```/gs)];
  return blocks.map(([, commands]) =>
    commands
      .replace(/\/(var\/lib\/sismon\/ublox|etc\/sismon|mnt\/usb)/g, folder)
      .replace('-o sismon -g sismon', '')
      .replace('sudo -u sismon sismon', `"${process.execPath}" "${SISMON}"`)
      .replaceAll('systemctl', ':'),
  );
}

it("restores as the manual says, against the station's own survey, and twice without loss", async () => {
  const folder = scratch();
  const [db, capture, raw] = ['sismon.db', 'early.ubx', 'sismon.db-raw'].map((name) => join(folder, name));
  writeFileSync(capture, simulate(40, { warmStart: true }));
  await replayFiles(capture, { db });
  await backUp(db, join(folder, 'ublox-2026-03-01.db'), () => {});
  writeFileSync(join(folder, 'ublox.toml'), '');
  mkdirSync(raw);
  const later = simulate(10, { warmStart: true, start: START + 40 });
  writeFileSync(join(raw, '0000002-2025-01-15T12Z.raw.gz'), gzipSync(later));

  const [putBack, fill] = commandsIn(folder);
  execFileSync('sh', ['-ec', putBack + putBack + fill], { stdio: 'pipe' });
  const { services, events } = await readReport({ db });
  expect(services['gps-l1'].seconds).toMatchObject({ good: 50, missed: 0 });
  const { database, close } = openForReading(db);
  onTestFinished(close);
  expect(database.prepare('SELECT fixes FROM sites').pluck().all()).toEqual([
    expect.toSatisfy((n) => n > 40),
  ]);
  expect(events).toEqual([]);
  const kept = readdirSync(folder, { recursive: true }).filter((name) => /^old.*\/sismon\.db$/.test(name));
  expect(kept).toHaveLength(2);
});
