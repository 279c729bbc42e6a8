import type { OperatorFunction } from 'rxjs';
import { systemOf } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { isCnavFlags } from '../../navigation/gps/cnav/health.ts';
import type {
  Fix,
  Listed,
  Measurements,
  ReceiverEvent,
  ReceiverStatus,
  StatedSite,
} from '../../protocols/events.ts';
import type { Service } from '../../standards/services.ts';
import type { Notice, StatusChange, TrackedEpoch } from '../epoch.ts';
import { type Emit, type Stage, stage } from '../stage.ts';
import { type Station, servicesOf } from '../station.ts';
import { Broadcast } from './broadcast.ts';
import { FixFeed } from './fix-feed.ts';
import { InputCheck } from './input-check.ts';
import { isMerelyPreOperational } from './l5-health.ts';
import { PageCheck } from './page-check.ts';
import { type Sampled, Sampler } from './sampler.ts';
import { ServiceCheck } from './service-check.ts';
import { isSameHealth } from './status-board.ts';
import { TimeGate } from './time-gate.ts';
import { tracksOf } from './tracks.ts';

/** Turns receiver events into at most one epoch a second, with each signal's status and data set. */
export const signalStatus = (station: Station = {}): OperatorFunction<ReceiverEvent, TrackedEpoch | Notice> =>
  stage((emit) => new SignalStatus(station, emit));

class SignalStatus implements Stage<ReceiverEvent> {
  readonly #station: Station;
  readonly #services: readonly Service[];
  readonly #emit: Emit<TrackedEpoch | Notice>;
  readonly #inputCheck: InputCheck;
  readonly #pageCheck: PageCheck;
  readonly #serviceCheck: ServiceCheck;
  readonly #broadcast: Broadcast;
  readonly #gate = new TimeGate((event) => this.#take(event));
  readonly #sampler = new Sampler<Measurements>((sampled) =>
    this.#emitEpoch(sampled, this.#fixes.takeUpTo(sampled.second)),
  );
  readonly #fixes = new FixFeed(
    (fix) => this.#emitEpoch(fix, [fix]),
    () => this.#sampler.flush(),
  );
  #sky: readonly Listed[] = [];
  #radio: ReceiverStatus | null = null;
  readonly #announced = new Map<string, StatusChange>();
  #statedSite: StatedSite | null = null;
  #now: GpsTime | null = null;
  /** A file says when its data was broadcast. A receiver's data is dated by the epoch that follows it. */
  #isDated = false;

  constructor(station: Station, emit: Emit<TrackedEpoch | Notice>) {
    this.#station = station;
    this.#services = servicesOf(station);
    this.#emit = emit;
    this.#broadcast = new Broadcast(station.assessL5);
    station.memory?.keep('broadcast', this.#broadcast.slowMessages);
    this.#inputCheck = new InputCheck(emit);
    this.#pageCheck = new PageCheck(
      this.#services.map(({ system }) => system),
      emit,
    );
    this.#serviceCheck = new ServiceCheck(this.#broadcast.dataSets, emit);
  }

  next(event: ReceiverEvent): void {
    this.#gate.add(event);
  }

  #take(event: ReceiverEvent): void {
    this.#inputCheck.add(event, this.#now);
    if (event.type === 'measurements') {
      this.#sampler.add(event);
    } else if (event.type === 'fix') {
      this.#fixes.add(event);
    } else if (event.type === 'sky') {
      this.#sky = event.satellites;
    } else if (event.type === 'receiver-status') {
      this.#radio = event;
    } else if (event.type === 'silence' || event.type === 'identity') {
      this.#emit(event);
    } else if (event.type === 'site') {
      this.#statedSite = event;
    } else if (event.type === 'time') {
      this.#announceDated();
      this.#now = Math.round(event.time) as GpsTime;
      this.#isDated = true;
    } else {
      if (event.type === 'health' && !isCnavFlags(event.flags) && this.#now !== null && !this.#isDated)
        this.#pageCheck.hear(event, this.#now);
      this.#broadcast.add(event, this.#now);
    }
  }

  end(): void {
    this.#gate.settle();
    this.#sampler.flush();
    this.#fixes.end();
    this.#announceDated();
    this.#serviceCheck.end(this.#inputCheck.hasNavigation);
    this.#inputCheck.end();
  }

  #emitEpoch(
    { epoch, second, durationS }: Sampled<Measurements | Fix>,
    fixes: readonly Sampled<Fix>[],
  ): void {
    const broadcast = this.#broadcast;
    this.#station.memory?.wake(second);
    this.#announceDated();
    this.#announce(second);
    this.#now = second;
    const services =
      epoch.type === 'fix'
        ? []
        : this.#services.map((service) => ({
            service,
            tracks: tracksOf(service, epoch.measurements, second, broadcast, this.#station.lunisolar),
          }));
    if (epoch.type !== 'fix') {
      this.#serviceCheck.add(services, epoch.measurements, second, this.#inputCheck.hasNavigation);
      this.#pageCheck.add(epoch.measurements, durationS);
      const hasL5 = services.some(({ service, tracks }) => service.name === 'gps-l1l5' && tracks.length > 0);
      const message = hasL5 && broadcast.l5.takeNote();
      if (message) this.#emit({ type: 'advice', topic: 'l5-pre-operational', message, noteFrom: second });
    }
    this.#emit({
      type: 'epoch',
      time: epoch.time,
      second,
      durationS,
      misdated: this.#gate.takeMisdated(),
      leapSeconds: broadcast.leapSeconds,
      statedSite: this.#statedSite,
      broadcast,
      measurements: epoch.type === 'fix' ? [] : epoch.measurements,
      fixes,
      sky: this.#sky,
      radio: this.#radio,
      isBroken: this.#inputCheck.link.brokeLately() || 'isPartial' in epoch,
      isLinkDamaged: this.#inputCheck.link.isDamaged(second),
      input: this.#inputCheck.link.counts,
      services,
    });
  }

  #announceDated(): void {
    if (this.#isDated && this.#now !== null) this.#announce(this.#now);
    this.#isDated = false;
  }

  #announce(time: GpsTime): void {
    this.#announceStatuses(time);
    for (const ephemeris of this.#broadcast.takeNewSets()) {
      const users = this.#services.filter(({ message }) => message === ephemeris.message);
      const healthy = users
        .map((service) => this.#broadcast.statuses.healthOf(service, ephemeris.satellite))
        .some((health) => health.status === 'healthy' || isMerelyPreOperational(health));
      if (users.length > 0) this.#emit({ type: 'data-set', time, ephemeris, healthy });
    }
  }

  #announceStatuses(time: GpsTime): void {
    for (const satellite of this.#broadcast.takeNews()) {
      for (const service of this.#services.filter(({ system }) => system === systemOf(satellite))) {
        const key = `${service.name} ${satellite}`;
        const health = this.#broadcast.statuses.healthOf(service, satellite);
        const heard = this.#broadcast.statuses.isHeard(service, satellite);
        const before = this.#announced.get(key);
        if (before ? isSameHealth(before, health) && before.heard === heard : health.status === 'unknown')
          continue;
        const { status, reason } = health;
        const change: StatusChange = {
          type: 'status',
          time,
          service: service.name,
          satellite,
          status,
          reason,
          heard,
        };
        this.#announced.set(key, change);
        this.#emit(change);
      }
    }
  }
}
