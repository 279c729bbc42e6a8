import type { LeapSeconds } from '../../../gnss/leap-seconds.ts';
import { entryOf } from '../../../gnss/maps.ts';
import type { Ephemeris } from '../../../gnss/orbits/ephemeris.ts';
import { validUntil } from '../../../gnss/orbits/validity.ts';
import { isSameValue } from '../../../gnss/records.ts';
import type { Satellite, System } from '../../../gnss/satellite.ts';
import { type GpsTime, HOUR_S, later, MINUTE_S } from '../../../gnss/time.ts';
import {
  HEALTHY,
  type Health,
  type HealthFlags,
  type Ionosphere,
  type TimeOffset,
} from '../../../navigation/data.ts';
import { HeldIonosphere } from '../../../navigation/held-ionosphere.ts';
import type { ReceiverEvent } from '../../../protocols/events.ts';
import { MAIN_FLAGS, type WritableSet, writtenFlags } from './flags.ts';
import { type Models, navigationRecord } from './navigation.ts';

/** A satellite repeats its flags every minute, so after this it has set, and a second source knows better. */
const OWN_FLAGS_S = 10 * MINUTE_S;

/** A satellite that is out of service may send an expired set, and its flags must still be written. */
const KEPT_EXPIRED_S = HOUR_S;

/** A day's worth of every system. A spoofer can send more, and then the first go. */
const MOST_HELD = 20_000;

/** BeiDou's change every two hours, and the others' about daily. */
const MOST_IONOSPHERES = 200;

const FLAGGED: Health = { status: 'unhealthy', reason: null };

interface Held {
  readonly set: WritableSet;
  heardAt: GpsTime | null;
  /** What a database says of it, which serves until flags are heard. */
  readonly stored: Health | undefined;
  /** Its flags in the file at hand. */
  written: string | null;
}

/** Turns what a station heard into navigation records: one for each data set, and one more when it returns or its flags change. */
export class HeardNavigation {
  hasRelayed = false;
  hasCnav = false;
  readonly #held = new Map<string, Held>();
  readonly #latest = new Map<string, Held>();
  readonly #flags = new Map<string, { readonly health: Health; readonly ownAt: number }>();
  readonly #changed = new Set<Satellite>();
  /** Those of the file at hand, in the order they came. */
  #ionospheres: { readonly model: Ionosphere; readonly heardAt: GpsTime | null }[] = [];
  readonly #votes = new Map<System, HeldIonosphere>();
  readonly #offsets = new Map<string, TimeOffset>();
  #now: GpsTime | null = null;

  /** For a file whose first epoch is at `first`. */
  models(first: GpsTime): Models {
    const before = later(Math.round(first) as GpsTime, -1);
    return {
      ionospheres: this.#ionospheres.map(({ model, heardAt }) => ({ model, heardAt: heardAt ?? before })),
      offsets: [...this.#offsets.values()],
    };
  }

  addStored(set: Ephemeris, heardAt: GpsTime, isHealthy: boolean): void {
    this.#hold(set, heardAt, false, isHealthy ? HEALTHY : FLAGGED);
  }

  hear(event: ReceiverEvent, isOwn = true): void {
    switch (event.type) {
      case 'relayed':
        this.hasRelayed = true;
        this.hear(event.data, false);
        break;
      case 'time':
      case 'measurements':
        this.#now = Math.round(event.time) as GpsTime;
        break;
      case 'ephemeris':
        this.#hold(event.ephemeris, this.#now, isOwn);
        break;
      case 'health': {
        const [key, now] = [event.satellite + event.flags, this.#now ?? 0];
        const before = this.#flags.get(key);
        if (!isOwn && before && now - before.ownAt < OWN_FLAGS_S) break;
        this.#flags.set(key, { health: event, ownAt: isOwn ? now : Number.NEGATIVE_INFINITY });
        if (before?.health.reason !== event.reason) this.#changed.add(event.satellite);
        break;
      }
      case 'ionosphere':
        this.#hearIonosphere(event, isOwn);
        break;
      case 'time-offset':
        this.#offsets.set(event.system + event.against, event);
    }
  }

  /** The next records start a file, so they hold every set that can still serve. */
  beginFile(time: GpsTime): void {
    this.#ionospheres = this.#ionospheres.filter(({ model }) => model === this.#latestModel(model));
    for (const [key, held] of this.#held) {
      const { satellite, message } = held.set;
      const keptS = this.#latest.get(satellite + message) === held ? KEPT_EXPIRED_S : 0;
      if (validUntil(held.set) + keptS < time) this.#held.delete(key);
      held.written = null;
      this.#changed.add(satellite);
    }
  }

  /** What is new before the epoch of this time. */
  records(time: GpsTime, leaps: LeapSeconds): string[] {
    if (this.#changed.size === 0) return [];
    const now = this.#now ?? later(Math.round(time) as GpsTime, -1);
    const records: string[] = [];
    for (const held of this.#held.values()) {
      const { set, stored, written } = held;
      if (!this.#changed.has(set.satellite)) continue;
      if (written !== null && this.#latest.get(set.satellite + set.message) !== held) continue;
      const main = MAIN_FLAGS[set.message];
      const healthOf = (flags: HealthFlags): Health | undefined =>
        this.#flags.get(set.satellite + flags)?.health ?? (flags === main ? stored : undefined);
      if (!healthOf(main)) continue;
      const flags = writtenFlags(set, healthOf);
      held.written = JSON.stringify(flags);
      if (held.written === written) continue;
      held.heardAt = written === null ? (held.heardAt ?? now) : now;
      records.push(navigationRecord(set, flags, held.heardAt, leaps));
    }
    this.#changed.clear();
    return records;
  }

  /** As in the monitor, the satellites vote, and a second source serves only until one of them is heard. */
  #hearIonosphere(heard: Ionosphere, isOwn: boolean): void {
    if (!isOwn && this.#votes.has(heard.system)) return;
    const model = isOwn
      ? entryOf(this.#votes, heard.system, () => new HeldIonosphere()).hear(heard, this.#now)
      : heard;
    if (isSameValue(this.#latestModel(model), model)) return;
    if (this.#ionospheres.length >= MOST_IONOSPHERES) this.#ionospheres.splice(MOST_IONOSPHERES / 2, 1);
    this.#ionospheres.push({ model, heardAt: this.#now });
  }

  #latestModel({ system }: Ionosphere): Ionosphere | undefined {
    return this.#ionospheres.findLast(({ model }) => model.system === system)?.model;
  }

  #hold(set: Ephemeris, heardAt: GpsTime | null, isOwn: boolean, stored?: Health): void {
    if (set.message === 'gps-cnav') {
      this.hasCnav = true;
      return;
    }
    // A forged set may share its time and issue with the true one, but not its orbit and clock.
    const terms =
      set.message === 'glonass-fdma'
        ? [set.positionM[0], set.tauS]
        : [set.issue, set.meanAnomalyRad, set.af0S];
    const key = [set.satellite, set.message, set.toe, ...terms.map((term) => term.toPrecision(8))].join();
    const held = this.#held.get(key) ?? { set, heardAt, stored, written: null };
    if (!this.#held.has(key)) {
      this.#changed.add(set.satellite);
    } else if (this.#latest.get(set.satellite + set.message) !== held) {
      // The set last broadcast serves. Without a new record, a bad upload or a forgery would never end.
      if (heardAt === null || !(isOwn || stored)) return;
      Object.assign(held, { heardAt, written: null });
      this.#changed.add(set.satellite);
    }
    this.#held.set(key, held);
    this.#latest.set(set.satellite + set.message, held);
    if (this.#held.size > MOST_HELD) this.#held.delete(this.#held.keys().next().value ?? '');
  }
}
