import { systemOf } from '../../gnss/satellite.ts';
import { median } from '../../gnss/statistics.ts';
import { WITNESSES } from '../../standards/integrity.ts';
import { ionosphereMarginM, type Reading } from './combination.ts';
import { LEAST_SATELLITES, type Subject } from './constellation.ts';
import { type BandResiduals, ionosphereFree, isPartner } from './paths.ts';

/** What a suspect's frequencies say, each on its own. */
export interface Frequencies {
  /** The error on each, against the other satellites that have it. The first comes first. */
  readonly errors: readonly { readonly name: string; readonly errorM: number }[];
  /** `unclear`: they differ, but by no more than the ionosphere could make them. */
  readonly verdict: 'alone' | 'agree' | 'unclear' | 'differ';
}

/** A single-frequency error of this many margins is beyond an ordinary ionosphere. */
const IONOSPHERE_DEVIATIONS = 2;

/**
 * A pair is also off when only one of its codes is. That leaves the other code near zero, where a satellite's
 * fault leaves all of them near the pair's error. `stormM` is what a storm adds now, if there is one.
 */
export function compareFrequencies(subject: Subject, stormM: number): Frequencies {
  const { best, first } = subject;
  const { satellite } = best.path.range;
  const errors = [{ name: WITNESSES[systemOf(satellite)].first as string, errorM: first.rawErrorM }];
  const pairsM: number[] = [];
  for (const other of best.path.others()) {
    const errorM = errorAmong(
      subject,
      other,
      ({ codeM, band }, { path }) => codeM - band.gamma * path.range.ionosphereM,
    );
    if (errorM === null) continue;
    errors.push({ name: other.band.name, errorM });
    if (!isPartner(other.band) || other.band === best.partner?.band) continue;
    const pairM = errorAmong(subject, other, (band, { path }) => ionosphereFree(path.first, band).codeM);
    if (pairM !== null) pairsM.push(pairM);
  }
  if (errors.length === 1) return { errors, verdict: 'alone' };

  const shows = (errorM: number): boolean => errorM / best.rawErrorM > 0.5;
  // Another pair is free of the ionosphere too, so it has no excuse.
  if (pairsM.length > 0 && !pairsM.some(shows)) return { errors, verdict: 'differ' };
  const isInFirst = shows(first.rawErrorM) || pairsM.length > 0;
  if (isInFirst && errors.slice(1).some(({ errorM }) => shows(errorM))) return { errors, verdict: 'agree' };
  const neededM = Math.abs(first.rawErrorM - best.rawErrorM);
  const couldBeIonosphere =
    best.partner && neededM < IONOSPHERE_DEVIATIONS * Math.max(stormM, ionosphereMarginM(best.path));
  return { errors, verdict: couldBeIonosphere ? 'unclear' : 'differ' };
}

/** One satellite's value in a signal, less the receiver's clock in that signal. Null if few satellites share it. */
function errorAmong(
  { system, first, isBorrowed }: Subject,
  signal: BandResiduals,
  residualOf: (band: BandResiduals, reading: Reading) => number,
): number | null {
  // This takes out the first frequency's clock and a wrong site, and leaves the signal's own delay.
  const errorOf = (band: BandResiduals, reading: Reading): number =>
    residualOf(band, reading) + reading.errorM - reading.residualM;
  const delaysM = system.flatMap((reading) => {
    const band = reading.path.others().find(({ code }) => code === signal.code);
    return band ? errorOf(band, reading) - (isBorrowed ? reading.errorM : 0) : [];
  });
  return delaysM.length < LEAST_SATELLITES ? null : errorOf(signal, first) - median(delaysM);
}
