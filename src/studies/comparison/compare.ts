import type { RelativeReport } from '../../figures/relative/report.ts';
import type { IonosphereModel } from '../../figures/sample.ts';
import { windowOf } from '../../figures/window.ts';
import { InputError } from '../../gnss/input-error.ts';
import { KNOWN_LEAP_SECONDS } from '../../gnss/leap-seconds.ts';
import { stationOf } from '../../settings/defaults.ts';
import { loadSettings, type Settings } from '../../settings/settings.ts';
import { site } from '../../settings/site.ts';
import { assessFiles } from '../../sources/files/assess.ts';
import type { ServiceName } from '../../standards/services.ts';
import { readComparison } from '../../store/comparison.ts';
import { type Opened, openForReading, openScratch } from '../../store/database.ts';
import { Queries } from '../../store/queries.ts';
import { Recorder } from '../../store/recorder.ts';
import type { Observer } from '../observer.ts';
import { requireNavigation, type Side, sideOf } from './inputs.ts';

/** As they were typed. Those of a station's settings apply to both stations. */
export type ComparisonFlags = Readonly<Partial<Record<'day' | 'from' | 'to' | 'siteA' | 'siteB', string>>>;

/** The ionosphere model that each service ended with. */
type Models = Map<ServiceName, IonosphereModel>;

/** `a` and `b` each name a database, a file, a folder, or files separated by commas. */
export async function compareStations(
  a: string,
  b: string,
  navigation: string[],
  flags: ComparisonFlags,
  observer: Observer = {},
): Promise<RelativeReport> {
  const settings = await loadSettings(flags);
  const choice = { day: flags.day, from: flags.from, to: flags.to };
  // A mistyped day is refused before a long replay.
  windowOf(choice, KNOWN_LEAP_SECONDS);
  const [sideA, sideB] = [await sideOf(a), await sideOf(b)];
  await requireNavigation(navigation);
  const settingsA = { ...settings, ...siteOf('--site-a', flags.siteA, sideA) };
  const settingsB = { ...settings, ...siteOf('--site-b', flags.siteB, sideB) };
  const forBoth = [...sideA.navigation, ...sideB.navigation, ...navigation];
  if (sideA.database && sideB.database && (forBoth.length > 0 || settings.iono)) {
    throw new InputError('Navigation files and --iono apply to files, and both stations are databases.');
  }

  const opened: Opened[] = [];
  const models: Models[] = [];
  const load = async (name: string, { database, measurements }: Side, own: Settings): Promise<Queries> => {
    const one = database === null ? openScratch() : openForReading(database);
    opened.push(one);
    const queries = new Queries(one.database);
    if (database === null)
      models.push(await replayInto(queries, name, [...measurements, ...forBoth], own, observer));
    return queries;
  };
  try {
    const stations = [await load('A', sideA, settingsA), await load('B', sideB, settingsB)] as const;
    for (const [service, atA] of models[0] ?? []) {
      const atB = models[1]?.get(service) ?? atA;
      if (atB !== atA)
        observer.onWarning?.(
          `${service}: the ionosphere model is ${atA} at A and ${atB} at B, and their metres of difference are in the figures. Add a navigation file with the coefficients, which serves both.`,
        );
    }
    return await readComparison(stations, choice, settings.services);
  } finally {
    for (const one of opened) one.close();
  }
}

function siteOf(flag: string, text: string | undefined, { database }: Side): Pick<Settings, 'site'> {
  if (text === undefined) return {};
  if (database !== null) {
    throw new InputError(`${flag} applies to files; ${database} keeps the site that it was recorded with.`);
  }
  try {
    return { site: site(text) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${flag} ${error.message}`) : error;
  }
}

async function replayInto(
  queries: Queries,
  name: string,
  files: string[],
  settings: Settings,
  { onStage, onWarning }: Observer,
): Promise<Models> {
  const models: Models = new Map();
  const recorder = new Recorder(queries);
  const options = { near: settings.date, onProgress: onStage?.(`Replaying ${name}`), onWarning };
  const advice = new Map<string, string | null>();
  for await (const batch of assessFiles(files, await stationOf(settings), options)) {
    for (const item of batch) {
      if (item.type === 'advice') advice.set(item.topic, item.message);
      if (item.type !== 'epoch') continue;
      for (const { service, ranges, ionosphere } of item.services)
        if (ranges.length > 0) models.set(service.name, ionosphere);
    }
    recorder.write(batch);
  }
  for (const message of advice.values()) {
    if (message) onWarning?.(`${name}: ${message.replace(/--site\b/g, `--site-${name.toLowerCase()}`)}`);
  }
  return models;
}
