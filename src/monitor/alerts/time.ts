import type { Cause, MonitorEvent } from '../../figures/event.ts';
import { LONGEST_INTERVAL_S } from '../../figures/seconds.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { SYSTEM_NAMES, type System } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime, HOUR_S, later } from '../../gnss/time.ts';
import { offsetAtS, type TimeOffset } from '../../navigation/data.ts';
import type { TrackedEpoch } from '../epoch.ts';
import type { Emit } from '../stage.ts';
import { OVERTAKEN_S } from '../status/fix-feed.ts';
import { type Lingering, RELAPSE_S } from './lingering.ts';

/** A shorter gap is a few dropped epochs. */
export const LINK_DOWN_S = 10;

/** A day's update moves the offset by a few nanoseconds; GLONASS's by a few tens. */
const UTC_JUMP_S = 100e-9;

const STATION_EVENT = { type: 'event', service: null, satellite: null } as const;

export const linkDownFrom = (start: GpsTime): MonitorEvent => ({
  ...STATION_EVENT,
  kind: 'link-down',
  start,
  end: null,
  cause: 'local',
  message: 'No epochs came from the receiver.',
});

const DROPPING = 'Epochs from the receiver keep dropping out.';

interface Jumps {
  readonly first: MonitorEvent;
  readonly firstS: number;
  readonly lastS: number;
}

/** Watches the receiver's time for gaps and jumps, and each system's broadcast offset from UTC. */
export class TimeWatch {
  readonly #emit: Emit<MonitorEvent>;
  readonly #lingering: Lingering;
  readonly #offsets = new Map<System, TimeOffset>();
  readonly #jumpedAt = new Map<System, GpsTime>();
  #previous: Pick<TrackedEpoch, 'second' | 'durationS'> | null = null;
  /** The latest second of an epoch with measurements, and of one with a fix alone. */
  readonly #latest = { measured: 0, fixed: 0 };
  #epochs = 0;
  #outage: MonitorEvent | null = null;
  /** The time that epochs have stood for, which goes on evenly whatever their dates. */
  #observedS = 0;
  #jumps: Jumps | null = null;

  constructor(emit: Emit<MonitorEvent>, lingering: Lingering) {
    this.#emit = emit;
    this.#lingering = lingering;
  }

  /** Opens the event at once, which a replay of the same bytes finds when the gap ends. */
  silence(): void {
    if (this.#previous) this.#linkDown(later(this.#previous.second, this.#previous.durationS), null);
  }

  #linkDown(from: GpsTime, end: GpsTime | null): void {
    const before = this.#outage;
    const goesOn = before && from >= before.start && from - (before.end ?? from) <= RELAPSE_S;
    const isRelapse = goesOn && (before.end !== null || from > before.start);
    const keepsDropping = isRelapse || (goesOn && before.message === DROPPING);
    const outage = { ...linkDownFrom(goesOn ? before.start : from), end };
    this.#outage = keepsDropping ? { ...outage, message: DROPPING } : outage;
    // One outage is over as soon as epochs come. A link that has failed twice must stay up for a while.
    if (keepsDropping) this.#lingering.add(this.#outage);
    else this.#emit(this.#outage);
  }

  /** The jumps that a further one would belong to. */
  get #recentJumps(): Jumps | null {
    return this.#jumps && this.#observedS - this.#jumps.lastS < RELAPSE_S ? this.#jumps : null;
  }

  /** Jumps close together are one event, as long as the epochs between its first and its last. */
  #jumped(from: GpsTime, message: string): void {
    const before = this.#recentJumps;
    const { first, firstS } = before ?? {
      first: { ...STATION_EVENT, kind: 'time-jump', start: from, end: null, cause: 'local', message },
      firstS: this.#observedS,
    };
    this.#jumps = { first, firstS, lastS: this.#observedS };
    if (!before) this.#lingering.add(first);
    this.#lingering.add({
      ...first,
      end: later(first.start, this.#observedS - firstS),
      message: before ? `${first.message} It kept jumping.` : message,
    });
  }

  add({ second, durationS, misdated, broadcast, services }: TrackedEpoch, cause: Cause): void {
    this.#observedS += durationS;
    if (misdated !== null)
      this.#jumped(second, `An epoch dated ${formatGpsAsUtc(misdated)} was left out, as no other agreed.`);
    const previous = this.#previous ?? { second, durationS };
    const kind = services.length > 0 ? 'measured' : 'fixed';
    // Fixes and measurements may overtake each other, while the time of each goes forward.
    const isOvertaken =
      second < previous.second && previous.second - second <= OVERTAKEN_S && second > this.#latest[kind];
    this.#latest[kind] = second;
    if (isOvertaken) return;
    this.#previous = { second, durationS };
    const gapS = second - previous.second - previous.durationS;
    // While time flaps, a step ahead is another jump and no outage.
    const isFlap = gapS > RELAPSE_S && this.#recentJumps !== null && this.#jumps?.lastS !== this.#observedS;
    if (second < previous.second || gapS > DAY_S || isFlap) {
      const message = `The receiver's time jumped from ${formatGpsAsUtc(previous.second)} to ${formatGpsAsUtc(second)}.`;
      this.#jumped(previous.second, message);
    }
    // The first step may simply be the input's interval.
    const leastS = ++this.#epochs <= 2 ? LONGEST_INTERVAL_S : Math.max(LINK_DOWN_S, 2 * durationS);
    const isGap = gapS >= leastS && gapS <= DAY_S && !isFlap;
    const from = later(previous.second, previous.durationS);
    if (isGap || this.#outage?.end === null) this.#linkDown(from, Math.max(from, second) as GpsTime);
    for (const { service } of services) {
      const offset = broadcast.utcOffsets[service.system];
      const before = this.#offsets.get(service.system) ?? offset;
      if (!offset || !before) continue;
      this.#offsets.set(service.system, offset);
      const jumpS = offsetAtS(offset, second) - offsetAtS(before, second);
      if (Math.abs(jumpS) <= UTC_JUMP_S) continue;
      // While an upload spreads, satellites disagree and the offset goes to and fro.
      const isSameFault = Math.abs(second - (this.#jumpedAt.get(service.system) ?? 0)) < HOUR_S;
      this.#jumpedAt.set(service.system, second);
      if (isSameFault) continue;
      const message = `The UTC offset that ${SYSTEM_NAMES[service.system]} broadcasts jumped by ${(1e9 * jumpS).toFixed(0)} ns.`;
      this.#emit({
        ...STATION_EVENT,
        kind: 'utc-jump',
        start: second,
        end: second,
        service: service.name,
        cause,
        message,
      });
    }
  }
}
