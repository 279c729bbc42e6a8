// History and today's report from a live station with 30 days at 1 Hz. One virtual hour is cloned, by SQL.
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { SITE, simulatedSeconds, withMonitor } from './live.js';
import { has, median, show, sismon } from './measure.js';

const DAYS = 30;
const HOUR_S = 3_600;
const DAY_S = 86_400;

/** The worst moment: the day is nearly full, and so are the five minutes that are not yet summed up. */
const NOW = '2025-01-15T23:59:00Z';
const NOW_MS = Date.parse(NOW);
const WARM_UP_S = 40;
const ROUNDS = 5;
const SPANS_S = {
  '10 min': 600,
  '2 h': 7_200,
  '6 h': 21_600,
  '24 h': DAY_S,
  '4 d': 4 * DAY_S,
  '7 d': 7 * DAY_S,
  '30 d': DAYS * DAY_S,
};

/** Copies a table's rows of one stretch of time to a later one. */
function clone(database, table, start, lengthS, byS) {
  const columns = database
    .pragma(`table_info(${table})`)
    .map(({ name }) =>
      /second$|^utc$/.test(name) ? `${name} + ${byS}` : name === 'day' ? `date(day, '${byS} seconds')` : name,
    );
  database
    .prepare(
      `INSERT OR REPLACE INTO ${table} SELECT ${columns} FROM ${table} WHERE second >= ? AND second < ?`,
    )
    .run(start, start + lengthS);
}

/** sismon itself sums up the first hour, and the day of its clones. With `MONTH_DAYS`, only so many of the last days have samples. */
export function makeMonth(folder) {
  const [capture, db] = [join(folder, 'month.ubx'), join(folder, 'month.db')];
  const firstMs = Math.floor(NOW_MS / 1000 / DAY_S - DAYS) * DAY_S * 1000;
  const replay = (startMs, seconds) => {
    const start = new Date(startMs).toISOString();
    sismon('simulate', '--start', start, '--duration', String(seconds), '--out', capture);
    sismon('replay', capture, '--site', SITE, '--db', db);
  };
  const edit = (work) => {
    const database = new Sqlite(db);
    database.pragma('journal_mode = OFF');
    database.pragma('synchronous = OFF');
    work(
      database,
      database
        .prepare('SELECT min(second) FROM samples WHERE utc >= ?')
        .pluck()
        .get(firstMs / 1000),
    );
    database.close();
  };
  replay(firstMs - 60_000, HOUR_S + 120);
  edit((database, first) => {
    for (const table of ['samples', 'minutes', 'hours', 'tallies'])
      for (let hour = 1; hour < 24; hour++) clone(database, table, first, HOUR_S, hour * HOUR_S);
    database.exec('DELETE FROM days');
  });
  replay(firstMs, 60);
  edit((database, first) => {
    const sampledDays = Number(process.env.MONTH_DAYS ?? DAYS);
    for (let day = 1; day <= DAYS; day++) {
      const copy = (table, lengthS) => clone(database, table, first, lengthS, day * DAY_S);
      const isToday = day === DAYS;
      if (DAYS - day <= sampledDays) copy('samples', isToday ? DAY_S - 100 : DAY_S);
      for (const table of ['minutes', 'hours', 'tallies']) copy(table, isToday ? 23 * HOUR_S : DAY_S);
      if (!isToday) copy('days', DAY_S);
    }
  });
}

export default async function month(folder) {
  if (!has('socat')) return;
  const startMs = performance.now();
  makeMonth(folder);
  show('30 days at 1 Hz, made in', `${((performance.now() - startMs) / 1000).toFixed(0)} s`);
  const seconds = simulatedSeconds(folder, WARM_UP_S + 55, NOW_MS - WARM_UP_S * 1000);
  await withMonitor(folder, 'month', ['--baud', '115200'], async ({ receiver, address, client, cpuS }) => {
    const port = openSync(receiver, 'w');
    for (const { before, epoch } of seconds.splice(0, WARM_UP_S))
      writeFileSync(port, Buffer.concat([before, epoch]));
    await sleep(3_000);
    const [sentMs, delaysMs] = [[], []];
    const socket = await client(() => delaysMs.push(performance.now() - sentMs[delaysMs.length]));
    const beat = setInterval(() => {
      const { before, epoch } = seconds.shift() ?? {};
      if (!epoch) return;
      sentMs.push(performance.now());
      writeFileSync(port, Buffer.concat([before, epoch]));
    }, 500);
    const since = (spanS) => `from=${new Date(NOW_MS - spanS * 1000 + 57_000).toISOString()}`;
    const requests = [
      ...Object.entries(SPANS_S).map(([name, spanS]) => [`history of ${name}`, `history?${since(spanS)}`]),
      ['history of 4 d in 2,000 points', `history?points=2000&${since(4 * DAY_S)}`],
      ["today's report", `report?day=${NOW.slice(0, 10)}`],
    ];
    for (const [label, path] of requests) {
      const timesMs = [];
      const startCpuS = cpuS();
      for (let round = 0; round < ROUNDS; round++) {
        const askedMs = performance.now();
        const answer = await fetch(`http://${address}/api/${path}`);
        const body = await answer.text();
        if (!answer.ok) throw new Error(`${path}: ${body}`);
        timesMs.push(performance.now() - askedMs);
      }
      const figure = `${median(timesMs).toFixed(0)} ms, at worst ${Math.max(...timesMs).toFixed(0)}, processor ${((1000 * (cpuS() - startCpuS)) / ROUNDS).toFixed(0)}`;
      show(label, figure, 'under 300 ms', Math.max(...timesMs) < 300);
    }
    clearInterval(beat);
    await sleep(500);
    const worstMs = Math.max(...delaysMs);
    show(
      `delay of ${sentMs.length} epochs meanwhile`,
      `${median(delaysMs).toFixed(0)} ms, at worst ${worstMs.toFixed(0)} ms`,
      'none lost, none over 100 ms',
      delaysMs.length === sentMs.length && worstMs < 100,
    );
    socket.terminate();
    closeSync(port);
  });
}
