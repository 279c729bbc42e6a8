import type { Satellite } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { ReceiverDecoder } from '../../protocols/decoder.ts';
import { Demultiplexer } from '../../protocols/demultiplexer.ts';
import type { Fix } from '../../protocols/events.ts';
import { ubxId, ubxPayload } from '../../protocols/ubx/frame.ts';
import { navSat, readUsedSatellites } from '../../protocols/ubx/nav-sat.ts';
import { needMetBy } from '../../sources/setup/needed-messages.ts';

/** What a receiver says of its own solution. */
export type OwnReport =
  | Fix
  | { readonly type: 'used'; readonly time: GpsTime; readonly used: readonly Satellite[] }
  /** A message that carries fixes has come. After a cold start it has no date, and gives no `Fix`. */
  | { readonly type: 'heard' };

/** A held position was typed in, not found. */
export const isSolved = (fix: Fix): boolean => fix.ecefM !== null && !fix.isHeld;

/**
 * Reads them apart from the monitor, which keeps one fix a second, holds epochs back after a gap, and has no
 * use for the receiver's choice of satellites once it has measurements.
 */
export class OwnReports {
  readonly #frames = new Demultiplexer();
  readonly #decoder: ReceiverDecoder;
  #now: GpsTime | undefined;

  constructor(near: GpsTime | undefined) {
    this.#decoder = new ReceiverDecoder({ near });
  }

  push(chunk: Uint8Array): OwnReport[] {
    const reports: OwnReport[] = [];
    for (const frame of this.#frames.push(chunk)) {
      if (frame.protocol === 'discarded') continue;
      const isFix = needMetBy(frame) === 'fix';
      if (isFix) reports.push({ type: 'heard' });
      if (isFix || frame.protocol === 'nmea') reports.push(...this.#decode(frame.bytes));
      else if (frame.protocol === 'ubx' && ubxId(frame.bytes) === navSat.id && this.#now !== undefined) {
        const list = readUsedSatellites(ubxPayload(frame.bytes), this.#now);
        if (list) reports.push({ type: 'used', ...list });
      }
    }
    return reports;
  }

  /** An NMEA cycle gives its sky, and then its fix. */
  #decode(frame: Uint8Array): OwnReport[] {
    return this.#decoder.push(frame).flatMap((event, index, events): OwnReport[] => {
      if (event.type !== 'fix') return [];
      this.#now = event.time;
      const sky = events[index - 1];
      if (sky?.type !== 'sky') return [event];
      const used = sky.satellites.flatMap((listed) => (listed.used ? listed.satellite : []));
      return [event, { type: 'used', time: event.time, used }];
    });
  }
}
