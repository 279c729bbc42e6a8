import { type Content, type Listener, UNHEARD } from '../../formats/content.ts';
import { type NavigationFile, readNavigation } from '../../formats/rinex/navigation/read.ts';
import { ephemerisIn, type NavigationRecord } from '../../formats/rinex/navigation/record.ts';
import { InputError } from '../../gnss/input-error.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { type GpsTime, HOUR_S, later } from '../../gnss/time.ts';
import type { NavigationData } from '../../navigation/data.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import type { ClueFinder } from '../../protocols/relay/clues.ts';
import { readNavigationCapture } from './navigation-captures.ts';

const LOAD_AHEAD_S = 48 * HOUR_S;
/** Enough records to tell when a file starts. */
const SURVEY_RECORDS = 100;
export const BATCH_EVENTS = 1_000;
/** No data set serves for longer after its broadcast. */
const LONGEST_USE_S = 6 * HOUR_S;
const NEVER = Number.POSITIVE_INFINITY;

interface Surveyed {
  readonly content: Content;
  readonly start: number;
  read(listener: Listener): Promise<NavigationFile>;
}

const latestFirst = (a: Surveyed, b: Surveyed): number =>
  b.start - a.start || b.content.name.localeCompare(a.content.name);

/** Navigation files, played as if their records were being broadcast. */
export class Broadcast {
  /** Both have their latest first, so the next is at the end. */
  private readonly unloaded: Surveyed[];
  private queue: NavigationRecord[] = [];
  private readonly told = new Set<string>();
  private readonly listener: Listener;
  private lastPlayedAt: GpsTime | null = null;

  private constructor(files: readonly Surveyed[], listener: Listener) {
    this.unloaded = files.toSorted(latestFirst);
    this.listener = listener;
  }

  /** `isAlone`: the replay has no other input, so there must be something to play. */
  static async survey(
    contents: readonly Content[],
    listener: Listener,
    isAlone: boolean,
  ): Promise<Broadcast> {
    const files: Surveyed[] = [];
    for (const content of contents) {
      let cause = '';
      const warn = (message: string): void => {
        cause = message;
      };
      const { start } = await readNavigation(content, { ...UNHEARD, warn }, SURVEY_RECORDS);
      if (start !== null) {
        files.push({ content, start, read: (heard) => readNavigation(content, heard) });
        continue;
      }
      const message = cause || `${content.name}: holds no record of GPS, Galileo, GLONASS or BeiDou`;
      if (isAlone && files.length === 0 && content === contents.at(-1)) throw new InputError(message);
      listener.warn(message);
    }
    return new Broadcast(files, listener);
  }

  /** Adds the navigation data of captures, and tells `finder` of their ephemerides. */
  async addCaptures(
    contents: readonly Content[],
    near: GpsTime | undefined,
    finder: ClueFinder,
  ): Promise<void> {
    for (const content of contents) {
      const { start, records } = await readNavigationCapture(content, this.listener, near);
      if (start === null) continue;
      for (const ephemeris of records.flatMap((record) => ephemerisIn(record) ?? [])) finder.add(ephemeris);
      this.unloaded.push({ content, start, read: () => readNavigationCapture(content, UNHEARD, near) });
    }
    this.unloaded.sort(latestFirst);
  }

  /** Whether `before(time)` has anything to give. */
  isDue(time: number): boolean {
    return Math.min(this.nextRecordAt, this.nextLoadAt) < time;
  }

  /** All that was broadcast before this time and has not been given yet. */
  async *before(time: number): AsyncIterable<readonly ReceiverEvent[]> {
    while (this.isDue(time)) {
      const file = this.nextLoadAt <= this.nextRecordAt ? this.unloaded.pop() : undefined;
      if (file) yield* this.load(await file.read(this.listener));
      else yield this.take(Math.min(time, this.nextLoadAt));
    }
  }

  /** After the last epoch: warns if nothing that was played could serve from the `first` on. */
  checkCovers(first: GpsTime, last: GpsTime, warn: (message: string) => void): void {
    const { lastPlayedAt } = this;
    const next = Math.min(this.nextRecordAt, this.unloaded.at(-1)?.start ?? NEVER);
    const isStale = lastPlayedAt !== null && first - lastPlayedAt > LONGEST_USE_S;
    const isAhead = lastPlayedAt === null && next !== NEVER && next - last > LONGEST_USE_S;
    if (!isStale && !isAhead) return;
    const nearest = formatGpsAsUtc(lastPlayedAt ?? (next as GpsTime));
    warn(
      `The navigation files do not cover the measurements, which start at ${formatGpsAsUtc(first)}: they ${isStale ? 'stop' : 'start'} at ${nearest}. Are they of the right day?`,
    );
  }

  private get nextRecordAt(): number {
    return this.queue.at(-1)?.broadcastAt ?? NEVER;
  }

  private get nextLoadAt(): number {
    return (this.unloaded.at(-1)?.start ?? NEVER) - LOAD_AHEAD_S;
  }

  private take(before: number): ReceiverEvent[] {
    const events: ReceiverEvent[] = [];
    while (this.nextRecordAt < before && events.length < BATCH_EVENTS) {
      const record = this.queue.pop();
      if (!record) break;
      events.push({ type: 'time', time: record.broadcastAt }, ...record.data);
      this.lastPlayedAt = record.broadcastAt;
    }
    return events;
  }

  private *load({
    start,
    header,
    records,
    ephemerides,
    skipped,
  }: NavigationFile): Iterable<readonly ReceiverEvent[]> {
    // The first coefficients of each kind serve from the very start, and later ones from their own time.
    const atOnce = header.filter((data) => this.isFirstOfKind(data));
    const deferred = header.filter((data) => !atOnce.includes(data));
    const opening =
      start !== null && deferred.length > 0 ? [{ broadcastAt: later(start, -1), data: deferred }] : [];
    const early = records.flatMap(({ data, isAsHeard }) =>
      data.filter((one) => this.isFirstOfKind(one) && !isAsHeard),
    );
    this.queue = [...this.queue.reverse(), ...opening, ...records]
      .sort((a, b) => a.broadcastAt - b.broadcastAt)
      .reverse();
    yield [{ type: 'orbit-archive', ephemerides }, ...atOnce, ...early];
    for (let at = 0; at < skipped.length; at += BATCH_EVENTS) yield skipped.slice(at, at + BATCH_EVENTS);
  }

  private isFirstOfKind(data: NavigationData): boolean {
    if (data.type === 'leap-second') return true;
    if (data.type !== 'ionosphere' && data.type !== 'time-offset') return false;
    const kind = data.type === 'ionosphere' ? data.system : `${data.system}-${data.against}`;
    const isFirst = !this.told.has(kind);
    this.told.add(kind);
    return isFirst;
  }
}
