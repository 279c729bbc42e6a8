import { midnightOf, type Notice, type NoticeContents, timeOn } from '../../formats/notices/notice.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { System } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Span } from '../seconds.ts';
import { type Outage, outagesOf } from './outages.ts';
import { keepToVehicles } from './vehicles.ts';

/** A time from which no notice of a system is missing. */
export interface Cover extends Span {
  readonly system: System;
  /** The outage file also holds the outages that were told before its span. A run of notices does not. */
  readonly isCumulative: boolean;
}

/** What the given notices say, taken together. */
export interface NoticeBoard {
  /** How many notices there are of each system. */
  readonly counts: Partial<Record<System, number>>;
  readonly covers: readonly Cover[];
  readonly outages: readonly Outage[];
  /** For the report: what could not be read. */
  readonly notes: readonly string[];
}

/** Notices are numbered from 1 each year, so an unbroken run of numbers covers the time from its first to its last. */
function runsOf(notices: readonly Notice[]): Cover[] {
  const runs: { system: System; last: number; times: number[] }[] = [];
  for (const { system, number, issued } of notices) {
    let run = runs.at(-1);
    if (run?.system !== system || Number(number) > run.last + 1) {
      const newYear = number.endsWith('001') ? timeOn(midnightOf(Number(number.slice(0, 4)), 1), 0, 0) : null;
      run = { system, last: 0, times: newYear === null ? [] : [newYear] };
      runs.push(run);
    }
    run.last = Number(number);
    if (issued !== null) run.times.push(issued);
  }
  return runs.flatMap(({ system, times }) => {
    const [start, end] = [times[0], times.at(-1)] as (GpsTime | undefined)[];
    return start !== undefined && end !== undefined && end > start
      ? [{ system, start, end, isCumulative: false }]
      : [];
  });
}

/** The outage file has at most 130 of one PRN in twenty years. Chaining takes time with the square of this. */
const MOST_OF_ONE = 3_000;

const inOrder = (notices: Iterable<Notice>): Notice[] =>
  [...notices].sort((a, b) => a.system.localeCompare(b.system) || Number(a.number) - Number(b.number));

export function boardOf(contents: readonly NoticeContents[], notes: readonly string[] = []): NoticeBoard {
  const files = contents.flatMap(({ outageFiles }) => outageFiles).sort((a, b) => a.asOf - b.asOf);
  const whole = files.findLast(({ isWhole }) => isWhole);
  // Each outage file replaces the one before: a forecast that it has dropped was cancelled.
  const entries = files.slice(whole ? files.indexOf(whole) : 0).flatMap(({ notices }) => notices);
  const texts = inOrder(contents.flatMap(({ notices }) => notices));
  // A notice's own text says more than its entry.
  const unique = new Map(
    [...entries, ...texts].map((one) => [`${one.system}${one.number}${one.satellite}`, one]),
  );
  const bySatellite = new Map<string, Notice[]>();
  const numbers = new Map<System, Set<string>>();
  for (const notice of inOrder(unique.values())) {
    if (notice.role !== 'general')
      entryOf(bySatellite, notice.satellite ?? notice.system, () => []).push(notice);
    entryOf(numbers, notice.system, () => new Set()).add(notice.number);
  }
  const ends = whole?.notices.flatMap(({ end }) => end ?? []).sort((a, b) => a - b) ?? [];
  const record = whole && ends[0] && ends[0] < whole.asOf ? { start: ends[0], end: whole.asOf } : null;
  const assignments = contents.flatMap((one) => one.assignments);
  const outages = [...bySatellite].flatMap(([name, notices]) => {
    const own = outagesOf(notices.slice(-MOST_OF_ONE));
    keepToVehicles(
      own,
      assignments.filter(({ satellite }) => satellite === name),
      record,
    );
    return own;
  });
  const covers = runsOf(texts);
  if (record) covers.push({ system: 'G', ...record, isCumulative: true });
  const counts = Object.fromEntries([...numbers].map(([system, all]) => [system, all.size]));
  const crowded = [...bySatellite].flatMap(([name, { length }]) =>
    length > MOST_OF_ONE ? `Only the last ${MOST_OF_ONE} notices of ${name} are used.` : [],
  );
  return { counts, covers, outages, notes: [...notes, ...crowded] };
}
