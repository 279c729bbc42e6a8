import type { Cause, MonitorEvent } from '../../figures/event.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { entryOf } from '../../gnss/maps.ts';
import { SYSTEM_NAMES, SYSTEMS, type System, systemOf } from '../../gnss/satellite.ts';
import { type GpsTime, HOUR_S, MINUTE_S } from '../../gnss/time.ts';
import type { TrackedEpoch, TrackedService } from '../epoch.ts';
import type { Keepable } from '../memory.ts';
import type { Emit } from '../stage.ts';

/**
 * So long after the newest toe in the sky, the next is overdue, and its sets have yet to expire. GPS sends the
 * next at that toe, GLONASS 15 min after it and BeiDou an hour after; Galileo has a new one every 10 min.
 */
const OVERDUE_S: Record<System, number> = { G: HOUR_S, E: HOUR_S, R: 25 * MINUTE_S, C: 1.5 * HOUR_S };

/** After a start or a gap, a receiver has every data set within a minute, and a caster repeats them within a few. */
const PATIENCE_S = 5 * MINUTE_S;

/** A navigation file has a GPS record every two hours. */
const LONGEST_PAUSE_S = 2.5 * HOUR_S;

/** Fewer do not speak for a system. */
const LEAST_SATELLITES = 3;

/** How one system's data sets stand. */
interface Supply {
  newestToe: GpsTime | null;
  isOverdue: boolean;
  /** Since when tracked satellites have gone without, and for how many seconds of epochs. */
  lapse: { readonly start: GpsTime; observedS: number } | null;
  event: MonitorEvent | null;
}

const NO_SUPPLY: Supply = { newestToe: null, isOverdue: false, lapse: null, event: null };

/** Without them, a run that starts in the middle of a stop would take the system for one that never had any. */
type NewestToes = [System, GpsTime | null][];

type Account = Pick<MonitorEvent, 'cause' | 'message' | 'evidence'>;

const staleIn = ({ tracks }: TrackedService): number => tracks.filter(({ stale }) => stale).length;
const lackingIn = ({ tracks }: TrackedService): number => tracks.filter(({ ephemeris }) => !ephemeris).length;
const namesOf = (systems: readonly System[]): string => systems.map((one) => SYSTEM_NAMES[one]).join(', ');

/** One event for a system that is tracked while its data sets stop, as Galileo's did in July 2019. */
export class StoppedDataSetsWatch implements Keepable<NewestToes> {
  readonly #emit: Emit<MonitorEvent>;
  readonly #supplies = new Map<System, Supply>();
  /** The event for all systems at once. */
  #blackout: MonitorEvent | null = null;

  constructor(emit: Emit<MonitorEvent>) {
    this.#emit = emit;
  }

  /** Whether a satellite's expired data set is only part of what has befallen its system. */
  explains({ kind, satellite }: Pick<MonitorEvent, 'kind' | 'satellite'>): boolean {
    return kind === 'stale-ephemeris' && !!satellite && !!this.#supplies.get(systemOf(satellite))?.isOverdue;
  }

  add(epoch: TrackedEpoch, blame: Cause): void {
    // A lack of CNAV is not the system's stop, and has advice of its own.
    const watched = SYSTEMS.flatMap(
      (system) =>
        epoch.services.find(({ service }) => service.system === system && service.message !== 'gps-cnav') ??
        [],
    );
    for (const current of watched) this.#follow(current, epoch);
    const lapsed = watched.filter((current) => {
      const { lapse } = this.#supplyOf(current);
      return lapse && (lapse.observedS >= PATIENCE_S || staleIn(current) >= LEAST_SATELLITES);
    });
    for (const current of lapsed) {
      const supply = this.#supplyOf(current);
      const start = supply.lapse?.start ?? epoch.second;
      const account = accountOf(current, watched, epoch, start, blame);
      // Its cause may become known, and stays known when the satellites that showed it set.
      if (!account || (supply.event && (supply.event.cause === 'satellite' || account.cause !== 'satellite')))
        continue;
      supply.event = this.#open(start, current.service.name, account);
    }
    this.#checkAll(watched, lapsed, epoch);
  }

  save(): NewestToes {
    return [...this.#supplies].map(([system, { newestToe }]) => [system, newestToe]);
  }

  restore(toes: NewestToes): void {
    for (const [system, newestToe] of toes) this.#supplies.set(system, { ...NO_SUPPLY, newestToe });
  }

  #supplyOf({ service }: TrackedService): Supply {
    return entryOf(this.#supplies, service.system, () => ({ ...NO_SUPPLY }));
  }

  #follow(current: TrackedService, { second, durationS }: TrackedEpoch): void {
    const { service, tracks } = current;
    const supply = this.#supplyOf(current);
    const toes = tracks.flatMap(({ ephemeris }) => ephemeris?.toe ?? []);
    if (toes.length > 0) supply.newestToe = Math.max(...toes) as GpsTime;
    const { newestToe } = supply;
    const isFresh = newestToe !== null && second - newestToe <= OVERDUE_S[service.system];
    supply.isOverdue = !isFresh && (tracks.length >= LEAST_SATELLITES || supply.event !== null);
    if (isFresh) {
      supply.event = this.#close(supply.event, second);
      supply.lapse = null;
    }
    // A system that never had data sets has not stopped: the input lacks them.
    const isLapsing = staleIn(current) > 0 || (newestToe !== null && lackingIn(current) > tracks.length / 2);
    if (!supply.isOverdue || !isLapsing) return;
    supply.lapse ??= { start: second, observedS: 0 };
    supply.lapse.observedS += durationS;
  }

  /** With no system left to bear witness, all that is known is that the input has stopped giving them. */
  #checkAll(
    watched: readonly TrackedService[],
    lapsed: readonly TrackedService[],
    { second, broadcast: { dataSets } }: TrackedEpoch,
  ): void {
    const supplied = watched.filter(
      (current) => this.#supplyOf(current).newestToe !== null && current.tracks.length >= LEAST_SATELLITES,
    );
    if (supplied.some((current) => !this.#supplyOf(current).lapse))
      this.#blackout = this.#close(this.#blackout, second);
    const untold = lapsed.filter((current) => !this.#supplyOf(current).event);
    if (this.#blackout || untold.length === 0 || !supplied.every((current) => lapsed.includes(current)))
      return;
    const systems = untold.map(({ service }) => service.system);
    // A system that is not assessed may still bear witness.
    const othersHeardAt = SYSTEMS.filter(
      (system) => !lapsed.some(({ service }) => service.system === system),
    ).flatMap((system) => dataSets.heardAt(system) ?? []);
    if (othersHeardAt.some((heardAt) => second - heardAt < LONGEST_PAUSE_S)) return;
    const start = Math.min(...untold.map((current) => this.#supplyOf(current).lapse?.start ?? second));
    const isShared = systems.length + othersHeardAt.length > 1;
    this.#blackout = this.#open(start as GpsTime, null, {
      cause: isShared ? 'local' : 'unknown',
      message: `No data sets are coming for ${namesOf(systems)}, whose satellites are still tracked. Has the navigation file ended, or the receiver's output been turned off?`,
      evidence: [
        isShared
          ? 'Several systems stopped together.'
          : 'No other system shows whether the input still works.',
      ],
    });
  }

  #open(start: GpsTime, service: MonitorEvent['service'], account: Account): MonitorEvent {
    const kind = 'data-sets-stopped';
    const event: MonitorEvent = {
      type: 'event',
      kind,
      start,
      end: null,
      service,
      satellite: null,
      ...account,
    };
    this.#emit(event);
    return event;
  }

  #close(event: MonitorEvent | null, second: GpsTime): null {
    if (event) this.#emit({ ...event, end: Math.max(second, event.start) as GpsTime });
    return null;
  }
}

/** Null while nothing shows that the input still gives data sets at all. */
function accountOf(
  current: TrackedService,
  watched: readonly TrackedService[],
  { broadcast: { dataSets } }: TrackedEpoch,
  since: GpsTime,
  blame: Cause,
): Account | null {
  const { service, tracks } = current;
  const name = SYSTEM_NAMES[service.system];
  const stale = staleIn(current);
  const lacking = `${lackingIn(current)} of the ${tracks.length} tracked satellites have no valid data set.`;
  // A second source that falls silent is no witness against a system.
  if (stale === 0 && dataSets.isRelayed(service.system)) {
    const message = `The data sets of ${name} have expired, and the navigation source gives no new ones.`;
    return { cause: 'local', message, evidence: [lacking] };
  }
  const goingOn = SYSTEMS.filter(
    (other) => other !== service.system && (dataSets.heardAt(other) ?? 0) >= since,
  );
  if (stale === 0 && goingOn.length === 0) return null;
  const heardAt = dataSets.heardAt(service.system);
  const evidence = [
    lacking,
    stale > 0 ? `${stale} are heard sending an expired one.` : [],
    stale === 0 && heardAt ? `The last data set came at ${formatGpsAsUtc(heardAt)}.` : [],
    goingOn.length > 0 ? `Data sets of ${namesOf(goingOn)} keep coming.` : [],
  ].flat();
  // If the sets of two systems seem expired, the receiver's time is wrong.
  const isAlone = watched.every((other) => other === current || staleIn(other) < LEAST_SATELLITES);
  if (stale >= LEAST_SATELLITES && isAlone && blame === 'satellite') {
    const message = `${name} has stopped renewing its data sets: its satellites broadcast expired ones.`;
    return { cause: 'satellite', message, evidence };
  }
  const message = `${name} is tracked, but no new data sets come for it. The system may have stopped renewing them, or the receiver or the navigation file may lack them.`;
  return { cause: 'unknown', message, evidence };
}
