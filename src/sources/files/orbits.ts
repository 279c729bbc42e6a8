import { isAlmanac, readAlmanacFile } from '../../formats/almanacs/read.ts';
import { type Content, UNHEARD, type Warn } from '../../formats/content.ts';
import { kindOf } from '../../formats/kind.ts';
import { readNavigation } from '../../formats/rinex/navigation/read.ts';
import { InputError } from '../../gnss/input-error.ts';
import { almanacOf } from '../../gnss/orbits/almanac-of.ts';
import type { Almanac, Orbit } from '../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { eachContent } from './contents.ts';

interface Candidate {
  readonly orbit: Orbit;
  readonly healthy: boolean;
}

async function candidatesIn(content: Content, near: GpsTime | undefined, warn: Warn): Promise<Candidate[]> {
  const kind = await kindOf(content);
  if (isAlmanac(kind)) {
    const entries = await readAlmanacFile(content, kind, near);
    return entries.map(({ almanac, healthy }) => ({ orbit: almanac, healthy }));
  }
  if (kind !== 'rinex-navigation') {
    const what = kind === 'web-page' ? 'a web page, perhaps from a failed download, and not' : 'not';
    throw new InputError(
      `${content.name}: is ${what} an almanac (YUMA, SEM, Galileo XML, GLONASS AGL) or a RINEX navigation file`,
    );
  }
  const { records } = await readNavigation(content, { ...UNHEARD, warn });
  return records.flatMap(({ data }) => {
    const healthy = data.every((one) => one.type !== 'health' || one.status === 'healthy');
    return data.flatMap((one) =>
      one.type === 'ephemeris' && one.ephemeris.message !== 'gps-cnav'
        ? [{ orbit: one.ephemeris, healthy }]
        : [],
    );
  });
}

/** Each satellite's orbit that is nearest to `near`, or else to the median time, which stale records hardly move. */
function nearestOf(candidates: readonly Candidate[], near: GpsTime | undefined): Candidate[] {
  const times = candidates.map(({ orbit }) => orbit.toe).sort((a, b) => a - b);
  const target = near ?? times[Math.floor(times.length / 2)] ?? 0;
  const awayS = ({ orbit }: Candidate): number => Math.abs(orbit.toe - target);
  const nearest = new Map<Satellite, Candidate>();
  for (const candidate of candidates) {
    const held = nearest.get(candidate.orbit.satellite);
    if (!held || awayS(candidate) <= awayS(held)) nearest.set(candidate.orbit.satellite, candidate);
  }
  return [...nearest.values()];
}

/** One orbit a satellite, in order of name, from almanacs or RINEX navigation files. */
export async function loadOrbits(
  paths: readonly string[],
  near?: GpsTime,
  warn: Warn = UNHEARD.warn,
): Promise<{ almanac: Almanac; healthy: boolean }[]> {
  const finished = new AbortController();
  const candidates: Candidate[] = [];
  try {
    await eachContent(paths, finished.signal, warn, async (content) => {
      const found = nearestOf(await candidatesIn(content, near, warn), near);
      if (found.length === 0)
        throw new InputError(`${content.name}: holds no orbit of GPS, Galileo, GLONASS or BeiDou`);
      candidates.push(...found);
    });
  } finally {
    finished.abort();
  }
  return nearestOf(candidates, near)
    .map(({ orbit, healthy }) => ({
      almanac: orbit.message === 'almanac' ? orbit : almanacOf(orbit),
      healthy,
    }))
    .sort((a, b) => a.almanac.satellite.localeCompare(b.almanac.satellite));
}
