import { type Content, type Listener, UNHEARD } from '../../formats/content.ts';
import { readObservations, type TimedEpoch } from '../../formats/rinex/observations/read.ts';
import { InputError } from '../../gnss/input-error.ts';
import type { Signal } from '../../gnss/signal.ts';
import { distance, type Vector } from '../../gnss/vector.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';

const SAME_STATION_M = 100;
/** Time tags this close are one epoch: two converters may treat the receiver's clock differently. */
const SAME_EPOCH_S = 0.004;
const BATCH_EVENTS = 32;

export interface ObservationFile {
  readonly content: Content;
  readonly first: TimedEpoch;
}

/** Looks at each file's first epoch, and puts the files in order of time. */
export async function surveyObservations(
  contents: readonly Content[],
  { warn }: Listener,
): Promise<ObservationFile[]> {
  const files: ObservationFile[] = [];
  for (const content of contents) {
    let cause = '';
    const remember = (message: string): void => {
      cause ||= ` (${message.replace(`${content.name}, `, '')})`;
    };
    const reader = readObservations(content, { ...UNHEARD, warn: remember }, []);
    const first = (await reader.next()).value?.[0];
    await reader.return();
    if (first) files.push({ content, first });
    else if (files.length > 0 || content !== contents.at(-1))
      warn(`${content.name}: holds no whole epoch${cause}`);
    else throw new InputError(`${content.name}: holds no whole epoch${cause}`);
  }
  files.sort((a, b) => a.first.time - b.first.time || a.content.name.localeCompare(b.content.name));

  const sites = files.flatMap(({ content: { name }, first: { siteM } }) => (siteM ? [{ name, siteM }] : []));
  for (const { name, siteM } of sites) {
    const apartM = Math.round(distance(siteM, sites[0]?.siteM ?? siteM));
    if (apartM <= SAME_STATION_M) continue;
    throw new InputError(
      `${sites[0]?.name} and ${name} are from stations ${apartM} m apart; replay one at a time`,
    );
  }
  return files;
}

/** A file that is being played, and its next epoch. */
interface Playing {
  readonly name: string;
  readonly batches: AsyncGenerator<readonly TimedEpoch[], void>;
  waiting: TimedEpoch[];
  next: TimedEpoch;
  announcedSiteM: Vector | null;
  announcedIdentity?: TimedEpoch['identity'];
  warned: boolean;
}

/** Moves on to the file's next epoch. False at its end. */
async function step(file: Playing): Promise<boolean> {
  if (file.waiting.length === 0) file.waiting = (await file.batches.next()).value?.toReversed() ?? [];
  const next = file.waiting.pop();
  if (next) file.next = next;
  return next !== undefined;
}

/** The epochs of all files in order of time. A file is open only while its period lasts. */
export async function* playObservations(
  files: readonly ObservationFile[],
  listener: Listener,
  signals: readonly Signal[] | undefined,
): AsyncIterable<readonly ReceiverEvent[]> {
  const unopened = files.toReversed();
  const playing = new Set<Playing>();
  let events: ReceiverEvent[] = [];
  let latest = Number.NEGATIVE_INFINITY;
  try {
    while (playing.size > 0 || unopened.length > 0) {
      const until = Math.min(...[...playing].map(({ next }) => next.time)) + SAME_EPOCH_S;
      const upcoming = unopened.at(-1);
      if (upcoming && upcoming.first.time <= until) {
        const { content, first: next } = upcoming;
        const batches = readObservations(content, listener, signals);
        const file = { name: content.name, batches, waiting: [], next, announcedSiteM: null, warned: false };
        if (await step(file)) playing.add(file);
        unopened.pop();
        continue;
      }

      const due = [...playing].filter(({ next }) => next.time <= until);
      const { time, intervalS, measurements } = due.map(({ next }) => next).reduce(joined);
      const isNew = time > latest + SAME_EPOCH_S;
      for (const file of due) {
        const { siteM, identity } = file.next;
        if (siteM && (!file.announcedSiteM || distance(siteM, file.announcedSiteM) > 0)) {
          events.push({ type: 'site', ecefM: siteM, origin: 'rinex-header' });
          file.announcedSiteM = siteM;
        }
        if (identity && identity !== file.announcedIdentity) events.push(identity);
        file.announcedIdentity = identity;
        if (!isNew && !file.warned)
          listener.warn(`${file.name}: epochs that repeat or go back in time are left out`);
        file.warned ||= !isNew;
        if (!(await step(file))) playing.delete(file);
      }
      if (isNew) events.push({ type: 'measurements', time, intervalS, measurements });
      latest = Math.max(latest, time);
      if (events.length < BATCH_EVENTS) continue;
      yield events;
      events = [];
    }
    if (events.length > 0) yield events;
  } finally {
    for (const { batches } of playing) await batches.return();
  }
}

/** One epoch as two files have it. They may each hold other systems; a signal that both hold counts once. */
function joined(a: TimedEpoch, b: TimedEpoch): TimedEpoch {
  const held = new Set(a.measurements.map(({ satellite, code }) => satellite + code));
  const others = b.measurements.filter(({ satellite, code }) => !held.has(satellite + code));
  // A pseudorange belongs to its own time tag.
  const measurements = Math.abs(a.time - b.time) < 1e-6 ? [...a.measurements, ...others] : a.measurements;
  return { ...a, intervalS: Math.min(a.intervalS, b.intervalS), measurements };
}
