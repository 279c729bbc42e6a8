import { DAY_S, type GpsTime } from '../../gnss/time.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import type { Emit } from '../stage.ts';
import { BeatGate, NEAR_S } from './beat-gate.ts';
import { OVERTAKEN_S } from './fix-feed.ts';
import { EARLIEST } from './sampler.ts';

/** So many seconds must agree on a jump. At 1 Hz that holds the first one back for 2 s. */
const WITNESSES = 3;

/** More than a receiver sends in three epochs of 30 s. */
const MOST_HELD = 20_000;

/** An orbit's week, or GLONASS's day, comes from the epoch before it. A date within this was not misled. */
const MISLED_S = DAY_S / 2;

const LEFT_OUT: ReceiverEvent = { type: 'skipped', reason: 'corrupt', kind: 'misdated-epoch' };

/** An epoch whose time is in doubt, and all that came after it. */
interface Suspect {
  readonly second: GpsTime;
  readonly events: ReceiverEvent[];
}

const follows = (second: GpsTime, before: GpsTime, withinS: number): boolean =>
  second >= before - OVERTAKEN_S && second <= before + withinS;

/**
 * The one test of whether the receiver's time can be believed. After a gap or a jump, events wait in their order
 * until later epochs bear the new time out, or return to the old. The first epoch of all waits for the second.
 * Errors of a few seconds are taken out first, by a beat gate for each kind of epoch.
 */
export class TimeGate {
  readonly #pass: Emit<ReceiverEvent>;
  readonly #fixes = new BeatGate(
    'fix',
    (event) => this.#add(event),
    (second) => this.#leaveOut(second),
  );
  readonly #measurements = new BeatGate(
    'measurements',
    (event) => this.#fixes.add(event),
    (second) => this.#leaveOut(second),
  );
  #believed: GpsTime | null = null;
  #suspects: Suspect[] = [];
  #misdated: GpsTime | null = null;
  #leftOut: GpsTime | null = null;

  constructor(pass: Emit<ReceiverEvent>) {
    this.#pass = pass;
  }

  add(event: ReceiverEvent): void {
    this.#measurements.add(event);
  }

  /** For the end of the input. */
  settle(): void {
    this.#measurements.settle();
    this.#fixes.settle();
    this.#settle();
  }

  #leaveOut(second: GpsTime): void {
    // An epoch's fix and its measurements count once.
    if (second !== this.#leftOut) this.#append(LEFT_OUT);
    this.#leftOut = second;
    this.#misdated = second;
  }

  #add(event: ReceiverEvent): void {
    const second = this.#secondOf(event);
    // The watchdog's word is not among the bytes, so it neither waits nor decides.
    if (event.type === 'silence') this.#pass(event);
    else if (second === null || second === this.#suspects.at(-1)?.second) this.#append(event);
    else if (this.#believed === null) this.#begin({ second, events: [event] });
    else this.#weigh({ second, events: [event] }, this.#believed);
  }

  /** With no more witnesses to come, an epoch stands if another agrees or a gap of under a day explains it. */
  #settle(): void {
    const [first, second] = this.#suspects;
    if (!first) return;
    if (this.#believed !== null && !second && !follows(first.second, this.#believed, DAY_S))
      this.#refuseLast(this.#believed);
    this.#believe();
  }

  /** The time of the latest epoch that was left out since the last call. */
  takeMisdated(): GpsTime | null {
    const misdated = this.#misdated;
    this.#misdated = null;
    return misdated;
  }

  /** Before its first fix a receiver's date may be a factory default, which nothing uses. */
  #secondOf(event: ReceiverEvent): GpsTime | null {
    if (event.type !== 'measurements' && event.type !== 'fix') return null;
    if (event.type === 'fix' && !event.ecefM && this.#believed === null) return null;
    return event.time >= EARLIEST ? (Math.round(event.time) as GpsTime) : null;
  }

  #append(event: ReceiverEvent): void {
    const last = this.#suspects.at(-1);
    if (!last) this.#pass(event);
    else if (last.events.push(event) > MOST_HELD / WITNESSES) this.#settle();
  }

  /** The first two epochs that agree set the time. */
  #begin(next: Suspect): void {
    const witness = this.#suspects.findLast(({ second }) => follows(next.second, second, DAY_S));
    const earlier = this.#suspects;
    if (!witness && earlier.length < WITNESSES) {
      earlier.push(next);
      return;
    }
    this.#suspects = [];
    this.#believed = witness?.second ?? next.second;
    for (const one of earlier)
      for (const event of one === witness ? one.events : this.#without(one, next.second)) this.#pass(event);
    this.#weigh(next, this.#believed);
  }

  #weigh(next: Suspect, believed: GpsTime): void {
    const isAgainstLast = (): boolean => {
      const [last, before = believed] = [this.#suspects.at(-1)?.second, this.#suspects.at(-2)?.second];
      return last !== undefined && Math.abs(next.second - before) < Math.abs(next.second - last);
    };
    // A message that was overtaken says nothing of what came after it.
    const isLate = follows(next.second, believed, 0) && next.events[0]?.type === 'fix';
    if (isLate && isAgainstLast()) {
      for (const event of next.events) this.#append(event);
      return;
    }
    const isOvertaken = (): boolean => follows(next.second, this.#suspects.at(-1)?.second ?? believed, 0);
    while (isAgainstLast() && !isOvertaken()) this.#refuseLast(believed);
    const last = this.#suspects.at(-1);
    if (last && !follows(next.second, last.second, DAY_S)) this.#settle();
    const isNear = this.#suspects.length === 0 && follows(next.second, this.#believed ?? believed, NEAR_S);
    if (this.#suspects.push(next) >= WITNESSES || isNear) this.#believe();
  }

  #believe(): void {
    for (const { second, events } of this.#suspects.splice(0)) {
      this.#believed = second;
      for (const event of events) this.#pass(event);
    }
  }

  #refuseLast(believed: GpsTime): void {
    const refused = this.#suspects.pop();
    for (const event of refused ? this.#without(refused, believed) : []) this.#append(event);
  }

  /** What is left of a suspect's events without its epoch, and without the orbits that were dated by it. */
  #without({ second, events }: Suspect, believed: GpsTime): ReceiverEvent[] {
    this.#misdated = second;
    const isMisled = (toe: GpsTime): boolean =>
      Math.abs(toe - believed) > Math.max(MISLED_S, Math.abs(toe - second));
    const rest = events.filter((event) => {
      if (event.type === 'ephemeris') return !isMisled(event.ephemeris.toe);
      if (event.type === 'almanac') return !isMisled(event.almanac.toe);
      if (event.type === 'time-offset') return !isMisled(event.reference);
      return (event.type !== 'measurements' && event.type !== 'fix') || Math.round(event.time) !== second;
    });
    return [LEFT_OUT, ...rest];
  }
}
