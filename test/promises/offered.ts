import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { filter, from, lastValueFrom, pipe } from 'rxjs';
import { expect } from 'vitest';
import { SISMON, sismon } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';
import { capturePath, NORWAY_SITE_M } from '../support/stations.ts';
import { startMonitor } from './source.ts';
import { columnsOf } from './tables.ts';

// What the build offers, spelt as in a release's names.txt. `promised` only says where to look.

const CAPTURE = capturePath('norway-static.ubx');

/** The path of a value and of all within it. Any satellite is `SAT`, and any item `[]`. */
function pathsOf(value, path, paths = new Set()) {
  if (value === undefined) return paths;
  paths.add(path);
  if (Array.isArray(value)) for (const item of value) pathsOf(item, `${path}[]`, paths);
  else if (typeof value === 'object' && value !== null) {
    for (const [key, item] of Object.entries(value)) {
      pathsOf(item, `${path}.${key.replace(/^[A-Z]\d\d$/, 'SAT')}`, paths);
    }
  }
  return paths;
}

const pathsOfMessages = (messages, prefix) =>
  messages.reduce((paths, message) => pathsOf(message, `${prefix} ${message.type}`, paths), new Set());

const distinct = (names, pattern) => [...new Set(names.flatMap((name) => name.match(pattern) ?? []))];

export function flags(promised) {
  return distinct(promised, /^\S+/).flatMap((command) => {
    const { stdout } = sismon(command, '--help');
    // An unknown command gets the program's own help.
    if (!stdout.startsWith(`Usage: sismon ${command} `)) return [];
    // A flag that is only mentioned in another's description does not count.
    return [...stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) => `${command} ${flag}`);
  });
}

export function decodedKeys() {
  const { status, stdout, stderr } = sismon('decode', CAPTURE);
  expect(status, stderr).toBe(0);
  const lines = stdout.trimEnd().split('\n');
  return pathsOfMessages(
    lines.map((line) => JSON.parse(line)),
    'decode',
  );
}

export async function libraryFields() {
  const library = await import(pathToFileURL(join(dirname(SISMON), 'index.js')).href);
  const { assess, signalStatus, rangeResiduals, positionError, serviceFlags, ReceiverDecoder } = library;
  const events = new ReceiverDecoder().push(readFileSync(CAPTURE));
  const station = { siteM: NORWAY_SITE_M };
  async function readThrough(operator) {
    const epochs = from(events).pipe(
      operator,
      filter(({ type }) => type === 'epoch'),
    );
    const { time, second, site, services } = await lastValueFrom(epochs);
    const [{ service, class: kind, bestFour, allInView, ranges, today }] = services;
    return { time, second, site, name: service.name, kind, bestFour, allInView, range: ranges[0], today };
  }
  const parts = [signalStatus, rangeResiduals, positionError, serviceFlags].map((part) => part(station));
  return pathsOf(
    { exports: library, whole: await readThrough(assess(station)), parts: await readThrough(pipe(...parts)) },
    'library',
  );
}

/** Routes, WebSocket keys, metrics and SQL columns, which one live run shows. */
export async function liveNames(promised) {
  const database = join(scratch(), 'station.db');
  const monitor = await startMonitor('--db', database, '--site', NORWAY_SITE_M.join(), '--station', 'north');
  await monitor.feed(readFileSync(CAPTURE));
  const names = pathsOfMessages(monitor.client.messages, 'ws');
  for (const route of distinct(promised, /^\/[^.[]+/)) {
    const answer = await fetch(monitor.url + route);
    // The source has hung up, so the station is rightly unwell.
    const isServed = answer.ok || (route === '/healthz' && answer.status === 503);
    if (isServed) pathsOf(await answer.json(), route, names);
  }
  const metrics = await (await fetch(`${monitor.url}/metrics`)).text();
  for (const [, metric] of metrics.matchAll(/^# TYPE (\w+)/gm)) names.add(metric);
  expect(await monitor.stop()).toBe(0);
  for (const { table, column } of columnsOf(database)) names.add(`sql ${table}.${column}`);
  return names;
}
