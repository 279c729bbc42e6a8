import { setImmediate } from 'node:timers/promises';
import type { Span } from '../figures/seconds.ts';
import { READING_EVERY_S, type Reading } from '../figures/traces.ts';
import { prnOf, SATELLITES, SYSTEMS, type System, systemOf } from '../gnss/satellite.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { TrackedEpoch } from '../monitor/epoch.ts';
import type { Queries } from './queries.ts';

// The `readings` table: evidence that enters no figure. docs/integrate/database.md has the layout.

const RECORD_BYTES = 5;
const STEPS_PER_M = 100;
const PAGE_ROWS = 500;

export type ReadingRow = [
  second: GpsTime,
  gainMilli: number | null,
  jammingMilli: number | null,
  carriers: Uint8Array,
];

const milli = (share: number | null | undefined): number | null =>
  share === null || share === undefined ? null : Math.round(1000 * share);

/** Of each system's first service. Between the regular rows only slips are kept, so that no arc hides one. */
export function readingOf({ second, durationS, services, radio }: TrackedEpoch): ReadingRow | null {
  const isDue = second % READING_EVERY_S < durationS;
  const tracks = SYSTEMS.flatMap(
    (system) =>
      services
        .find(({ service }) => service.system === system)
        ?.tracks.filter(({ carrierM, slipped }) => carrierM !== null && (isDue || slipped)) ?? [],
  );
  const told = isDue ? radio : null;
  if (tracks.length === 0 && !told) return null;
  const bytes = Buffer.allocUnsafe(tracks.length * RECORD_BYTES);
  let at = 0;
  for (const { satellite, pseudorangeM, carrierM, slipped } of tracks) {
    const steps = Math.round((pseudorangeM - (carrierM ?? 0)) * STEPS_PER_M);
    at = bytes.writeUInt8((SYSTEMS.indexOf(systemOf(satellite)) << 6) | prnOf(satellite), at);
    at = bytes.writeInt32LE((steps << 1) | Number(slipped), at);
  }
  return [second, milli(told?.gain), milli(told?.jammingLevel), bytes];
}

export function saveReading(queries: Queries, row: ReadingRow): void {
  queries.run('INSERT OR IGNORE INTO readings VALUES (?, ?, ?, ?)', ...row);
}

function carriersIn(bytes: Buffer, system: System | null): Reading['carriers'] {
  const carriers: Reading['carriers'][number][] = [];
  for (let at = 0; system && at + RECORD_BYTES <= bytes.length; at += RECORD_BYTES) {
    const name = bytes.readUInt8(at);
    const satellite = SYSTEMS[name >> 6] === system && SATELLITES[system][(name & 0x3f) - 1];
    if (!satellite) continue;
    const word = bytes.readInt32LE(at + 1);
    carriers.push({ satellite, differenceM: (word >> 1) / STEPS_PER_M, slipped: (word & 1) === 1 });
  }
  return carriers;
}

/** With the carriers of one system. Other work gets its turn between pages. */
export async function* readingPages(
  queries: Queries,
  span: Span,
  system: System | null,
): AsyncIterable<Reading[]> {
  for (let from: number = span.start; ; ) {
    const rows = queries.arrays<ReadingRow>(
      `SELECT * FROM readings WHERE second >= ? AND second < ? ORDER BY second LIMIT ${PAGE_ROWS}`,
      ...[from, span.end],
    );
    const last = rows.at(-1);
    if (!last) return;
    yield rows.map(([second, gain, jamming, bytes]) => ({
      second,
      gain: gain === null ? null : gain / 1000,
      jammingLevel: jamming === null ? null : jamming / 1000,
      carriers: carriersIn(bytes as Buffer, system),
    }));
    from = last[0] + 1;
    await setImmediate();
  }
}
