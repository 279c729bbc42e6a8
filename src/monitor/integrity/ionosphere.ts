import { lengthOf } from '../../figures/event.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { median } from '../../gnss/statistics.ts';
import { type GpsTime, HOUR_S, MINUTE_S } from '../../gnss/time.ts';
import { obliquity, type Reading } from './combination.ts';
import type { Subject } from './constellation.ts';
import type { IonosphereDisturbance } from './judgement.ts';
import { type Smoother, STIR_MEMORY_S } from './smoother.ts';

/** Beyond the model, scaled to the zenith. */
const DEPARTURE_M = 15;

/** 12 TEC units a minute at the zenith. */
const RATE_M_PER_MINUTE = 2;

/** A pair that is tracked well stays within this. */
const SOUND_M = 6;

/** Its gradients outlast what first showed them. */
const LINGER_S = HOUR_S;

/** A carrier's drift against another, a minute ago. */
interface Drift {
  readonly second: GpsTime;
  readonly smoother: Smoother;
  readonly driftM: number;
  readonly rateMPerMinute: number;
}

const isSound = ({ errorM, rawErrorM, smoother }: Reading): boolean =>
  smoother.lockS >= MINUTE_S &&
  Math.max(Math.abs(errorM), Math.abs(rawErrorM), 2 * smoother.jitterM) < SOUND_M;

const departureOf = ({ best, first }: Subject): number => first.rawErrorM - (best.partner ? best.errorM : 0);

/** What all its peers share is only a difference between two clocks. */
function standsOut(subject: Subject, all: readonly Subject[]): boolean {
  const sharedM = median(all.filter(({ peers }) => peers === subject.peers).map(departureOf));
  return Math.abs(sharedM) < Math.abs(departureOf(subject)) / 2;
}

/** On one frequency, the carrier's drift is the ionosphere's when the code pulls as far the other way. */
function divergenceMPerMinute({ smoother, errorM, rawErrorM }: Reading): number {
  const isOpposed = (errorM - rawErrorM) / smoother.stirM > 0.5;
  return isOpposed ? (-smoother.stirM * MINUTE_S) / STIR_MEMORY_S : 0;
}

/** Measures the ionosphere along each path: between two frequencies, or else between code and carrier. */
export class IonosphereWatch {
  readonly #drifts = new Map<Satellite, Drift>();
  #seen = 0 as GpsTime;

  wasDisturbed(second: GpsTime): boolean {
    return Math.abs(second - this.#seen) <= LINGER_S;
  }

  /** One sign alone could be bad tracking, so it takes two. */
  update(subjects: readonly Subject[], second: GpsTime): IonosphereDisturbance | null {
    const evidence: string[] = [];
    let sizeM = 0;
    for (const subject of subjects) {
      const { best, first } = subject;
      const { range } = best.path;
      const rate = best.partner ? this.#rateMPerMinute(best, first, second) : divergenceMPerMinute(best);
      // The ionosphere leaves a pair alone, and bad tracking does not.
      if (best.partner && !isSound(best)) continue;
      const slant = obliquity(range);
      const departureM = departureOf(subject);
      if (best.partner && Math.abs(departureM) > DEPARTURE_M * slant && standsOut(subject, subjects))
        evidence.push(
          `Its two frequencies put the delay to ${range.satellite} ${lengthOf(departureM)} from the model.`,
        );
      if (Math.abs(rate) > RATE_M_PER_MINUTE * slant)
        evidence.push(`The delay to ${range.satellite} changes by ${lengthOf(rate)} a minute.`);
      if (best.partner || rate !== 0) sizeM = Math.max(sizeM, Math.abs(departureM));
    }
    if (evidence.length < 2) return null;
    this.#seen = second;
    return { sizeM, evidence };
  }

  #rateMPerMinute(best: Reading, first: Reading, second: GpsTime): number {
    const { satellite } = best.path.range;
    const { smoother } = best;
    const before = this.#drifts.get(satellite);
    const spanS = second - (before?.second ?? 0);
    const isUnbroken =
      before?.smoother === smoother && spanS > 0 && Math.min(smoother.lockS, first.smoother.lockS) >= spanS;
    if (isUnbroken && spanS < MINUTE_S) return before.rateMPerMinute;
    const driftM = smoother.travelM - first.smoother.travelM;
    const rateMPerMinute = isUnbroken ? ((driftM - before.driftM) * MINUTE_S) / spanS : 0;
    this.#drifts.set(satellite, { second, smoother, driftM, rateMPerMinute });
    return rateMPerMinute;
  }
}
