import { Antennas } from '../analysis/orbits/antennas.ts';
import { compareOrbits } from '../analysis/orbits/compare-orbits.ts';
import type { OrbitReport } from '../analysis/orbits/report.ts';
import { InputError } from '../gnss/input-error.ts';
import { type OrbitFlags, orbitSettings } from '../settings/orbits.ts';
import { findOrbitProducts } from '../sources/files/orbit-products.ts';
import type { Observer } from './observer.ts';

/** `paths` are navigation, SP3 and ANTEX files and stations' databases, in any order. */
export async function studyOrbits(
  paths: string[],
  flags: OrbitFlags,
  { onChecked, onStage, onWarning = () => {} }: Observer = {},
): Promise<OrbitReport> {
  const settings = orbitSettings(flags);
  const reading = new AbortController();
  try {
    const { navigation, precise, antennas, databases } = await findOrbitProducts(
      paths,
      onWarning,
      reading.signal,
    );
    if (flags.db !== undefined) databases.push(flags.db);
    for (const path of databases)
      navigation.push(...(await import('../store/orbit-inputs.ts')).storedInputs(path));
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
