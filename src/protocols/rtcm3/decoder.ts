import { utcOffsetS } from '../../gnss/leap-seconds.ts';
import { validUntil } from '../../gnss/orbits/validity.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime, later, MINUTE_S, unwrap, WEEK_S } from '../../gnss/time.ts';
import type { NavigationDecoder } from '../../navigation/decoder.ts';
import { flawOf, STALE_S } from '../../navigation/vetting/record.ts';
import type { ReceiverEvent, Skipped } from '../events.ts';
import { leftOut } from '../left-out.ts';
import type { Clues } from '../relay/clues.ts';
import { UNREAD } from '../unread.ts';
import { Calendar } from './calendar.ts';
import type { DataSet } from './data-set.ts';
import { Epochs } from './epochs.ts';
import { messageNumber, rtcm3Payload } from './frame.ts';
import { LentCalendar } from './lent-calendar.ts';
import { type Message, readMessage } from './messages.ts';
import type { Observations } from './observations.ts';
import { Origin } from './origin.ts';
import { readSsr, ssrName } from './ssr.ts';
import { timeOf } from './time-tag.ts';

/** About half an hour of four systems at 1 Hz. Beyond it the oldest go. */
const MOST_HELD = 10_000;

/** How long the first epochs wait: for another protocol's measurements, and for a data set to date them. */
const RIVAL_PATIENCE_S = 5;
const DATE_PATIENCE_S = 2 * MINUTE_S;

const skipped = (reason: Skipped['reason'], number: number): Skipped => ({
  type: 'skipped',
  reason,
  kind: `rtcm3-${number}`,
});

const isObservations = (message: Message): message is Observations => message.kind === 'observations';

/** Turns sound RTCM 3 frames into receiver events. It holds them back until it knows the date. */
export class Rtcm3Decoder {
  readonly #navigation: NavigationDecoder;
  readonly #near: GpsTime | undefined;
  readonly #calendar: Calendar;
  readonly #lent: LentCalendar;
  readonly #epochs = new Epochs();
  readonly #origin = new Origin();
  readonly #held: Message[] = [];
  #first: Observations | undefined;
  #now: GpsTime | undefined;
  #receiverTime: GpsTime | undefined;
  #saidUndated = false;
  #hasRival = false;
  #hasOwnDate = false;
  #hasUnread = false;

  constructor(navigation: NavigationDecoder, near?: GpsTime) {
    this.#navigation = navigation;
    this.#near = near;
    this.#calendar = new Calendar(near);
    this.#lent = new LentCalendar(near);
  }

  takeClues({ hours, channels }: Clues): ReceiverEvent[] {
    for (const [satellite, channel] of Object.entries(channels))
      if (channel !== undefined) this.#epochs.channels.set(satellite as Satellite, channel);
    this.#lent.hear(hours);
    const last = this.#navigation.now === undefined ? this.#held.findLast(isObservations) : undefined;
    const date = last && this.#lentDate(last);
    return date === undefined ? [] : this.#release(date);
  }

  /** Takes other protocols' events. Once they measure, RTCM is a copy or another station's: only its data sets count. */
  overhear(events: readonly ReceiverEvent[]): void {
    this.#hasRival ||= events.some((event) => event.type === 'measurements' && event.measurements.length > 0);
    for (const event of events) if (event.type === 'fix') this.#origin.hearFix(event);
  }

  decode(frame: Uint8Array): ReceiverEvent[] {
    const payload = rtcm3Payload(frame);
    const ssr = readSsr(payload);
    if (ssr)
      return [typeof ssr === 'string' ? { type: 'skipped', reason: ssr, kind: ssrName(payload) } : ssr];
    const message = readMessage(payload);
    const number = messageNumber(payload);
    this.#hasUnread ||= UNREAD.has(`rtcm3-${number}`);
    if (typeof message === 'string') return [skipped(message, number)];
    if (message.kind === 'time') {
      this.#calendar.hearTime(message.time);
      return [];
    }
    // Before any observations it has no epoch to end, and need not wait for a date.
    if (message.kind === 'end-of-epoch' && !this.#first && this.#now === undefined)
      return [skipped('unsupported', number)];
    if (message.kind === 'data-set') this.#calendar.hear(message, this.#now);
    if (message.kind === 'site') this.#origin.hearSite(message.ecefM);
    if (this.#now !== undefined) return this.#use(message, this.#now);

    if (this.#held.push(message) > MOST_HELD) this.#held.shift();
    const told = this.#navigation.now;
    if (this.#hasRival && told !== undefined) return this.#release(told);
    if (this.#held.length === MOST_HELD && (told ?? this.#near) !== undefined) return this.#giveUp();
    if (!isObservations(message)) return [];
    const waitedS = this.#waitedS(message);
    if (told !== undefined) return waitedS >= RIVAL_PATIENCE_S ? this.#release(told) : [];
    const date = this.#calendar.date(message) ?? this.#lentDate(message);
    if (date !== undefined) return this.#release(date);
    return waitedS >= DATE_PATIENCE_S ? this.#giveUp() : [];
  }

  end(): ReceiverEvent[] {
    const released = this.#held.length > 0 ? this.#giveUp() : [];
    return [...released, ...(this.#hasRival || this.#origin.isForeign ? [] : this.#epochs.close())];
  }

  /** A time of day alone fits too many days, so it waits a little for a time of week. */
  #lentDate(message: Observations): GpsTime | undefined {
    const isTelling = message.tag.periodS === WEEK_S || this.#waitedS(message) >= RIVAL_PATIENCE_S;
    const date = isTelling ? this.#lent.date(message.tag) : undefined;
    return date && (this.#calendar.stated(message) ?? date);
  }

  #waitedS(message: Observations): number {
    this.#first ??= message;
    const { system, secondS } = this.#first.tag;
    return message.tag.system === system ? Math.abs(unwrap(message.tag.secondS - secondS, DAY_S, 0)) : 0;
  }

  /** Settles for the best date at hand. With none it says so, and goes on waiting. */
  #giveUp(): ReceiverEvent[] {
    const epochs = this.#held.filter(isObservations);
    const stated =
      epochs.length > 0
        ? epochs.slice(-16).map((message) => this.#calendar.date(message))
        : this.#held.map((message) =>
            message.kind === 'data-set' ? message.statedToe(this.#near) : undefined,
          );
    const date =
      this.#navigation.now ??
      stated.find((time) => time !== undefined) ??
      this.#calendar.stated(epochs.at(-1)) ??
      (epochs[0] && this.#lent.date(epochs[0].tag)) ??
      this.#near;
    if (date !== undefined) return this.#release(date);
    // No date would help a stream whose measurements are not read.
    if (this.#saidUndated || (this.#hasUnread && epochs.length === 0)) return [];
    this.#saidUndated = true;
    return [{ type: 'undated', protocol: 'rtcm3' }];
  }

  #release(date: GpsTime): ReceiverEvent[] {
    const held = this.#held.splice(0);
    const tags = held.filter(isObservations).map(({ tag }) => tag);
    const tag = tags.find(({ periodS }) => periodS === WEEK_S) ?? tags[0];
    this.#now = tag ? timeOf(tag, date) : date;
    return held.flatMap((message) => this.#use(message, this.#now ?? date));
  }

  #use(message: Message, before: GpsTime): ReceiverEvent[] {
    const told = this.#navigation.now;
    // A time that has stood still since the last message is no news.
    const now = told === undefined || told === this.#receiverTime ? before : told;
    [this.#now, this.#receiverTime] = [now, told];
    if (message.kind === 'data-set') return this.#dataSet(message, now);
    if (this.#hasRival) return [{ type: 'skipped', reason: 'unsupported', kind: 'rtcm3-second-source' }];
    if (this.#origin.isForeign) return [{ type: 'skipped', reason: 'unsupported', kind: 'rtcm3-of-base' }];
    if (message.kind === 'site') return [{ type: 'site', ecefM: message.ecefM, origin: 'rtcm' }];
    if (message.kind === 'descriptors') return [message.identity];
    if (message.kind === 'observations') return this.#observations(message, now);
    return [...this.#epochs.close(message.number), skipped('unsupported', message.number)];
  }

  #observations(message: Observations, before: GpsTime): ReceiverEvent[] {
    const leaps = this.#navigation.leapSeconds;
    let time = timeOf(message.tag, before, leaps);
    this.#calendar.advance(time);
    if (this.#receiverTime === undefined && !this.#hasOwnDate) time = this.#lent.corrected(message.tag, time);
    if (this.#receiverTime === undefined) time = this.#calendar.date(message, time) ?? time;
    // GLONASS tags a leap second like the second after it, so only the other systems can tell them apart.
    if (message.tag.system === 'R' && utcOffsetS(later(time, -2), leaps) !== utcOffsetS(time, leaps)) {
      const open = this.#epochs.openTime;
      if (open === undefined || Math.abs(open - time) > 1) return [];
      time = open;
    }
    this.#now = time;
    return this.#epochs.add(time, message);
  }

  /** A receiver repeats what it has stored. A set that has run out is no sign that the satellite still sends it. */
  #dataSet(set: DataSet, now: GpsTime): ReceiverEvent[] {
    const ephemeris = set.ephemeris(now, this.#navigation.leapSeconds);
    if (ephemeris === 'mixed') return [leftOut(ephemeris)];
    // A bad record takes its flags and its channel with it.
    const flaw =
      flawOf(ephemeris, this.#navigation.leapSeconds) ?? (now - ephemeris.toe > STALE_S ? 'stale' : null);
    if (flaw) return [leftOut(flaw)];
    if (Math.abs(ephemeris.toe - now) > DAY_S) return [];
    this.#hasOwnDate = true;
    if (ephemeris.message === 'glonass-fdma') this.#epochs.channels.set(set.satellite, ephemeris.channel);
    return now > validUntil(ephemeris) ? [...set.health] : [...set.health, { type: 'ephemeris', ephemeris }];
  }
}
