import type { DataSet } from '../../analysis/orbits/broadcast.ts';
import type { OrbitData, OrbitInput } from '../../analysis/orbits/compare-orbits.ts';
import { readAntex, type SatelliteAntenna } from '../../formats/antex.ts';
import { type Content, head, type Listener, UNHEARD, type Warn } from '../../formats/content.ts';
import { kindOf } from '../../formats/kind.ts';
import { readNavigation } from '../../formats/rinex/navigation/read.ts';
import { ephemerisIn, type NavigationRecord } from '../../formats/rinex/navigation/record.ts';
import { readSp3 } from '../../formats/sp3.ts';
import { InputError } from '../../gnss/input-error.ts';
import { median } from '../../gnss/statistics.ts';
import { DAY_S, type GpsTime, later, MINUTE_S } from '../../gnss/time.ts';
import { isWarned } from '../../navigation/data.ts';
import { eachContent } from './contents.ts';
import { isCorrectionStream } from './corrections.ts';
import { isNavigationOnly, readNavigationCapture } from './navigation-captures.ts';

export interface OrbitProducts {
  readonly navigation: OrbitInput[];
  readonly precise: OrbitInput[];
  readonly antennas: SatelliteAntenna[];
  /** Recorded correction streams. */
  readonly corrections: Content[];
  /** Paths. */
  readonly databases: string[];
}

const FIRST_RECORDS = 50;
/** Between sparser epochs, interpolation errs by decimetres or more. */
const LONGEST_INTERVAL_S = 20 * MINUTE_S;

/** Sorts files by their content. Of navigation and SP3 files it reads only enough to date them. */
export async function findOrbitProducts(
  paths: readonly string[],
  warn: Warn,
  signal: AbortSignal,
): Promise<OrbitProducts> {
  const listener = { ...UNHEARD, warn };
  const found: OrbitProducts = { navigation: [], precise: [], antennas: [], corrections: [], databases: [] };
  await eachContent(paths, signal, warn, async (content) => {
    if (paths.includes(content.name) && (await head(content, 15)).toString('latin1') === 'SQLite format 3') {
      found.databases.push(content.name);
      return;
    }
    const kind = await kindOf(content);
    if (kind === 'antex') found.antennas.push(...(await readAntex(content, listener)));
    else if (kind === 'sp3') found.precise.push(await preciseInput(content, listener));
    else if (kind === 'rinex-navigation')
      found.navigation.push(...(await navigationInput(content, listener)));
    else if (kind === 'web-page')
      throw new InputError(`${content.name}: is a web page. Did a download fail?`);
    else if (kind === 'unknown' && (await isCorrectionStream(content))) found.corrections.push(content);
    else if (kind === 'unknown' && (await isNavigationOnly(content)))
      found.navigation.push(...(await capturedInput(content, listener)));
    else
      throw new InputError(
        `${content.name}: is not a RINEX navigation, SP3 or ANTEX file, nor a database or a correction stream`,
      );
  });
  return found;
}

export async function preciseInput(content: Content, listener: Listener): Promise<OrbitInput> {
  const { start, intervalS } = await readSp3(content, UNHEARD, true);
  if (intervalS > LONGEST_INTERVAL_S)
    throw new InputError(`${content.name}: its epochs are ${intervalS} s apart, too far to interpolate`);
  async function read(): Promise<OrbitData> {
    const precise = await readSp3(content, listener);
    if (precise.predicted > 0)
      listener.warn(`${content.name}: ${precise.predicted} predicted positions are left out`);
    return { precise };
  }
  return { start, read };
}

export async function navigationInput(content: Content, listener: Listener): Promise<OrbitInput[]> {
  const first = await readNavigation(content, UNHEARD, FIRST_RECORDS);
  const seen = first.start;
  if (seen === null) {
    listener.warn(`${content.name}: has no usable GPS, Galileo, GLONASS or BeiDou record`);
    return [];
  }
  // A file may be sorted by satellite, and its first satellite may rise late in the day.
  const start = later(seen, -DAY_S);
  return [{ start, read: () => navigationData(content, listener, start) }];
}

/** A recorded stream of ephemerides, such as goes with corrections that carry none. */
async function capturedInput(content: Content, listener: Listener): Promise<OrbitInput[]> {
  const { start, records } = await readNavigationCapture(content, listener, undefined);
  if (start === null)
    throw new InputError(
      `${content.name}: its ephemerides do not say their date; give a RINEX navigation file`,
    );
  const read = async (): Promise<OrbitData> => ({ dataSets: records.flatMap(dataSetIn), offsets: [] });
  return [{ start: later(start, -DAY_S), read }];
}

async function navigationData(content: Content, listener: Listener, start: GpsTime): Promise<OrbitData> {
  const file = await readNavigation(content, listener);
  if (file.start !== null && file.start < start)
    listener.warn(`${content.name}: its days are out of order, so the earlier ones may be left out`);
  const dataSets = [
    ...file.records.flatMap(dataSetIn),
    ...file.misfiled.flatMap(dataSetIn).map((set) => ({ ...set, isMisfiled: true })),
  ];
  // A header does not say when its offsets were heard.
  const middle = median(file.records.map(({ broadcastAt }) => broadcastAt)) as GpsTime;
  const offsets = [{ broadcastAt: middle, data: file.header }, ...file.records].flatMap(
    ({ broadcastAt, data }) =>
      data.flatMap((offset) => (offset.type === 'time-offset' ? { broadcastAt, offset } : [])),
  );
  return { dataSets, offsets };
}

function dataSetIn(record: NavigationRecord): DataSet | [] {
  const ephemeris = ephemerisIn(record);
  // L5 is flagged on every satellite while it is pre-operational, which says nothing of the orbit.
  const healthy = !record.data.some(
    (one) => one.type === 'health' && one.flags !== 'gps-l5' && isWarned(one),
  );
  return ephemeris ? { broadcastAt: record.broadcastAt, healthy, ephemeris } : [];
}
