import { entryOf } from '../../gnss/maps.ts';
import type { Ephemeris, NavigationMessage } from '../../gnss/orbits/ephemeris.ts';
import { isValidAt, validFrom, validUntil } from '../../gnss/orbits/validity.ts';
import { type Satellite, type System, systemOf } from '../../gnss/satellite.ts';
import { type GpsTime, HOUR_S, MINUTE_S } from '../../gnss/time.ts';
import { type HealthFlags, isWarned } from '../../navigation/data.ts';
import type { Relayable } from '../../protocols/events.ts';
import { hasIssue, issueOf } from '../../protocols/rtcm3/ssr.ts';
import type { Dialect } from '../../protocols/rtcm3/ssr-layouts.ts';

/** The message that corrections refer to, and the flags that speak for it. */
export const CORRECTED: Record<System, { message: NavigationMessage; flags: readonly HealthFlags[] }> = {
  G: { message: 'gps-lnav', flags: ['gps'] },
  E: { message: 'galileo-inav', flags: ['galileo-e1b', 'galileo-e5b', 'galileo-sisa-e5b'] },
  R: { message: 'glonass-fdma', flags: ['glonass'] },
  C: { message: 'beidou-d', flags: ['beidou'] },
};

/** Galileo renews its sets every ten minutes, and a provider may stay with one for its three hours. */
const KEPT_SETS = 24;

/** A set goes on the air a little before it is valid, and providers have been seen to keep one an hour too long. */
const NAMED_S = { before: 10 * MINUTE_S, after: 2 * HOUR_S } as const;

/** The station's last word on a satellite that has set gives way to a second source's after this long. */
const OWN_FLAGS_S = 2.5 * HOUR_S;

interface Flags {
  relayed?: boolean;
  /** `at` is the time of the first correction after it was heard. */
  own?: { readonly isWarned: boolean; at: GpsTime | null };
}

/** The data sets that corrections may name, from every source, and each satellite's health. */
export class CorrectedSets {
  readonly #sets = new Map<Satellite, Ephemeris[]>();
  readonly #flags = new Map<string, Flags>();

  /** `isOwn`: the station heard it itself. */
  add(data: Relayable, isOwn: boolean): void {
    if (data.type === 'ephemeris') this.#addSet(data.ephemeris);
    if (data.type !== 'health') return;
    const flags = entryOf(this.#flags, data.satellite + data.flags, (): Flags => ({}));
    if (isOwn) flags.own = { isWarned: isWarned(data), at: null };
    else {
      // A change is news. A repeat, or a first word, may be older than what the station has heard.
      if (flags.relayed === !isWarned(data)) flags.own = undefined;
      flags.relayed = isWarned(data);
    }
  }

  named(satellite: Satellite, issue: number, dialect: Dialect, time: GpsTime): Ephemeris | undefined {
    return this.#sets
      .get(satellite)
      ?.findLast(
        (set) =>
          time >= validFrom(set) - NAMED_S.before &&
          time <= validUntil(set) + NAMED_S.after &&
          hasIssue(set, issue, dialect),
      );
  }

  hasValid(satellite: Satellite, time: GpsTime): boolean {
    return this.#sets.get(satellite)?.some((set) => isValidAt(set, time)) ?? false;
  }

  /** Either source's warning counts, because one of them may be late with it. */
  isWarned(satellite: Satellite, time: GpsTime): boolean {
    return CORRECTED[systemOf(satellite)].flags.some((name) => {
      const { own, relayed } = this.#flags.get(satellite + name) ?? {};
      if (own) own.at ??= time;
      const isOutdated = relayed !== undefined && Math.abs(time - (own?.at ?? time)) > OWN_FLAGS_S;
      return relayed === true || (own?.isWarned === true && !isOutdated);
    });
  }

  #addSet(ephemeris: Ephemeris): void {
    const { satellite, message } = ephemeris;
    if (message !== CORRECTED[systemOf(satellite)].message) return;
    const sets = entryOf(this.#sets, satellite, () => []);
    if (sets.findLast((set) => isSameSet(set, ephemeris))) return;
    if (sets.push(ephemeris) > KEPT_SETS) sets.shift();
  }
}

export const isSameSet = (a: Ephemeris, b: Ephemeris): boolean =>
  a.toe === b.toe && issueOf(a) === issueOf(b);
