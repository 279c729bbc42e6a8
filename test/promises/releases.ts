import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { shared } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

/** The released commits. There must be one, or the promises would hold of nothing. */
export function releases() {
  const folders = readdirSync(shared('released'), { withFileTypes: true }).filter((entry) => !entry.isFile());
  if (folders.length === 0) throw new Error('../shared/released holds no release');
  return folders.map(({ name }) => name);
}

export const namesOf = (release) =>
  readFileSync(shared(`released/${release}/names.txt`), 'utf8')
    .trimEnd()
    .split('\n');

/** Unpacks what a release stored, for the current test alone. A file that no test would open is an error. */
export function unpack(release) {
  const folder = scratch();
  execFileSync('tar', ['-xJf', shared(`released/${release}/stored.tar.xz`), '-C', folder]);
  const files = readdirSync(folder);
  const names = files.flatMap((file) => file.match(/^(.+)\.json$/)?.[1] ?? []);
  const known = [...names, 'hub'].flatMap((name) =>
    ['.db', '.db-wal', '.db-shm', '.db-raw', '.json'].map((ending) => name + ending),
  );
  const unknown = files.filter((file) => !known.includes(file));
  if (unknown.length > 0) throw new Error(`${release} stored what no test opens: ${unknown.join(', ')}`);
  if (names.length === 0) throw new Error(`${release} stored no station's report`);
  return {
    hub: join(folder, 'hub.db'),
    stations: names.map((name) => ({
      name,
      database: join(folder, `${name}.db`),
      archive: files.includes(`${name}.db-raw`) ? join(folder, `${name}.db-raw`) : null,
      report: JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8')),
    })),
  };
}
