import { SPOOFING_SIGNS } from '../../figures/event.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { type GpsTime, HOUR_S, MINUTE_S } from '../../gnss/time.ts';
import type { Disturbance, PositionedService, RangedEpoch, Signs } from '../epoch.ts';
import { FadeWatch, type Sign } from './jamming.ts';
import { isScattered, MoveWatch } from './spoofing.ts';

/** Interference is over when it has not shown for this long. */
const LINGER_S = MINUTE_S;

/** A spoofer's navigation data outlives it. */
const DOUBT_S = 10 * MINUTE_S;

/** How fast "usual" follows the signals: in quiet times, and so that a lasting change is accepted in the end. */
const QUIET_MEMORY_S = 5 * MINUTE_S;
const DISTURBED_MEMORY_S = 6 * HOUR_S;

/** Each kind of sign and what it points to, from the most telling down. */
const MEANINGS = {
  move: SPOOFING_SIGNS.move,
  scatter: SPOOFING_SIGNS.scatter,
  detector: '',
  fade: 'Jamming, or a fault in the antenna or its cable?',
  radio: '',
} as const;

const OFF_TRAJECTORY = 'Spoofing, or is the trajectory wrong here?';

type Kind = keyof typeof MEANINGS;
const KINDS = Object.keys(MEANINGS) as Kind[];

interface Seen {
  readonly first: string;
  readonly last: GpsTime;
  readonly latest: Sign;
  readonly worst: Sign;
}

const SCATTER: Sign = { sentence: 'Ranges of several constellations went wrong at once.', size: 0 };
const RADIO: Sign = { sentence: 'The receiver reports jamming.', size: 0 };
const DETECTOR: Sign = { sentence: SPOOFING_SIGNS.detector, size: 0 };

/** Looks for what no fault in space can do: all signals fade together, or several constellations go wrong at once. */
export class InterferenceWatch {
  #fades = new FadeWatch();
  readonly #moves = new MoveWatch();
  /** The signs of the present interference, in the order in which they first showed. */
  readonly #seen = new Map<Kind, Seen>();
  #last = 0 as GpsTime;
  #hasMeasurements = false;
  #isMoving = false;
  readonly #earlier: GpsTime;

  /** `earlier` is when an earlier run last saw interference. The doubt after it goes on. */
  constructor(earlier: GpsTime = 0 as GpsTime) {
    this.#earlier = earlier;
  }

  update(epoch: RangedEpoch<PositionedService>): Disturbance {
    const { second, services } = epoch;
    this.#isMoving = epoch.trajectory !== undefined;
    if (Math.abs(second - this.#last) > LINGER_S) this.#seen.clear();
    if (services.length > 0 && !this.#hasMeasurements)
      [this.#hasMeasurements, this.#fades] = [true, new FadeWatch()];
    // The receiver's list of satellites serves only where there are no measurements at all.
    if (services.length > 0 || !this.#hasMeasurements) this.#look(epoch);
    const present = KINDS.find((kind) => Math.abs(second - (this.#seen.get(kind)?.last ?? 0)) <= LINGER_S);
    return {
      interference: present ? this.#message(present, 'latest') : null,
      signs: present ? this.#signs() : null,
      doubted: [this.#last, this.#earlier].some((last) => Math.abs(second - last) <= LINGER_S + DOUBT_S),
    };
  }

  #look(epoch: RangedEpoch<PositionedService>): void {
    const { second, durationS, services, radio, integrity } = epoch;
    // The ionosphere moves single-frequency positions, and leaves the pairs where they are.
    const isInPlace = integrity?.isInPlace ?? false;
    this.#add('fade', this.#fades.look(epoch), epoch);
    this.#add('radio', radio?.jamming === 'critical' ? RADIO : null, epoch);
    // `indicated` is one detector's suspicion. Only `affirmed` is confirmed (ZED-X20P integration manual, 3.8.1.3).
    this.#add('detector', radio?.spoofing === 'affirmed' ? DETECTOR : null, epoch);
    this.#add('move', isInPlace ? null : this.#moves.look(services), epoch);
    this.#add(
      'scatter',
      !isInPlace && !integrity?.isSiteWrong && isScattered(services) ? SCATTER : null,
      epoch,
    );

    const isOn = Math.abs(second - this.#last) <= LINGER_S;
    const share = durationS / (isOn ? DISTURBED_MEMORY_S : QUIET_MEMORY_S);
    this.#fades.follow(share);
    if (!isOn) this.#moves.follow(services, share);
  }

  #add(kind: Kind, sign: Sign | null, { second, leapSeconds }: RangedEpoch<unknown>): void {
    if (!sign) return;
    const before = this.#seen.get(kind);
    const first = before?.first ?? formatGpsAsUtc(second, leapSeconds).slice(11, 19);
    const worst = before && before.worst.size >= sign.size ? before.worst : sign;
    this.#seen.set(kind, { first, last: second, latest: sign, worst });
    this.#last = second;
  }

  #message(kind: Kind, moment: 'latest' | 'worst'): string {
    const meaning =
      this.#isMoving && (kind === 'move' || kind === 'scatter') ? OFF_TRAJECTORY : MEANINGS[kind];
    return `${this.#seen.get(kind)?.[moment].sentence} ${meaning}`.trim();
  }

  #signs(): Signs {
    const kind = KINDS.find((one) => this.#seen.has(one)) ?? 'fade';
    return {
      message: this.#message(kind, 'worst'),
      evidence: [...this.#seen.values()].map(({ first, worst }) => `From ${first} UTC: ${worst.sentence}`),
      stage: this.#seen.size,
      size: this.#seen.get(kind)?.worst.size ?? 0,
    };
  }
}
