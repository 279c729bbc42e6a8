import { SYSTEM_NAMES, systemOf } from '../../../gnss/satellite.ts';
import type { GpsTime } from '../../../gnss/time.ts';
import type { NavigationData } from '../../../navigation/data.ts';
import { vetArchive } from '../../../navigation/vetting/archive.ts';
import { describeFlaws, type Flaw, type FlawCounts } from '../../../navigation/vetting/flaws.ts';
import { isStale, STALE_S } from '../../../navigation/vetting/record.ts';
import type { Warn } from '../../content.ts';
import { ephemerisIn, type NavigationRecord, withEphemeris } from './record.ts';

interface Contents {
  readonly header: readonly NavigationData[];
  /** In order of broadcast. */
  readonly records: readonly NavigationRecord[];
}

/** What may be used of a file whose data begins at `start`. A bad record takes its health flags with it. */
export function vetFile(
  { header, records }: Contents,
  start: GpsTime,
  warn: Warn,
): Contents & { readonly misfiled: readonly NavigationRecord[] } {
  const misfiled: NavigationRecord[] = [];
  const counts: FlawCounts = {};
  const leaveOut = (flaw: Flaw): [] => {
    counts[flaw] = (counts[flaw] ?? 0) + 1;
    return [];
  };
  const opening = openingOf(records, start);
  const fresh = records.flatMap((record) =>
    isStale(record.data, record.broadcastAt, opening) ? leaveOut('stale') : record,
  );
  const verdicts = vetArchive(fresh.flatMap((record) => ephemerisIn(record) ?? []));
  const converted = new Set<string>();
  const vetted = {
    misfiled,
    header: header.flatMap((data) => (isStale([data], opening, opening) ? leaveOut('stale') : data)),
    records: fresh.flatMap((record) => {
      const set = ephemerisIn(record);
      const verdict = set && verdicts.get(set);
      if (!verdict) return record;
      if (verdict === 'misfiled') misfiled.push(record);
      if (typeof verdict === 'string') return leaveOut(verdict);
      converted.add(SYSTEM_NAMES[systemOf(verdict.satellite)]);
      return withEphemeris(record, verdict);
    }),
  };
  if (converted.size > 0)
    warn(`gives the angles of ${[...converted].join(' and ')} in semicircles; they are converted to radians`);
  const note = describeFlaws(counts);
  if (note) warn(note);
  return vetted;
}

/** A file of many weeks opens well before `start`. Only a gap of weeks sets stored records apart. */
function openingOf(records: readonly NavigationRecord[], start: GpsTime): GpsTime {
  let opening = start;
  for (const { broadcastAt } of records.toReversed())
    if (broadcastAt < opening && opening - broadcastAt <= STALE_S) opening = broadcastAt;
  return opening;
}
