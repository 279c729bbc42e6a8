import { validUntil } from '../../gnss/orbits/validity.ts';
import { isSameValue } from '../../gnss/records.ts';
import { DAY_S, type GpsTime } from '../../gnss/time.ts';
import { isRelayable, type ReceiverEvent, type Relayable } from '../events.ts';
import { subjectOf } from './reader.ts';

/** Three days of global navigation files, each set with its flags. Beyond that the first to come go. */
const MOST_WAITING = 200_000;

interface Piece {
  readonly at: GpsTime;
  readonly data: Relayable;
}

/** Flags of over a day ago say nothing of today. Coefficients have no better substitute. */
function isUsable({ at, data }: Piece, now: GpsTime): boolean {
  if (data.type === 'ephemeris') return now <= validUntil(data.ephemeris);
  return data.type === 'ionosphere' || now - at <= DAY_S;
}

/** Keeps a second source's navigation data until the station's time reaches it. */
export class Shelf {
  readonly #waiting = new Map<string, Piece>();
  readonly #current = new Map<string, Piece>();
  #nextAt = Number.POSITIVE_INFINITY;

  add(at: GpsTime, events: readonly ReceiverEvent[]): void {
    for (const data of events.filter(isRelayable)) {
      // A file that is read again adds nothing.
      this.#waiting.set(`${at} ${subjectOf(data)}`, { at, data });
      if (this.#waiting.size > MOST_WAITING) this.#waiting.delete(this.#waiting.keys().next().value ?? '');
      this.#nextAt = Math.min(this.#nextAt, at);
    }
  }

  /** What has changed by this time: on each subject, the latest word. */
  takeNews(now: GpsTime): Relayable[] {
    if (this.#nextAt > now) return [];
    const news = new Map<string, Piece>();
    this.#nextAt = Number.POSITIVE_INFINITY;
    for (const [key, piece] of this.#waiting) {
      if (piece.at > now) {
        this.#nextAt = Math.min(this.#nextAt, piece.at);
        continue;
      }
      this.#waiting.delete(key);
      const subject = subjectOf(piece.data);
      const before = this.#current.get(subject);
      if (before && before.at > piece.at && before.at <= now) continue;
      this.#current.set(subject, piece);
      const isRepeat = before && isUsable(before, now) && isSameValue(before.data, piece.data);
      if (!isRepeat || news.has(subject)) news.set(subject, piece);
    }
    return usable(news.values(), now);
  }

  /** All that is in force at this time, news included. */
  takeAll(now: GpsTime): Relayable[] {
    this.takeNews(now);
    return usable(this.#current.values(), now);
  }
}

/** Flags come first, because a Galileo set counts only if it follows a return to health. */
function usable(pieces: Iterable<Piece>, now: GpsTime): Relayable[] {
  const data = [...pieces].filter((piece) => isUsable(piece, now)).map((piece) => piece.data);
  return data.sort((a, b) => Number(a.type === 'ephemeris') - Number(b.type === 'ephemeris'));
}
