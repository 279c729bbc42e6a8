import { lengthOf } from '../../figures/event.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { median } from '../../gnss/statistics.ts';
import { MINUTE_S } from '../../gnss/time.ts';
import { MAJOR_FAILURE_M } from '../../standards/integrity.ts';
import { HIGH_RAD, zenithLevelDbHz } from '../antenna.ts';
import { obliquity } from './combination.ts';
import { LEAST_SATELLITES, type Subject } from './constellation.ts';
import { compareFrequencies, type Frequencies } from './frequencies.ts';
import type { Source, Suspicion } from './judgement.ts';

// Weighs a satellite against the ionosphere, a reflection and bad tracking, by what each leaves behind.

export interface Weighing extends Suspicion {
  /** For how long the same must hold before the satellite is blamed. */
  readonly waitS: number;
}

/** How an error began, where the carrier held from before it. */
export interface Onset {
  readonly codeM: number;
  readonly carrierM: number;
  /** The carrier of the first frequency alone. Null if it slipped. */
  readonly firstCarrierM: number | null;
  readonly spanS: number;
}

/** What is known of an error beyond this epoch. */
export interface History {
  readonly onset: Onset | null;
  /** The code has moved without the carrier, even if that has slipped since. */
  readonly isCodeAlone: boolean;
  /** It has stayed the same while the satellite moved far across the sky, as no reflection does. */
  readonly hasTravelled: boolean;
  /** It came all at once and cost the signal no strength, as the loss of the direct path would. */
  readonly isUndimmed: boolean;
  /** Other satellites have been reflected within the hour, or at some time in this part of the sky. */
  readonly isPoorSite: boolean;
  readonly isMarkedSky: boolean;
  readonly isIonosphereDisturbed: boolean;
}

/** The share of the code's change that the carrier must show, and the share under which it contradicts the code. */
const CARRIER = { confirms: 0.7, refutes: 0.3 } as const;

/** A reflector further than half of this sends back too little to be tracked. */
const LONGEST_DETOUR_M = 1_000;

/** A reflector 300 m away changes its detour by under 0.05 m/s as the satellite moves. */
const FASTEST_DETOUR_M_PER_S = 0.05;

/** Reflection costs a signal at least the first. Generations of satellites differ by less than the second. */
const WEAKER_DB = { doubtful: 6, reflected: 10 } as const;

/** A geodetic antenna loses this much more at the horizon than an ordinary one. */
const STEEP_ANTENNA_DB = 6;

/** Below this a receiver may lock on the wrong peak, and give a range that is kilometres off. */
const UNSURE_DBHZ = 28;

/** Receivers mistake one satellite for another, such as two of GLONASS that share a channel. */
const ANOTHER_SATELLITE_M = 2e6;

/** The worst storms have put one part of a station's sky this far from the rest, at the zenith. */
const STORM_M = 25;

/** A storm's delay changes by more than this share in three minutes. */
const RESTLESS_SHARE = 0.05;

/** Reflections come and go within minutes, and last longest near the horizon. */
const WAIT_S = { short: 10, high: MINUTE_S, middle: 2 * MINUTE_S, low: 10 * MINUTE_S } as const;
const LOW_RAD = 15 * DEGREE;

export const isCodeAlone = ({ carrierM, codeM }: Onset): boolean => carrierM / codeM < CARRIER.refutes;

export function weigh(subject: Subject, history: History): Weighing {
  const { best } = subject;
  const { onset } = history;
  const frequencies = compareFrequencies(subject, history.isIonosphereDisturbed ? stormM(subject) : 0);
  const worst = frequencies.errors.reduce((a, b) => (Math.abs(b.errorM) > Math.abs(a.errorM) ? b : a));
  const evidence: string[] = [];
  const found = (source: Source, sentence: string | null, waitS = 0): Weighing => ({
    source,
    waitS,
    worst,
    evidence: sentence ? [...evidence, sentence] : evidence,
  });

  const peers = quietPeers(subject);
  evidence.push(peers.sentence);
  if (!peers.areQuiet) return found('unknown', null);
  if (Math.abs(best.errorM + subject.shiftM) < Math.abs(best.errorM) / 2)
    return found('unknown', 'But it is they that have moved against the other systems.');
  if (Math.abs(best.errorM) > ANOTHER_SATELLITE_M)
    return found('unknown', 'A range so far off may be that of another satellite.');

  const share = onset ? onset.carrierM / onset.codeM : null;
  const isConfirmed = share !== null && Math.abs(share - 1) < 1 - CARRIER.confirms;
  if (onset) evidence.push(describeOnset(onset));
  if (share !== null && share < -CARRIER.refutes && !best.partner)
    return found('ionosphere', 'Only the ionosphere moves code and carrier in opposite ways.');

  const haveMovedAlike = isConfirmed && best.partner !== null && onset !== null && movedAlike(onset);
  evidence.push(describeFrequencies(frequencies, haveMovedAlike, best.rawErrorM));
  if (!haveMovedAlike && frequencies.verdict === 'differ')
    return found('reflection', 'A fault in the satellite would be the same on every frequency.');
  if (!haveMovedAlike && frequencies.verdict === 'unclear')
    return found('unknown', 'That may be one bad signal, or a fault and the ionosphere together.');

  const isDetour = best.errorM > 0 && best.errorM < LONGEST_DETOUR_M && !history.hasTravelled;
  const isFast = onset !== null && Math.abs(onset.carrierM) > FASTEST_DETOUR_M_PER_S * onset.spanS;
  if (isConfirmed && (isFast || !isDetour)) return found('satellite', null);
  if (history.isCodeAlone && !history.hasTravelled)
    return found(isDetour ? 'reflection' : 'unknown', 'A fault in the satellite would move its carrier too.');

  if (history.isUndimmed && best.partner && areAlike(frequencies, best.rawErrorM))
    return found('satellite', 'It came all at once, and the signal is as strong as before.');

  const objection = objectionTo(subject, history, isDetour && !history.isUndimmed);
  if (objection) return found(objection.source, objection.sentence);
  if (isConfirmed && best.path.range.elevationRad >= LOW_RAD) return found('satellite', null);
  if (history.hasTravelled)
    evidence.push('It has been the same in other parts of the sky, as no reflection is.');
  else if (!isDetour) evidence.push(`No reflection makes a range ${best.errorM < 0 ? 'short' : 'so long'}.`);
  return found('satellite', null, waitOf(subject, history, isDetour));
}

/** Only a quiet majority of three or more can show which satellite is the one at fault. */
function quietPeers({ best, peers, isBorrowed }: Subject): { areQuiet: boolean; sentence: string } {
  const others = peers.filter((peer) => peer !== best);
  const quiet = others.filter(({ errorM }) => Math.abs(errorM) < Math.abs(best.errorM) / 3);
  const areQuiet = quiet.length >= LEAST_SATELLITES - 1 && quiet.length > others.length / 2;
  if (!areQuiet)
    return { areQuiet, sentence: 'Too few of the other satellites agree to single this one out.' };
  const withinM = Math.max(...quiet.map(({ errorM }) => Math.abs(errorM)));
  const whose = isBorrowed ? 'satellites of another system' : 'other satellites';
  return {
    areQuiet,
    sentence: `${quiet.length} of ${others.length} ${whose} agree within ${lengthOf(withinM)}.`,
  };
}

/** The ionosphere-free carrier and the first one move alike only if both frequencies do. */
const movedAlike = ({ carrierM, firstCarrierM }: Onset): boolean =>
  firstCarrierM !== null && Math.abs(firstCarrierM / carrierM - 1) < 1 - CARRIER.confirms;

const areAlike = ({ errors }: Frequencies, pairM: number): boolean =>
  errors.every(({ errorM }) => Math.abs(errorM / pairM - 1) < 1 - CARRIER.confirms);

/** What speaks against blaming the satellite for an error that no carrier saw begin. */
function objectionTo(
  subject: Subject,
  { isMarkedSky, isIonosphereDisturbed, hasTravelled }: History,
  isDetour: boolean,
): { source: Source; sentence: string } | null {
  const { best, system } = subject;
  const { range } = best.path;
  if (range.cn0DbHz !== null && range.cn0DbHz < UNSURE_DBHZ && !hasTravelled) {
    const sentence = `At ${range.cn0DbHz.toFixed(0)} dB-Hz a receiver may lock on the wrong peak.`;
    return { source: isDetour ? 'reflection' : 'unknown', sentence };
  }
  if (isDetour && range.cn0DbHz !== null) {
    // At a poor site half the signals are weak, so the stronger half sets the standard.
    const levels = system.map(({ path }) => zenithLevelDbHz(path.range));
    const middle = median(levels);
    const steepDb = STEEP_ANTENNA_DB * (1 - range.lineOfSight[2]) ** 2;
    const weakerDb = median(levels.filter((level) => level >= middle)) - zenithLevelDbHz(range) - steepDb;
    const sentence = `Its signal is ${weakerDb.toFixed(0)} dB weaker than the others, as a reflected one is.`;
    if (weakerDb >= WEAKER_DB.doubtful)
      return { source: weakerDb >= WEAKER_DB.reflected ? 'reflection' : 'unknown', sentence };
  }
  if (isDetour && isMarkedSky)
    return { source: 'unknown', sentence: 'Other satellites have been reflected in this part of the sky.' };
  if (isIonosphereDisturbed && couldBeStorm(subject))
    return { source: 'ionosphere', sentence: 'The ionosphere is disturbed enough to explain it.' };
  const isRestless =
    best.residuals.carrierM === null || Math.abs(best.smoother.stirM / best.errorM) > RESTLESS_SHARE;
  if (isRestless && couldBeStorm(subject) && !hasTravelled)
    return { source: 'unknown', sentence: 'No steady carrier rules out the ionosphere.' };
  return null;
}

const stormM = ({ best }: Subject): number => STORM_M * obliquity(best.path.range);

const couldBeStorm = (subject: Subject): boolean =>
  !subject.best.partner && Math.abs(subject.best.errorM) < subject.best.limitM + stormM(subject);

function waitOf(subject: Subject, { isPoorSite, isUndimmed }: History, isDetour: boolean): number {
  const { partner, path, errorM } = subject.best;
  if (couldBeStorm(subject)) return WAIT_S.low;
  // A reflection that mixes with the direct signal can also shorten a range, by up to half a chip.
  if (!isDetour) return isPoorSite && Math.abs(errorM) < MAJOR_FAILURE_M ? WAIT_S.middle : WAIT_S.short;
  if (path.range.elevationRad < LOW_RAD || (!isUndimmed && (isPoorSite || !partner))) return WAIT_S.low;
  return path.range.elevationRad < HIGH_RAD ? WAIT_S.middle : WAIT_S.high;
}

const describeOnset = ({ codeM, carrierM, spanS }: Onset): string =>
  `Within ${spanS} s the code moved by ${lengthOf(codeM)} and the carrier by ${lengthOf(carrierM)}.`;

function describeFrequencies(frequencies: Frequencies, haveMovedAlike: boolean, pairM: number): string {
  const { errors, verdict } = frequencies;
  const each = errors.map(({ name, errorM }) => `${lengthOf(errorM)} on ${name}`).join(', ');
  if (verdict === 'alone') return `There is one frequency only, with an error of ${each}.`;
  if (haveMovedAlike) return `Both frequencies moved alike. The error is ${each}.`;
  if (verdict === 'agree' && !areAlike(frequencies, pairM))
    return `Each frequency shows it, with the ionosphere's delay added: ${each}.`;
  return `The frequencies ${verdict === 'agree' ? 'agree' : 'differ'}: ${each}.`;
}
