import { LONGEST_INTERVAL_S } from '../../figures/seconds.ts';
import { type GpsTime, later, MINUTE_S } from '../../gnss/time.ts';
import type { Fix, Measurements, ReceiverEvent } from '../../protocols/events.ts';
import type { Emit } from '../stage.ts';
import { ECHO_S } from './fix-feed.ts';
import { EARLIEST } from './sampler.ts';

type Epoch = Measurements | Fix;

/** A step of up to one lost epoch of the slowest input is no jump. */
export const NEAR_S = 2 * LONGEST_INTERVAL_S;

/** Two protocols date one epoch within this, when one of them removes the receiver's clock offset. */
const SAME_S = 0.015;

/** A smaller error leaves an epoch in its own second. */
const LEAST_ERROR_S = 0.5;

/** The interval is the median of so many steps, so that a few dropped epochs do not move it. */
const RECENT_STEPS = 8;

/** In a second the ranges move apart by hundreds of metres. Two copies of one epoch differ by smoothing alone. */
const SAME_RANGES_M = 100;

/** At 1 Hz two witnesses take two epochs. After twice as many of the other kind, this kind is slow or has stopped. */
const PATIENCE = 4;

/** More than a receiver sends in two epochs of 30 s. */
const MOST_HELD = 15_000;

/** A receiver whose protocols tell of their fixes at different delays shows it many times in this. */
const ECHO_MEMORY_S = 10 * MINUTE_S;

const mayEcho = ({ type, time }: Epoch, earlier: GpsTime): boolean =>
  type === 'fix' && time <= earlier && time > earlier - ECHO_S;

/** An epoch that is off the beat, and all that came after it. */
interface Doubt {
  readonly suspect: Epoch;
  readonly events: ReceiverEvent[];
  readonly otherSeconds: Set<number>;
  /** The first epoch after it, if that could not decide, and its place among the events. */
  witness?: { readonly epoch: Epoch; readonly at: number };
}

/** An epoch that is dated one interval ahead shares its time with the next, but not its ranges. */
function isRepeat(a: Epoch, b: Epoch): boolean {
  if (Math.abs(a.time - b.time) > SAME_S) return false;
  if (a.type === 'fix' || b.type === 'fix') return true;
  const movesM = a.measurements.flatMap(({ satellite, code, pseudorangeM }) => {
    const other = b.measurements.find((one) => one.satellite === satellite && one.code === code);
    return other ? other.pseudorangeM - pseudorangeM : [];
  });
  return !(Math.max(...movesM) - Math.min(...movesM) > SAME_RANGES_M);
}

/**
 * Leaves out a lone epoch that is misdated by seconds: the epochs after it come before it in time, or after one that
 * it precedes. Only an epoch off the beat waits. A gate judges one kind, as fixes and measurements overtake each other.
 */
export class BeatGate {
  readonly #kind: Epoch['type'];
  readonly #pass: Emit<ReceiverEvent>;
  readonly #refuse: Emit<GpsTime>;
  readonly #stepsS: number[] = [];
  #last: GpsTime | null = null;
  #doubt: Doubt | null = null;
  #echoedAt = Number.NEGATIVE_INFINITY;

  constructor(kind: Epoch['type'], pass: Emit<ReceiverEvent>, refuse: Emit<GpsTime>) {
    this.#kind = kind;
    this.#pass = pass;
    this.#refuse = refuse;
  }

  add(event: ReceiverEvent): void {
    if (event.type === 'silence') this.settle();
    if (event.type === 'fix' && mayEcho(event, later(this.#last ?? EARLIEST, -SAME_S)))
      this.#echoedAt = event.time;
    const doubt = this.#doubt;
    if (doubt) this.#hear(event, doubt);
    else if (!this.#isJudged(event)) this.#pass(event);
    else if (this.#isOffBeat(event)) this.#doubt = { suspect: event, events: [], otherSeconds: new Set() };
    else this.#believe(event);
  }

  /** With no witness to come, an epoch stands. */
  settle(): void {
    while (this.#doubt) this.#decide(this.#doubt, true);
  }

  /** Before its first fix a receiver's time may be a factory default. */
  #isJudged(event: ReceiverEvent): event is Epoch {
    if (event.type !== this.#kind || !(event.time >= EARLIEST)) return false;
    if (event.type !== 'fix') return true;
    if (this.#last === null) return event.ecefM !== null;
    return !mayEcho(event, this.#last);
  }

  #intervalS(epoch: Epoch): number {
    const stated = epoch.type === 'measurements' ? epoch.intervalS : undefined;
    return stated ?? this.#stepsS.toSorted((a, b) => a - b)[this.#stepsS.length >> 1] ?? 1;
  }

  /** The first epoch of all has no beat to be on. A jump is the time gate's to judge. */
  #isOffBeat(epoch: Epoch): boolean {
    if (this.#last === null) return true;
    const stepS = epoch.time - this.#last;
    const longestS = Math.max(LEAST_ERROR_S, 1.5 * this.#intervalS(epoch));
    return Math.abs(stepS) <= NEAR_S && (stepS < -LEAST_ERROR_S || stepS > longestS);
  }

  #believe(epoch: Epoch): void {
    const stepS = epoch.time - (this.#last ?? epoch.time);
    if (stepS > SAME_S && stepS <= NEAR_S && this.#stepsS.push(stepS) > RECENT_STEPS) this.#stepsS.shift();
    this.#last = epoch.time;
    this.#pass(epoch);
  }

  #hear(event: ReceiverEvent, doubt: Doubt): void {
    const { suspect, witness, events, otherSeconds } = doubt;
    events.push(event);
    if (
      this.#isJudged(event) &&
      !isRepeat(event, witness?.epoch ?? suspect) &&
      !this.#isEcho(event, suspect)
    ) {
      const stands = witness
        ? this.#standsAfter(suspect, witness.epoch, event)
        : this.#stands(suspect, event);
      if (stands === null) doubt.witness = { epoch: event, at: events.length - 1 };
      else this.#decide(doubt, stands);
      return;
    }
    if ((event.type === 'fix' || event.type === 'measurements') && event.type !== this.#kind)
      otherSeconds.add(Math.round(event.time));
    if (otherSeconds.size > PATIENCE || events.length > MOST_HELD) this.#decide(doubt, true);
  }

  /** A slower protocol's fixes come after later ones, and say nothing against them. */
  #isEcho(epoch: Epoch, { time }: Epoch): boolean {
    return mayEcho(epoch, time) && Math.abs(epoch.time - this.#echoedAt) < ECHO_MEMORY_S;
  }

  /** Null if the next epoch may as well be the misdated one. */
  #stands(suspect: Epoch, next: Epoch): boolean | null {
    const last = this.#last ?? Number.NEGATIVE_INFINITY;
    const aheadS = next.time - suspect.time;
    if (Math.abs(aheadS) > NEAR_S + 2 * this.#intervalS(next)) return true;
    if (aheadS > SAME_S && (suspect.time > last || next.time <= last)) return true;
    const intervalS = this.#intervalS(next);
    const resumesBeat = Math.abs(next.time - last - 2 * intervalS) < intervalS / 2;
    return resumesBeat && !mayEcho(next, suspect.time) ? false : null;
  }

  /** It falls if both witnesses go on from the old time, and leave no place for it. */
  #standsAfter(suspect: Epoch, first: Epoch, second: Epoch): boolean {
    if (isRepeat(suspect, second)) return true;
    const { time } = suspect;
    const last = this.#last ?? Number.NEGATIVE_INFINITY;
    const goOn = last < first.time && first.time < second.time;
    return !goOn || (time > first.time + SAME_S && second.time > time + SAME_S);
  }

  #decide({ suspect, events, witness }: Doubt, stands: boolean): void {
    this.#doubt = null;
    if (stands) this.#believe(suspect);
    else this.#refuse(Math.round(suspect.time) as GpsTime);
    const firstOther = witness?.at ?? events.length - 1;
    for (const [at, event] of events.entries()) {
      const isCopy = at < firstOther && this.#isJudged(event) && isRepeat(event, suspect);
      if (stands || !isCopy) this.add(event);
    }
  }
}
