import { createRequire } from 'node:module';
import { resolve } from 'node:path';

/** What to do if this error says that SQLite's compiled part is missing or does not fit, or else null. */
export function sqliteBuildAdvice(error: unknown): string | null {
  if (!(error instanceof Error) || !error.message.includes('better_sqlite3.node')) return null;
  const cause =
    (error as NodeJS.ErrnoException).code === 'ERR_DLOPEN_FAILED'
      ? `SQLite was built for another Node or computer, and Node ${process.versions.node} cannot load it`
      : 'SQLite is not built for this Node, or npm blocked its install script';
  // From the folder above node_modules npm reads sismon's own package.json, which allows the script.
  const folder = resolve(createRequire(import.meta.url).resolve('better-sqlite3/package.json'), '../../..');
  return `${cause}. Run "npm rebuild better-sqlite3" in ${folder}, as that folder's owner.`;
}
