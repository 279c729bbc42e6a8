import { Antennas } from '../analysis/orbits/antennas.ts';
import {
  type ComparisonSettings,
  compareOrbits,
  type OrbitInput,
} from '../analysis/orbits/compare-orbits.ts';
import { compareCorrections } from '../analysis/orbits/corrected.ts';
import type { OrbitReport } from '../analysis/orbits/report.ts';
import { type Content, UNHEARD, type Warn } from '../formats/content.ts';
import { InputError } from '../gnss/input-error.ts';
import { DAY_S, type GpsTime } from '../gnss/time.ts';
import { type OrbitFlags, orbitSettings } from '../settings/orbits.ts';
import { playCorrections } from '../sources/files/corrections.ts';
import { findOrbitProducts } from '../sources/files/orbit-products.ts';
import type { Observer } from './observer.ts';

/** `paths` are navigation, SP3 and ANTEX files, correction streams and stations' databases, in any order. */
export async function studyOrbits(
  paths: string[],
  flags: OrbitFlags,
  { onChecked, onStage, onWarning = () => {} }: Observer = {},
): Promise<OrbitReport> {
  const settings = orbitSettings(flags);
  const reading = new AbortController();
  try {
    const { navigation, precise, antennas, corrections, databases } = await findOrbitProducts(
      paths,
      onWarning,
      reading.signal,
    );
    if (flags.db !== undefined) databases.push(flags.db);
    for (const path of databases)
      navigation.push(...(await import('../store/orbit-inputs.ts')).storedInputs(path));
    if (corrections.length > 0) {
      if (precise.length > 0) throw new InputError('Give SP3 files or a correction stream, not both.');
      if (flags.gps === 'cnav' || flags.galileo === 'fnav')
        throw new InputError(
          'Corrections refer to LNAV and I/NAV, so --gps cnav and --galileo fnav need SP3 files.',
        );
      if (antennas.length > 0) onWarning('ANTEX files are not used with a correction stream.');
      onChecked?.();
      const stepS = flags.step === undefined ? undefined : settings.stepS;
      return await studyCorrections(
        corrections,
        navigation,
        { ...settings, antennas: new Antennas([]) },
        stepS,
        onWarning,
      );
    }
    if (navigation.length === 0)
      throw new InputError(
        "There is no broadcast data: name a RINEX navigation file or a station's database.",
      );
    onChecked?.();

    const inputs = [...navigation, ...precise];
    const report = await compareOrbits(
      inputs,
      { ...settings, antennas: new Antennas(antennas) },
      onStage?.('Comparing orbits'),
    );
    if (precise.length > 0 && report.from === null) {
      throw new InputError(
        'The precise orbits share no epoch with a healthy data set. Are the files of the same days, systems and messages?',
      );
    }
    return report;
  } finally {
    reading.abort();
  }
}

async function studyCorrections(
  streams: readonly Content[],
  navigation: readonly OrbitInput[],
  settings: ComparisonSettings,
  stepS: number | undefined,
  warn: Warn,
): Promise<OrbitReport> {
  // An input's start is up to a day before its data.
  const starts = navigation.map(({ start }) => start + DAY_S);
  const near = starts.length > 0 ? (Math.min(...starts) as GpsTime) : undefined;
  const batches = playCorrections(streams, { ...UNHEARD, warn }, near);
  const report = await compareCorrections(batches, navigation, settings, stepS);
  if (report.from !== null) return report;
  throw new InputError([...report.notes, 'Is there a navigation file of the same day?'].join(' '));
}
