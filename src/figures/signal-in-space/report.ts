import { type Satellite, SYSTEM_NAMES, SYSTEMS, type System, systemOf } from '../../gnss/satellite.ts';
import { rounded } from '../../gnss/statistics.ts';
import { percentiles } from '../distribution.ts';
import { OMISSIONS, type Omission } from './epoch.ts';
import { type ErrorSummary, ErrorSums, type SisSource, type SisSummary, STEPS_PER_M } from './summary.ts';

type Length =
  `${'radial' | 'along' | 'cross' | 'clock' | 'sisre'}Rms` | `${'sisre' | 'worst'}${95 | 999 | 'Max'}`;

/** `seconds` is the time that the samples stand for. An RMS leaves out those over 100 m; a quantile does not. */
export type SisFigures = Readonly<
  Record<'samples' | 'seconds' | 'over100m', number> & Record<Length, number | null>
>;

export interface SatelliteSis extends SisFigures {
  /** Of the data sets that a receiver would use. These are the figures to hold against a standard. */
  readonly excludingExpired: SisFigures;
}

export interface SystemSis extends SatelliteSis {
  readonly epochs: number;
  /** The time that those epochs stand for. */
  readonly observedSeconds: number;
  /** The 95% value of each epoch's RMS of SISRE over the satellites. */
  readonly constellation95: number | null;
  readonly leftOut: Readonly<Record<Omission, number>>;
}

export interface SisPart {
  readonly systems: Partial<Record<System, SystemSis>>;
  readonly satellites: Partial<Record<Satellite, SatelliteSis>>;
}

/** The signal-in-space error by a correction stream, or by precise orbits. */
export interface SisReport extends SisPart {
  /** `both` where days or systems differ in it. */
  readonly source: SisSource | 'both';
  readonly from: string;
  readonly to: string;
  /** What the orbits seem to refer to: no correction says it, and precise orbits need an ANTEX offset. */
  readonly reference: 'antenna' | 'centre-of-mass';
  readonly days: readonly (SisPart & { readonly day: string })[];
}

/**
 * Antennas are about 0.8 m (Galileo), 1.1 m (most of GPS) and 2.3 m (GLONASS) below the centre of mass. In streams
 * that refer to the antenna, the mean radial error is within 0.2 m of zero for the first two, and +0.4 m for GLONASS.
 */
const MASS_CENTRE_BELOW_M: Partial<Record<System, number>> = { E: -0.45, R: -1.2, G: -0.6 };

function merged(summaries: readonly (ErrorSummary | undefined)[]): ErrorSummary {
  const sums = new ErrorSums();
  for (const summary of summaries) if (summary) sums.merge(summary);
  return sums.summary();
}

function figuresOf({ sums, sisre, worst }: ErrorSummary): SisFigures {
  const { samples, seconds, over100m } = sums;
  const [orbits, clocks] = [samples - over100m, samples - over100m - sums.withoutClock];
  const rmsOf = (squares: number, count = orbits): number | null =>
    count > 0 ? rounded(Math.sqrt(squares / count), 3) : null;
  const shares = [0.95, 0.999, 1];
  const [sisre95 = null, sisre999 = null, sisreMax = null] = percentiles(sisre, shares, STEPS_PER_M.sisre);
  const [worst95 = null, worst999 = null, worstMax = null] = percentiles(worst, shares, STEPS_PER_M.worst);
  return {
    ...{ samples, seconds, over100m },
    ...{ radialRms: rmsOf(sums.radialM), alongRms: rmsOf(sums.alongM), crossRms: rmsOf(sums.crossM) },
    ...{ clockRms: rmsOf(sums.clockM, clocks), sisreRms: rmsOf(sums.sisreM, clocks) },
    ...{ sisre95, sisre999, sisreMax, worst95, worst999, worstMax },
  };
}

const satellitesIn = ({ valid, expired }: SisSummary, system?: System): Satellite[] =>
  (Object.keys({ ...valid, ...expired }) as Satellite[])
    .filter((satellite) => systemOf(satellite) === (system ?? systemOf(satellite)))
    .sort();

export function sisPartOf(summary: SisSummary): SisPart {
  const over = (satellites: readonly Satellite[]): SatelliteSis => {
    const valid = merged(satellites.map((one) => summary.valid[one]));
    const all = merged([valid, ...satellites.map((one) => summary.expired[one])]);
    return { ...figuresOf(all), excludingExpired: figuresOf(valid) };
  };
  const systems: SisPart['systems'] = {};
  for (const system of SYSTEMS) {
    const { counts, across } = summary.systems[system] ?? {};
    if (!counts) continue;
    const { epochs, seconds, ...leftOut } = counts;
    systems[system] = {
      epochs,
      observedSeconds: seconds,
      ...over(satellitesIn(summary, system)),
      constellation95: percentiles(across, [0.95], STEPS_PER_M.sisre)[0] ?? null,
      leftOut,
    };
  }
  return { systems, satellites: Object.fromEntries(satellitesIn(summary).map((one) => [one, over([one])])) };
}

/** The system whose broadcast orbits are the best decides. */
export function referenceOf(summary: SisSummary): SisReport['reference'] {
  for (const [system, belowM] of Object.entries(MASS_CENTRE_BELOW_M)) {
    const { sums } = merged(satellitesIn(summary, system as System).map((one) => summary.valid[one]));
    const count = sums.samples - sums.over100m;
    if (count > 0) return sums.radialSumM / count < belowM ? 'centre-of-mass' : 'antenna';
  }
  return 'antenna';
}

const REFERENCES: Record<SisReport['reference'], string> = {
  antenna: "The corrections are taken to refer to each satellite's antenna.",
  'centre-of-mass':
    "The corrections seem to refer to the centre of mass, so the radial and SISRE figures include the antennas' offsets. Use the provider's stream for the antenna, often named SSRA.",
};

const WHY: Record<Omission, string> = {
  unhealthy: 'of satellites flagged unhealthy or marginal',
  unmatched: 'that name a data set that was not at hand',
  unavailable: 'with a missing or saturated value',
  doubted: 'from epochs at which the provider was in trouble or corrected too few',
};

/** What a reader should know before quoting the figures. */
export function sisNotes(summary: SisSummary): string[] {
  const isMeasured = satellitesIn(summary).length > 0;
  const notes = [
    !isMeasured
      ? 'No correction could be used.'
      : `${REFERENCES[referenceOf(summary)]} Their clocks are used without their code biases, so the clock and SISRE figures include any difference between the provider's signals and those of the broadcast clock.`,
  ];
  const { systems } = sisPartOf(summary);
  for (const system of SYSTEMS) {
    const own = systems[system];
    if (!own) continue;
    const { leftOut, samples, sisreRms, excludingExpired: valid } = own;
    const parts = OMISSIONS.flatMap((why) => (leftOut[why] > 0 ? `${leftOut[why]} ${WHY[why]}` : []));
    if (parts.length > 0) notes.push(`${SYSTEM_NAMES[system]}: corrections left out: ${parts.join('; ')}.`);
    if (valid.samples === samples) continue;
    const names = satellitesIn(summary, system).filter((one) => summary.expired[one]);
    notes.push(
      `${SYSTEM_NAMES[system]}: ${samples - valid.samples} of ${samples} samples (${names.join(', ')}) correct a data set that had expired. Without them the RMS of SISRE is ${valid.sisreRms?.toFixed(2) ?? 'unknown'} m, not ${sisreRms?.toFixed(2) ?? 'unknown'} m.`,
    );
  }
  return notes;
}

/** The same for precise orbits. */
export function preciseNotes(summary: SisSummary): string[] {
  return SYSTEMS.flatMap((system) => {
    const { withoutOffset, samples } = merged(
      satellitesIn(summary, system).map((one) => summary.valid[one]),
    ).sums;
    if (withoutOffset === 0) return [];
    return `${SYSTEM_NAMES[system]}: ${withoutOffset} of ${samples} samples against precise orbits have no ANTEX offset, so the radial and SISRE figures include the antenna's offset, and cannot fail a limit.`;
  });
}
