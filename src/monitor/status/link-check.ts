import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import { describeFlaws } from '../../navigation/vetting/flaws.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import { flawsIn, isLeftOut } from '../../protocols/left-out.ts';
import type { InputCounts } from '../epoch.ts';

/** A link is damaged when it breaks so many frames in a short time, and so much of the stream with them. */
const DAMAGE = { breaks: 12, withinS: 2 * MINUTE_S, share: 0.01 } as const;

/** Counts what could not be used, and tells a damaged link from the odd lost frame. */
export class LinkCheck {
  readonly counts: InputCounts = { discardedBytes: 0, corrupt: {}, unsupported: {} };
  readonly #lostAtEpochs = [0, 0];
  readonly #breaks: { lostBytes: number; soundBytes: number; at: GpsTime | null }[] = [];

  add(event: ReceiverEvent, now: GpsTime | null): void {
    if (event.type === 'skipped') {
      const counts = this.counts[event.reason];
      counts[event.kind] = (counts[event.kind] ?? 0) + 1;
    } else if (event.type === 'discarded') {
      this.counts.discardedBytes += event.bytes;
      const last = this.#breaks.at(-1);
      if (event.afterBytes === 0 && last) last.lostBytes += event.bytes;
      else this.#breaks.push({ lostBytes: event.bytes, soundBytes: event.afterBytes, at: now });
      if (this.#breaks.length > DAMAGE.breaks) this.#breaks.shift();
    }
  }

  /** To be asked once for each epoch. One that lost its end is closed only by the next. */
  brokeLately(): boolean {
    this.#lostAtEpochs.push(this.counts.discardedBytes);
    return this.#lostAtEpochs.shift() !== this.counts.discardedBytes;
  }

  isDamaged(now: GpsTime | null): boolean {
    if (this.#breaks.length < DAMAGE.breaks || (now ?? 0) - (this.#breaks[0]?.at ?? 0) > DAMAGE.withinS)
      return false;
    const total = (key: 'lostBytes' | 'soundBytes'): number =>
      this.#breaks.reduce((sum, one) => sum + one[key], 0);
    return total('lostBytes') > DAMAGE.share * total('soundBytes');
  }
}

export const DAMAGED_LINK =
  'The link is damaged: many bytes belong to no valid frame. Is another program, such as gpsd, reading the port? Or is the cable bad, the speed too low for the output, or an unknown protocol mixed in?';

/** The navigation pages that were passed over, and whatever was damaged. Null if there was none. */
export function describeCounts({ discardedBytes, corrupt, unsupported }: InputCounts): string | null {
  const listed = (counts: Record<string, number>, isShown: (kind: string) => boolean): string =>
    Object.entries(counts)
      .flatMap(([kind, count]) => (isShown(kind) ? `${count} ${kind}` : []))
      .join(', ');
  const parts = [
    ['Not decoded:', listed(unsupported, (kind) => !/^(ubx|nmea|rtcm3|sbf)/.test(kind))],
    ['Failed their checks:', listed(corrupt, (kind) => !isLeftOut(kind))],
    ['Some', describeFlaws(flawsIn(corrupt))],
    ['In no valid frame:', discardedBytes > 0 ? `${discardedBytes} bytes` : ''],
  ];
  return parts.flatMap(([label, list]) => (list ? `${label} ${list}.` : [])).join(' ') || null;
}
