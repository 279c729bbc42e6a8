import { DEGREE } from '../../gnss/constants.ts';
import { median } from '../../gnss/statistics.ts';
import { DAY_S, type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import { dot, type Vector } from '../../gnss/vector.ts';
import type { Reading } from './combination.ts';
import type { Subject } from './constellation.ts';
import { type History, isCodeAlone, type Onset, type Weighing, weigh } from './evidence.ts';
import { SEVERAL_S, type Suspicion } from './judgement.ts';
import type { Smoother } from './smoother.ts';

/** A carrier at a moment when the satellite was sound. */
interface CarrierMark {
  readonly smoother: Smoother;
  readonly travelM: number;
}

interface Baseline {
  readonly second: GpsTime;
  readonly errorM: number;
  readonly cn0DbHz: number | null;
  readonly best: CarrierMark;
  readonly first: CarrierMark;
}

/** A run of epochs over the floor. */
interface Spell {
  readonly lineOfSight: Vector;
  readonly errorM: number;
  /** The signal's strength just before, if the error came all at once. */
  readonly strengthBeforeDbHz: number | null;
  /** The error has stayed near what it first was. */
  isSteady: boolean;
  isCodeAlone: boolean;
  /** Since when, and for how many epochs, everything has pointed to the satellite. */
  accusedSince: GpsTime | null;
  accusations: number;
  verdict: Suspicion;
}

/** Over a longer time the ionosphere and the station's own errors change too much to tell an onset from. */
const BASELINE_S = 10 * MINUTE_S;

/** A blame stands until the error is well inside the limit, so that noise cannot cut one fault into many. */
const HOLD = { ofLimit: 0.8, ofFloor: 0.5 } as const;

/** A detour changes by more than the share below while the satellite moves through this angle. */
const TRAVEL_RAD = 30 * DEGREE;
const STEADY_SHARE = 0.3;

/** Five standard deviations, in medians of the absolute value. */
const WANDER_MEDIANS = 7.5;

/** One epoch of the slowest input. */
const AT_ONCE_S = 30;

/** C/N0 goes up and down by this much from one epoch to the next. */
const FLICKER_DB = 2.5;

/** A weaker signal may have been half blocked already. */
const DIRECT_DBHZ = 35;

/** Unseen for longer, a satellite is judged afresh. */
const FORGOTTEN_S = 5 * MINUTE_S;

/** Follows one satellite from sound to suspect to blamed. */
export class Suspect {
  #baseline: Baseline | null = null;
  #spell: Spell | null = null;
  #second = 0 as GpsTime;
  #lastBlame: { readonly second: GpsTime; readonly errorM: number } | null = null;

  judge(
    subject: Subject,
    second: GpsTime,
    surroundings: () => Pick<History, 'isPoorSite' | 'isMarkedSky' | 'isIonosphereDisturbed'>,
  ): Suspicion | null {
    const { best } = subject;
    if (Math.abs(second - this.#second) > FORGOTTEN_S) this.#spell = null;
    this.#second = second;
    const onset = Math.abs(best.errorM) > HOLD.ofLimit * best.limitM ? this.#onset(subject, second) : null;
    if (!this.#isOver(subject, onset)) {
      this.#spell = null;
      this.#renewBaseline(subject, second);
      return null;
    }
    const { lineOfSight } = best.path.range;
    this.#spell ??= {
      lineOfSight,
      errorM: best.errorM,
      strengthBeforeDbHz: this.#strengthBefore(best, second),
      isSteady: true,
      isCodeAlone: false,
      accusedSince: null,
      accusations: 0,
      verdict: { source: 'unknown', evidence: [], worst: null },
    };
    const spell = this.#spell;
    if (spell.verdict.source === 'satellite') {
      this.#lastBlame = { second, errorM: best.errorM };
      return spell.verdict;
    }
    const isLike = ({ errorM }: { errorM: number }): boolean =>
      Math.abs(best.errorM / errorM - 1) < STEADY_SHARE;
    spell.isSteady &&= isLike(spell);
    const blame = this.#lastBlame;
    const hasTravelled =
      (spell.isSteady && dot(lineOfSight, spell.lineOfSight) < Math.cos(TRAVEL_RAD)) ||
      (blame !== null && Math.abs(second - blame.second) < DAY_S && isLike(blame));
    if (onset) spell.isCodeAlone = isCodeAlone(onset);
    const around = surroundings();
    // At a poor site a reflection can be as strong as what was left of the direct signal.
    const isUndimmed = !around.isPoorSite && isAsStrong(best.path.range.cn0DbHz, spell.strengthBeforeDbHz);
    const weighing = weigh(subject, {
      onset,
      isCodeAlone: spell.isCodeAlone,
      hasTravelled,
      isUndimmed,
      ...around,
    });
    spell.verdict = decide(spell, weighing, best, second, hasTravelled);
    return spell.verdict;
  }

  #isOver({ best, first, peers }: Subject, onset: Onset | null): boolean {
    const { errorM, rawErrorM, limitM, floorM } = best;
    // The carrier alone may have led the smoothed error astray.
    if (!(rawErrorM / errorM > 0.5)) return false;
    const sizeM = Math.abs(errorM);
    if (sizeM > floorM) return true;
    // A pair multiplies the receiver's biases, so the first frequency may be the surer of the two.
    if (sizeM > limitM && Math.sign(errorM) * first.errorM > first.floorM) return true;
    // A change that the carrier measured needs no margin for the biases that were there before it.
    if (sizeM > limitM && onset && pulledM(onset, errorM) > Math.max(limitM, wanderM(peers))) return true;
    const isBlamed = this.#spell?.verdict.source === 'satellite';
    const holdM = isBlamed
      ? Math.max(HOLD.ofLimit * limitM, HOLD.ofFloor * floorM)
      : Math.max(limitM, HOLD.ofLimit * floorM);
    return this.#spell !== null && sizeM > holdM;
  }

  #strengthBefore({ limitM }: Reading, second: GpsTime): number | null {
    const baseline = this.#baseline;
    const wasSound =
      baseline && Math.abs(second - baseline.second) <= AT_ONCE_S && Math.abs(baseline.errorM) < limitM / 2;
    return wasSound ? baseline.cn0DbHz : null;
  }

  #onset({ best, first }: Subject, second: GpsTime): Onset | null {
    const baseline = this.#baseline;
    if (!baseline) return null;
    const spanS = second - baseline.second;
    const movedM = ({ smoother }: Reading, mark: CarrierMark): number | null =>
      smoother === mark.smoother && spanS > 0 && smoother.lockS >= spanS
        ? smoother.travelM - mark.travelM
        : null;
    const carrierM = movedM(best, baseline.best);
    const codeM = best.rawErrorM - baseline.errorM;
    // A smaller change is lost in the code's noise.
    if (carrierM === null || Math.abs(codeM) < Math.max(best.limitM / 3, 3 * best.smoother.jitterM))
      return null;
    return { codeM, carrierM, firstCarrierM: movedM(first, baseline.first), spanS };
  }

  #renewBaseline({ best, first }: Subject, second: GpsTime): void {
    const ageS = second - (this.#baseline?.second ?? 0);
    const isUsable = this.#baseline?.best.smoother === best.smoother && ageS <= best.smoother.lockS;
    if (isUsable && ageS < BASELINE_S && Math.abs(best.errorM) > best.limitM / 2) return;
    const markOf = ({ smoother }: Reading): CarrierMark => ({ smoother, travelM: smoother.travelM });
    this.#baseline = {
      second,
      errorM: best.errorM,
      cn0DbHz: best.path.range.cn0DbHz,
      best: markOf(best),
      first: markOf(first),
    };
  }
}

const isAsStrong = (nowDbHz: number | null, beforeDbHz: number | null): boolean =>
  nowDbHz !== null &&
  beforeDbHz !== null &&
  nowDbHz >= DIRECT_DBHZ &&
  Math.abs(nowDbHz - beforeDbHz) < FLICKER_DB;

/** How far code and carrier both moved in the direction of the error. */
const pulledM = ({ codeM, carrierM }: Onset, errorM: number): number =>
  Math.min(Math.sign(errorM) * codeM, Math.sign(errorM) * carrierM);

/** How far a sound satellite may have moved, to judge by the others. A moved antenna stirs them all. */
const wanderM = (peers: readonly Reading[]): number =>
  WANDER_MEDIANS * median(peers.map(({ smoother }) => Math.abs(smoother.stirM)));

/** One epoch may be a blunder, whatever it shows. And what was shown to be local stays so. */
function decide(
  spell: Spell,
  weighing: Weighing,
  best: Reading,
  second: GpsTime,
  hasTravelled: boolean,
): Suspicion {
  const { source, waitS, evidence, worst } = weighing;
  const wasLocal = spell.verdict.source === 'reflection' || spell.verdict.source === 'ionosphere';
  if (source !== 'satellite') {
    spell.accusedSince = null;
    return source === 'unknown' && wasLocal ? spell.verdict : weighing;
  }
  // A reflection comes with slips, so the wait begins again at each.
  const hasSlipped = best.residuals.carrierM !== null && best.smoother.lockS === 0;
  if (spell.accusedSince === null || (hasSlipped && waitS > MINUTE_S / 2)) {
    spell.accusedSince = second;
    spell.accusations = 0;
  }
  const lastedS = second - spell.accusedSince;
  const neededS = wasLocal && !hasTravelled && waitS > 0 ? Math.max(waitS, BASELINE_S) : waitS;
  if (++spell.accusations >= (waitS > 0 ? 3 : 2) && lastedS >= Math.max(neededS, SEVERAL_S)) {
    const lasted = waitS > 0 ? [`It held for ${lastedS} s with no sign of a local cause.`] : [];
    return { source, evidence: [...evidence, ...lasted], worst };
  }
  if (wasLocal) return spell.verdict;
  return {
    source: 'unknown',
    evidence: [...evidence, 'It has not lasted long enough to rule out a local cause.'],
    worst,
  };
}
