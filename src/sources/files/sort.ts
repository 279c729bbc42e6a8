import { type Content, UNHEARD, type Warn } from '../../formats/content.ts';
import { type FileKind, kindOf } from '../../formats/kind.ts';
import { readNavigation } from '../../formats/rinex/navigation/read.ts';
import { InputError } from '../../gnss/input-error.ts';
import { surveyCaptures } from './captures.ts';
import { eachContent } from './contents.ts';
import { hasEphemerides, isCorrectionStream } from './corrections.ts';
import { isNavigationOnly } from './navigation-captures.ts';
import { surveyObservations } from './observations.ts';

const REFUSED: Partial<Record<FileKind, string>> = {
  'rinex-meteorological': 'a meteorological RINEX file',
  'rinex-other': 'a RINEX file of clocks or another kind, or has a damaged first line',
  sp3: 'an SP3 file of precise orbits',
  antex: 'an ANTEX file of antenna models',
  yuma: 'a YUMA almanac',
  sem: 'an SEM almanac',
  'galileo-xml': 'a Galileo almanac',
  agl: 'a GLONASS almanac',
  ionex: 'an IONEX file of ionosphere maps',
  notices: "a file of operators' notices, which goes after --notices",
  'web-page': 'a web page, perhaps from a failed download',
};

type Role = 'observations' | 'navigation' | 'captures';

type Sorted = Record<Role | 'navigationCaptures' | 'corrections', Content[]>;

/** Each throws for a file that does not even start as it should. */
const FIRST_LOOKS: Record<Role, (content: Content) => Promise<unknown>> = {
  observations: (content) => surveyObservations([content], UNHEARD),
  navigation: (content) => readNavigation(content, UNHEARD, 1),
  captures: (content) => surveyCaptures([content], {}),
};

/** What the paths hold for a replay, by its content. SP3 and ANTEX files are refused unless there is a taker. */
export async function sortByKind(
  paths: readonly string[],
  signal: AbortSignal,
  warn: Warn = UNHEARD.warn,
  takeProduct?: (content: Content, kind: 'sp3' | 'antex') => Promise<void>,
): Promise<Sorted> {
  const sorted: Sorted = {
    observations: [],
    navigation: [],
    captures: [],
    navigationCaptures: [],
    corrections: [],
  };
  const members = new Set<Content>();
  await eachContent(paths, signal, warn, async (content, isMember) => {
    const kind = await kindOf(content);
    if (takeProduct && (kind === 'sp3' || kind === 'antex')) return takeProduct(content, kind);
    if (REFUSED[kind]) {
      throw new InputError(
        `${content.name}: is ${REFUSED[kind]}; expected a capture, or RINEX observations or navigation`,
      );
    }
    if (kind === 'unknown' && (await isCorrectionStream(content)))
      return void sorted.corrections.push(content);
    const role =
      kind === 'rinex-observations'
        ? 'observations'
        : kind === 'rinex-navigation'
          ? 'navigation'
          : 'captures';
    if (isMember) await FIRST_LOOKS[role](content);
    if (isMember) members.add(content);
    sorted[role].push(content);
  });
  await setApartNavigation(sorted);
  // Like any capture of ephemerides among the files, a stream's serve the measurements too.
  for (const stream of sorted.observations.length + sorted.captures.length > 0 ? sorted.corrections : [])
    if (await hasEphemerides(stream)) sorted.navigationCaptures.push(stream);
  // A station's folder often keeps its captures beside the RINEX that was made of them.
  if (sorted.observations.length > 0 && sorted.captures.every((capture) => members.has(capture))) {
    const [first, ...others] = sorted.captures.splice(0);
    const more = others.length > 0 ? `, like ${others.length} more` : '';
    if (first)
      warn(`${first.name}: is a capture among RINEX observations, and is left out${more}; replay them apart`);
  }
  const [[observations], [capture]] = [sorted.observations, sorted.captures];
  if (observations && capture) {
    // A stray file of no known kind is better reported as that.
    await FIRST_LOOKS.captures(capture);
    throw new InputError(
      `${observations.name} is RINEX observations and ${capture.name} is a capture; replay them apart`,
    );
  }
  return sorted;
}

/** Captures of ephemerides alone are merged by time, if there is anything to merge them with. */
async function setApartNavigation(sorted: Sorted): Promise<void> {
  const others = sorted.observations.length + sorted.corrections.length;
  if (others + sorted.captures.length < 2) return;
  const apart: Content[] = [];
  for (const capture of sorted.captures) if (await isNavigationOnly(capture)) apart.push(capture);
  if (apart.length === others + sorted.captures.length) return;
  sorted.captures = sorted.captures.filter((capture) => !apart.includes(capture));
  sorted.navigationCaptures = apart;
}
