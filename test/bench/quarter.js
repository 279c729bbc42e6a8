// A virtual quarter to try reports on. After a build: node test/bench/quarter.js quarter.db
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import Sqlite from 'better-sqlite3';
import { SITE } from './live.js';
import { sismon } from './measure.js';

export const QUARTER = '2025-Q1';

/** The first and last day without data. */
export const DEAD_WEEK = ['2025-02-10', '2025-02-16'];

/** Each starts ten minutes after noon, on a satellite that is high at that time. */
export const FAULTS = {
  '2025-01-14': 'kind = "range-step"\nsatellite = "G09"\nmetres = 200',
  '2025-01-15': 'kind = "health"\nsatellite = "E23"\nflag = "out-of-service"',
  '2025-03-12': 'kind = "jamming"\ndb = 35',
};

const FIRST_DAY = '2025-01-01';

/** Counts and sums of an hour, 24 times over. In a distribution a negative entry is a run of empty bins. */
function wholeDay(key, value) {
  if (key === 'sums') return Object.fromEntries(Object.entries(value).map(([name, sum]) => [name, 24 * sum]));
  return Array.isArray(value) ? value.map((entry) => (entry > 0 ? 24 * entry : entry)) : value;
}

/**
 * Four constellations at 1 Hz, with three faults and a dead week, kept as daily summaries as after pruning.
 * One hour of each fault's day is simulated, and one sound hour for all the other days. Each stands for 24,
 * so a fault counts 24 times in its day's figures. The events are as they were.
 */
export function virtualQuarter(path) {
  if (existsSync(path)) throw new Error(`${path} exists already.`);
  const [scenario, capture] = [`${path}.toml`, `${path}.ubx`];
  for (const [day, fault] of [[FIRST_DAY], ...Object.entries(FAULTS)]) {
    const faults = fault ? `[[fault]]\n${fault}\nat = 600\nfor = 60` : '';
    writeFileSync(scenario, `start = "${day}T12:00:00Z"\nduration = "1 h"\n${faults}\n`);
    sismon('simulate', scenario, '--out', capture);
    sismon('replay', capture, '--site', SITE, '--station', 'virtual', '--db', path);
    for (const file of [scenario, capture]) rmSync(file);
  }
  const database = new Sqlite(path);
  const hours = new Map(database.prepare('SELECT day, summary FROM days').raw().all());
  const first = database.prepare('SELECT min(second) FROM days').pluck().get();
  database.exec('DELETE FROM samples; DELETE FROM days');
  const insert = database.prepare('INSERT INTO days VALUES (?, ?, ?, ?, 86400, 1, ?, ?)');
  for (let index = 0; index < 90; index++) {
    const day = new Date(Date.parse(FIRST_DAY) + index * 86_400_000).toISOString().slice(0, 10);
    if (day >= DEAD_WEEK[0] && day <= DEAD_WEEK[1]) continue;
    const summary = JSON.parse(hours.get(day) ?? hours.get(FIRST_DAY), wholeDay);
    const sums = Object.fromEntries(Object.entries(summary).map(([name, { clean }]) => [name, clean.sums]));
    const start = first + index * 86_400;
    insert.run(start, day, start, start + 86_400, JSON.stringify(sums), JSON.stringify(summary));
  }
  database.close();
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) virtualQuarter(process.argv[2] ?? 'quarter.db');
