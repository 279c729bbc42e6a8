// Holds one finished day of the record against what the station was sent.
import { SECOND_CLASSES } from '../../../src/figures/seconds.ts';
import { formatGpsAsUtc } from '../../../src/gnss/leap-seconds.ts';
import { DAY_S } from '../../../src/gnss/time.ts';
import { SERVICES, SKY, STEP_S } from './storm.js';
import { getJson } from './visitors.js';

export const utcOf = (time) => formatGpsAsUtc(SKY.start + time);

/** Seconds by class. What no row covers is missed. */
function countRows(rows, start) {
  const counts = Object.fromEntries(SECOND_CLASSES.map((name) => [name, 0]));
  for (const row of rows)
    counts[row.class] += Math.max(
      0,
      Math.min(row.time + row.durationS, start + DAY_S) - Math.max(row.time, start),
    );
  counts.missed += DAY_S - Object.values(counts).reduce((sum, seconds) => sum + seconds);
  return counts;
}

/** `sent` says of each epoch's time whether it was calm, and `counters` are the live ones at midnight. */
export async function auditDay(host, { start, sent, counters }, faults) {
  await host.drain();
  const day = utcOf(start).slice(0, 10);
  const report = await getJson(host.address, `/api/report?day=${day}`);
  const rows = host.read(
    `SELECT second - ? AS time, service, duration_s AS durationS, class, local FROM samples
     WHERE second > ? AND second < ?`,
    ...[SKY.start, SKY.start + start - STEP_S, SKY.start + start + DAY_S],
  );
  const rowsAt = new Map();
  for (const row of rows) rowsAt.set(row.time, [...(rowsAt.get(row.time) ?? []), row]);
  for (const [time, { isCalm, isExcused }] of sent) {
    if (isExcused) continue;
    const good = rowsAt
      .get(time)
      ?.filter((row) => SERVICES.includes(row.service) && row.class === 'good' && !row.local);
    if (!good) faults.seconds.push(`${utcOf(time)} has no row`);
    else if (isCalm && good.length < SERVICES.length)
      faults.seconds.push(`${utcOf(time)} was calm, and is not good`);
  }
  for (const time of rowsAt.keys())
    if (time >= start && !sent.has(time)) faults.seconds.push(`${utcOf(time)} has a row, and no epoch`);

  for (const service of SERVICES) {
    const stored = countRows(
      rows.filter((row) => row.service === service),
      start,
    );
    const told = {
      report: report.services?.[service],
      ...(counters[service] && { live: counters[service] }),
    };
    for (const [source, counted] of Object.entries(told)) {
      // Live counters end with the last epoch, so their missed seconds may end early.
      const classes = SECOND_CLASSES.filter(
        (name) => name !== 'missed' || source === 'report' || sent.has(start + DAY_S - STEP_S),
      );
      faults.compared++;
      if (classes.some((name) => counted?.seconds[name] !== stored[name]))
        faults.counters.push(
          `${day} ${service}: ${source} ${JSON.stringify(counted?.seconds)}, rows ${JSON.stringify(stored)}`,
        );
    }
  }
}
