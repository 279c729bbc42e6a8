import type { GpsTime } from '../../gnss/time.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import type { Advice } from '../epoch.ts';
import type { Emit } from '../stage.ts';
import { DAMAGED_LINK, describeCounts, LinkCheck } from './link-check.ts';
import { UnreadCheck } from './unread-check.ts';

/** Every system repeats its health within a minute. */
export const NAVIGATION_PATIENCE_S = 90;

/** More messages than any receiver sends between two epochs, even at one epoch in 30 s. */
const MEASUREMENT_PATIENCE_EVENTS = 3_000;
const MEASUREMENT_PATIENCE_S = 35;

const ADVICE = {
  measurements:
    "The receiver is not sending raw measurements. With them, sismon would give each satellite's range error, and each system's coverage, availability and position error. Turn on UBX-RXM-RAWX, SBF MeasEpoch or RTCM MSM, if the receiver has them.",
  navigation:
    'The receiver is not sending navigation data (subframes), so there is no ephemeris and every second is missed. Turn on UBX-RXM-SFRBX, the SBF raw navigation blocks or the RTCM ephemerides; or give --navigation a second source of them: a caster, a file or a folder. For a replay, add a RINEX navigation file.',
  date: 'The input does not say its date. Give it with --date YYYY-MM-DD. If it has no ephemerides either, --navigation gives both.',
  'nmea-no-geoid':
    "The receiver's fixes lack the geoid separation, so their altitude is taken to be above sea level, and the EGM96 geoid model is added. The receiver's own model may differ from it by a few metres, which then count as vertical error.",
  'nmea-no-height': 'The fixes have no height, and are left out. Turn on GGA or GNS.',
  'nmea-not-measured': 'The positions are typed in or simulated, not measured, and are left out.',
  'fix-held':
    'The receiver is in time mode or a fixed base: it repeats a position that it was given, so its fixes are left out.',
  'no-fix': 'The receiver has no three-dimensional fix. Does the antenna see the sky?',
  'rtcm3-of-base':
    "The RTCM on this link states a position away from the receiver's own fix, so it is taken for a base's corrections: its measurements and its site are left out. To assess the base, give sismon the base's stream alone.",
  ssr: "The receiver's link carries orbit and clock corrections, which are not used from there. Give their stream with --corrections.",
  damage: DAMAGED_LINK,
  antenna: 'The receiver reports a short or an open circuit at the antenna.',
  jamming: 'The receiver reports jamming.',
  spoofing: 'The receiver reports signs of spoofing.',
} as const;

type Topic = keyof typeof ADVICE;

const FIX_TOPICS: readonly Topic[] = ['nmea-no-height', 'nmea-not-measured', 'fix-held', 'no-fix'];

/** Notices what is missing from the input or wrong with it, and says so once. */
export class InputCheck {
  readonly link = new LinkCheck();
  readonly #emit: Emit<Advice>;
  readonly #unread: UnreadCheck;
  readonly #seen = new Set<Topic>();
  readonly #advised = new Set<Topic>();
  #firstTracked: GpsTime | null = null;
  #firstFix: GpsTime | null = null;
  #events = 0;
  #isArchive = false;

  constructor(emit: Emit<Advice>) {
    this.#emit = emit;
    this.#unread = new UnreadCheck(emit);
  }

  get hasNavigation(): boolean {
    return this.#seen.has('navigation');
  }

  add(event: ReceiverEvent, now: GpsTime | null): void {
    this.link.add(event, now);
    this.#unread.add(event);
    if (event.type === 'fix' && event.hasModelledHeight) this.#set('nmea-no-geoid', true, event.time);
    if (event.type === 'ssr') this.#set('ssr', true);
    if (event.type === 'undated') this.#set('date', true);
    if (event.type === 'skipped' && event.kind === 'rtcm3-of-base') this.#set(event.kind, true);
    if (event.type === 'measurements' || event.type === 'fix') this.#set('date', false);
    if (event.type === 'discarded' || event.type === 'measurements')
      this.#set('damage', this.link.isDamaged(now));
    if (event.type === 'receiver-status') {
      this.#set('antenna', event.antenna === 'short' || event.antenna === 'open');
      this.#set('jamming', event.jamming === 'warning' || event.jamming === 'critical');
      this.#set('spoofing', event.spoofing === 'indicated' || event.spoofing === 'affirmed');
    }
    if (!this.#seen.has('measurements')) this.#checkFixes(event);
    if (!this.#seen.has('measurements') || !this.#seen.has('navigation')) this.#lookForBothHalves(event);
  }

  end(): void {
    this.#unread.tell();
    if (this.#firstTracked !== null) this.#miss('navigation');
    if (this.#events > 0 && !this.#isArchive && !this.#advised.has('date')) this.#miss('measurements');
    const message = describeCounts(this.link.counts);
    if (message) this.#emit({ type: 'advice', topic: 'skipped', message });
  }

  /** Without measurements, all depends on the receiver's own fixes. */
  #checkFixes(event: ReceiverEvent): void {
    if (event.type === 'skipped' && FIX_TOPICS.includes(event.kind as Topic)) this.#miss(event.kind as Topic);
    if (event.type === 'fix' && !event.ecefM) this.#miss('no-fix');
    if (event.type === 'fix' && event.ecefM && event.isHeld) {
      this.#see('no-fix');
      this.#miss('fix-held');
    } else if (event.type === 'measurements' || (event.type === 'fix' && event.ecefM))
      for (const topic of FIX_TOPICS) this.#see(topic);
  }

  #lookForBothHalves(event: ReceiverEvent): void {
    if (event.type === 'orbit-archive') this.#isArchive = true;
    if (event.type === 'relayed' && event.data.type === 'ephemeris') this.#see('navigation');
    if (event.type === 'health' || event.type === 'ephemeris') this.#see('navigation');
    if (event.type === 'measurements') {
      this.#see('measurements');
      if (event.measurements.length === 0) return;
      this.#firstTracked ??= event.time;
      if (event.time - this.#firstTracked > NAVIGATION_PATIENCE_S) this.#miss('navigation');
    } else if (event.type !== 'discarded' && !this.#isArchive) {
      if (event.type === 'fix') this.#firstFix ??= event.time;
      const waitedS = event.type === 'fix' ? event.time - (this.#firstFix ?? 0) : 0;
      if (++this.#events > MEASUREMENT_PATIENCE_EVENTS || waitedS > MEASUREMENT_PATIENCE_S)
        this.#miss('measurements');
    }
  }

  #see(topic: Topic): void {
    this.#seen.add(topic);
    this.#set(topic, false);
  }

  #miss(topic: Topic): void {
    // Measurements that come and are not read have advice of their own.
    const isExplained = topic === 'measurements' && this.#unread.hasHeard;
    this.#set(topic, !this.#seen.has(topic) && !isExplained);
  }

  #set(topic: Topic, isWrong: boolean, noteFrom?: GpsTime): void {
    if (isWrong === this.#advised.has(topic)) return;
    if (isWrong) this.#advised.add(topic);
    else this.#advised.delete(topic);
    this.#emit({
      type: 'advice',
      topic,
      message: isWrong ? ADVICE[topic] : null,
      ...(noteFrom && { noteFrom }),
    });
  }
}
