// A PRN passes from one vehicle to the next, and the outage file dates a new vehicle's first entry from its launch.
import type { Assignment } from '../../formats/notices/notice.ts';
import { DAY_S, type GpsTime } from '../../gnss/time.ts';
import type { Span } from '../seconds.ts';
import { LONGEST_OPEN_S, type Outage } from './outages.ts';

/** No vehicle in the outage file was first usable within a week of its launch. */
const SHORTEST_COMMISSIONING_S = 7 * DAY_S;

/** A vehicle in service has maintenance about once a year, so in the file's first year a first entry means nothing. */
const SETTLING_S = 365 * DAY_S;

const startOf = ({ start, end }: Outage): GpsTime => start ?? end ?? (0 as GpsTime);

/** The outage file calls commissioning "unusable", like a failure. It shows as a vehicle's long first entry. */
function markCommissioning(outages: readonly Outage[], recordStart: GpsTime): void {
  const known = new Set<string | null>();
  for (const outage of outages) {
    const { vehicle, start, end, notice } = outage;
    const isLong = start !== null && end !== null && end - start > SHORTEST_COMMISSIONING_S;
    const isEntry = notice.issued === null && outage.kind === 'unplanned';
    if (!known.has(vehicle) && isEntry && isLong && end > recordStart + SETTLING_S)
      outage.kind = 'not-in-service';
    known.add(vehicle);
  }
}

/**
 * Keeps each outage of one PRN to the time when its vehicle had that PRN: by the IGS table where there is one,
 * and otherwise after the last that the notices tell of the vehicle before. `record` is the outage file's.
 */
export function keepToVehicles(
  outages: readonly Outage[],
  assignments: readonly Assignment[],
  record: Span | null,
): void {
  const real = outages.filter(({ state }) => state !== 'cancelled');
  if (record) markCommissioning(real, record.start);
  const told = real.map((outage) => ({ vehicle: outage.vehicle, start: startOf(outage), end: outage.end }));
  for (const outage of real) {
    const { vehicle, start, end } = outage;
    if (vehicle === null || start === null || end === null || end - start <= SHORTEST_COMMISSIONING_S)
      continue;
    const others = told.filter(
      (other) =>
        other.vehicle !== null && other.vehicle !== vehicle && other.start > start && other.start < end,
    );
    const own = assignments.findLast((one) => one.vehicle === vehicle && one.start < end);
    const from = own?.start ?? Math.max(...others.map((other) => other.end ?? other.start));
    // The table dates a change of PRN to the day.
    if (from > start + DAY_S) outage.start = Math.min(from, end) as GpsTime;
  }
  for (const outage of real) {
    if (outage.end !== null || outage.vehicle === null) continue;
    const start = startOf(outage);
    const successors = [
      ...real.map((other) => ({ vehicle: other.vehicle, start: startOf(other) })),
      ...assignments,
    ].filter((other) => other.vehicle !== null && other.vehicle !== outage.vehicle && other.start >= start);
    const end = successors.reduce((first, other) => Math.min(first, other.start), Infinity);
    const isListed =
      outage.notices.at(-1)?.role === 'decommission' && assignments.some((one) => one.start === end);
    const openAt = outage.notice.issued === null && record ? record.end : start;
    // Or else the notice that closed it may just be missing.
    if (!isListed && end > openAt + LONGEST_OPEN_S) continue;
    // Never usable again, it was retired, and that is no outage of a satellite in service.
    Object.assign(outage, { state: 'ended', end, kind: 'not-in-service' });
  }
}
