import { isByCorrections, type MonitorEvent } from '../../figures/event.ts';
import { entryOf } from '../../gnss/maps.ts';
import { type Satellite, systemOf } from '../../gnss/satellite.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import { faultLimitM } from '../../standards/integrity.ts';
import type { AssessedEpoch } from '../epoch.ts';
import type { Emit } from '../stage.ts';
import { confirmed, isMostlyLocal, refuted, refutingM, reported, type Spell } from './case.ts';
import type { ComparedEpoch } from './comparer.ts';
import { REMEMBERED_S, SatelliteRecord, type SisFault } from './faults.ts';

/** One fault of one satellite, as the station and the corrections each see it. It is told as one event. */
interface Case {
  own: MonitorEvent | null;
  fault: SisFault | null;
  spell: Spell | null;
  refutingM: number | null;
  /** When the station's error last grew and to what, and whether the satellite's fault is the lesser part of it. */
  peakAt: number;
  peakM: number;
  isMostlyLocal: boolean;
  /** Its start and service identify the event, and never change. */
  sent: MonitorEvent | null;
}

const NO_CASE: Case = {
  own: null,
  fault: null,
  spell: null,
  refutingM: null,
  peakAt: 0,
  peakM: 0,
  isMostlyLocal: false,
  sent: null,
};

/** With fewer satellites, their median says too little of the clock datum to blame or clear one. */
const LEAST_SATELLITES = 5;

/** The two witnesses may see the same fault this far apart. */
const SLACK_S = MINUTE_S;

/** An open event is sent again when it has grown by this much. */
const NEWS_FACTOR = 1.2;

type Lasting = Pick<MonitorEvent, 'start' | 'end'>;

const overlap = (a: Lasting, b: Lasting, slackS: number): boolean =>
  a.start <= (b.end ?? Infinity) + slackS && b.start <= (a.end ?? Infinity) + slackS;

/** Holds the station's range errors against the corrections, and tells the faults that only they show. */
export class Witness {
  readonly #emit: Emit<MonitorEvent>;
  readonly #limitM: number | undefined;
  readonly #records = new Map<Satellite, SatelliteRecord>();
  readonly #spells = new Map<Satellite, Spell>();
  readonly #cases = new Map<Satellite, Case[]>();
  #before = 0;

  constructor(emit: Emit<MonitorEvent>, limitM: number | undefined) {
    this.#emit = emit;
    this.#limitM = limitM;
  }

  /** One of the station's own events. It is passed on at once, with what the corrections have to say so far. */
  hear(event: MonitorEvent): void {
    const { kind, satellite, start } = event;
    if (!satellite || (kind !== 'range-error' && kind !== 'reflection')) {
      this.#emit(event);
      return;
    }
    const cases = entryOf(this.#cases, satellite, () => []);
    const known =
      cases.find(({ own }) => own?.kind === kind && own.start === start) ??
      cases.find(({ fault }) => kind === 'range-error' && fault && overlap(fault, event, 0));
    const one = known ?? { ...NO_CASE };
    if (!known) cases.push(one);
    if (Math.abs(event.sizeM ?? 0) > NEWS_FACTOR * one.peakM)
      [one.peakAt, one.peakM, one.isMostlyLocal] = [this.#before, Math.abs(event.sizeM ?? 0), false];
    one.own = event;
    this.#review(satellite, one);
  }

  see({ second, integrity }: AssessedEpoch): void {
    for (const { satellite, suspicion, ephemeris } of integrity?.judgements.values() ?? []) {
      if (!suspicion) continue;
      const spell = this.#spells.get(satellite);
      const isUnbroken = spell?.until === this.#before && second - spell.until <= SLACK_S;
      if (isUnbroken && spell.ephemeris === ephemeris) spell.until = second;
      else this.#spells.set(satellite, { from: second, until: second, ephemeris });
    }
    this.#before = second;
    this.#pass(second);
  }

  add({ system, time, errors, omitted }: ComparedEpoch): void {
    for (const [satellite, record] of this.#records) {
      const isOut = systemOf(satellite) === system && !errors.some((error) => error.satellite === satellite);
      if (isOut && omitted[satellite] !== 'unmatched' && omitted[satellite] !== 'doubted')
        record.withdraw(time);
    }
    for (const [satellite, why] of Object.entries(omitted))
      if (why === 'unhealthy') this.#records.get(satellite as Satellite)?.close(time);
    for (const error of errors.length >= LEAST_SATELLITES ? errors : []) {
      const { satellite, ephemeris, worstM, clockM, distanceM, terms, isExpired } = error;
      if (isExpired) continue;
      const record = entryOf(this.#records, satellite, () => new SatelliteRecord());
      const limitM = this.#limitM ?? faultLimitM(ephemeris, true);
      record.add({ time, ephemeris, limitM, worstM, clockM, distanceM, sentM: terms.clockM });
      if (record.fault?.end === null) this.#admit(satellite, record.fault);
    }
    this.#pass(time);
  }

  #admit(satellite: Satellite, fault: SisFault): void {
    const cases = entryOf(this.#cases, satellite, () => []);
    const isOpen = cases.some((one) => one.fault === fault || this.#joins(one, fault));
    if (!isOpen && fault.isDue) cases.push({ ...NO_CASE, fault });
  }

  /** Two epochs of corrections are enough beside the station's own word. */
  #joins(one: Case, fault: SisFault | null | undefined): boolean {
    if (!fault || one.own?.kind !== 'range-error' || fault.last === fault.start) return false;
    const isLatest = fault.start >= (one.fault?.start ?? 0);
    // A stream that has stopped leaves its fault open, and says nothing of what came later.
    const seen = { start: fault.start, end: fault.last };
    if (!isLatest || !overlap(seen, one.own, fault.isDue ? SLACK_S : 0)) return false;
    one.fault = fault;
    return true;
  }

  #pass(now: GpsTime): void {
    for (const [satellite, cases] of this.#cases) {
      // The station's time may run ahead of a stream that is only late.
      const record = this.#records.get(satellite);
      if (now > (record?.fault?.last ?? now) + REMEMBERED_S) record?.pass(now);
      for (const one of cases) this.#review(satellite, one, false);
      const kept = cases.filter(({ sent }) => Math.abs(now - (sent?.end ?? now)) <= REMEMBERED_S);
      if (kept.length > 0) this.#cases.set(satellite, kept);
      else this.#cases.delete(satellite);
    }
  }

  #review(satellite: Satellite, one: Case, isNews = true): void {
    const record = this.#records.get(satellite);
    const isTaken = this.#cases.get(satellite)?.some(({ fault }) => fault === record?.fault);
    if (!isTaken) this.#joins(one, record?.fault);
    const spell = this.#spells.get(satellite);
    if (record && spell && one.own && overlap({ start: spell.from, end: spell.until }, one.own, 0)) {
      // A flickering error starts many spells, and what an earlier one showed stands while it is recent.
      const hasLapsed = one.spell === null || one.spell === spell || spell.until - one.spell.until > SLACK_S;
      const isRemembered = (record.recent[0]?.time ?? 0) <= spell.until;
      const foundM = isRemembered ? refutingM(one.own, spell, record) : one.refutingM;
      if (foundM !== null || hasLapsed) [one.spell, one.refutingM] = [spell, foundM];
      one.isMostlyLocal ||= one.fault === record.fault && isMostlyLocal(one.own, one.peakAt, spell, record);
    }
    const event = eventOf(satellite, one);
    if (!event || !(isNews || differs(event, one.sent))) return;
    one.sent = event;
    this.#emit(event);
  }
}

function eventOf(
  satellite: Satellite,
  { own, fault, refutingM, isMostlyLocal, sent }: Case,
): MonitorEvent | null {
  const identity = sent && { start: sent.start, service: sent.service };
  if (!own) return fault && { ...reported(satellite, fault), ...identity };
  if (!fault) return refutingM === null ? own : refuted(own, refutingM);
  const end = own.end === null || fault.end === null ? null : (Math.max(own.end, fault.end) as GpsTime);
  if (isMostlyLocal) return { ...reported(satellite, fault, own.sizeM), ...identity, end };
  return { ...confirmed(own, fault), ...identity, end };
}

const differs = (event: MonitorEvent, sent: MonitorEvent | null): boolean =>
  !sent ||
  event.end !== sent.end ||
  event.cause !== sent.cause ||
  event.evidence?.length !== sent.evidence?.length ||
  isByCorrections(event) !== isByCorrections(sent) ||
  (event.sizeM ?? 0) > NEWS_FACTOR * (sent.sizeM ?? 0);
