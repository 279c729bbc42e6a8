import { type Content, type Listener, UNHEARD, type Warn } from '../../formats/content.ts';
import { kindOf } from '../../formats/kind.ts';
import { InputError } from '../../gnss/input-error.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import type { CorrectionEvent } from '../../protocols/events.ts';
import { CorrectionReader } from '../../protocols/relay/corrections.ts';
import { eachContent } from './contents.ts';

/** Minutes of any stream, in which its corrections and its ephemerides have both come round. */
const SURVEY_BYTES = 2 ** 20;

/** A recording may begin inside a frame, and RTCM's longest has so many bytes. */
const CUT_FRAME_BYTES = 1_029;

/** Clocks at the first epoch need the orbits from before it. */
const LEAD_S = 2 * MINUTE_S;

interface Survey {
  readonly holds: CorrectionReader['holds'];
  /** By its own ephemerides. */
  readonly start: GpsTime | undefined;
}

async function survey(content: Content, era: GpsTime | undefined, stopsAtEpochs: boolean): Promise<Survey> {
  const reader = new CorrectionReader(era);
  let [bytes, start] = [0, undefined as GpsTime | undefined];
  for await (const chunk of content.open(UNHEARD)) {
    start ??= reader.push(chunk).find((event) => event.type === 'correction')?.time;
    bytes += chunk.length;
    const { measurements, fixes } = reader.holds;
    if (start !== undefined || bytes > SURVEY_BYTES || (stopsAtEpochs && (measurements || fixes))) break;
  }
  return { holds: reader.holds, start };
}

/** Whether a capture is a recorded correction stream, and no receiver's. */
export async function isCorrectionStream(content: Content): Promise<boolean> {
  const { corrections, measurements, fixes } = (await survey(content, undefined, true)).holds;
  return corrections && !measurements && !fixes;
}

export const hasEphemerides = async (content: Content): Promise<boolean> =>
  (await survey(content, undefined, false)).holds.navigation;

/** What `--corrections` names. */
export async function findCorrections(
  paths: readonly string[],
  signal: AbortSignal,
  warn: Warn,
): Promise<Content[]> {
  const found: Content[] = [];
  if (paths.length === 0) return found;
  await eachContent(paths, signal, warn, async (content) => {
    if ((await kindOf(content)) !== 'unknown' || !(await survey(content, undefined, false)).holds.corrections)
      throw new InputError(`${content.name}: holds no orbit or clock corrections in RTCM SSR or IGS SSR`);
    found.push(content);
  });
  return found;
}

/** Recorded streams in order of time. `near` dates those that have no ephemerides to do so. */
export async function* playCorrections(
  contents: readonly Content[],
  listener: Listener,
  near: GpsTime | undefined,
): AsyncIterable<readonly CorrectionEvent[]> {
  const files: { content: Content; start: GpsTime | undefined }[] = [];
  for (const content of contents) files.push({ content, start: (await survey(content, near, false)).start });
  let reached = near;
  for (const { content, start } of files.sort((a, b) => (a.start ?? 0) - (b.start ?? 0))) {
    const date = start ?? reached;
    if (date === undefined)
      throw new InputError(
        `${content.name}: has corrections, but no ephemerides that date them; add a navigation file of that day`,
      );
    const reader = new CorrectionReader(date);
    for await (const chunk of content.open(listener)) yield reader.push(chunk, date);
    if (reader.discardedBytes > CUT_FRAME_BYTES)
      listener.warn(
        `${content.name}: is damaged, and its ${reader.discardedBytes} bytes in no valid frame are left out`,
      );
    reached = reader.now ?? reached;
  }
}

/** Gives recorded corrections as a station's epochs reach them. Those outside its period are passed over. */
export class RecordedCorrections {
  readonly #batches: AsyncIterator<readonly CorrectionEvent[]>;
  #waiting: CorrectionEvent[] = [];
  /** Of the first correction that waits. */
  #nextAt = 0;
  #firstEpoch: number | undefined;
  #firstSeen: GpsTime | undefined;
  #isUsed = false;

  constructor(batches: AsyncIterable<readonly CorrectionEvent[]>) {
    this.#batches = batches[Symbol.asyncIterator]();
  }

  isDue(time: number): boolean {
    return this.#nextAt < time;
  }

  async *before(time: number): AsyncIterable<readonly CorrectionEvent[]> {
    this.#firstEpoch ??= time;
    for (;;) {
      const next = this.#waiting.find((event) => event.type === 'correction' && event.time >= time);
      const due = this.#waiting.splice(0, next ? this.#waiting.indexOf(next) : Infinity);
      yield due.filter((event) => this.#isWanted(event));
      if (next?.type === 'correction') {
        this.#nextAt = next.time;
        this.#firstSeen ??= next.time;
        return;
      }
      const { done, value } = await this.#batches.next();
      this.#nextAt = Infinity;
      if (done) return;
      this.#waiting = [...value];
    }
  }

  /** Warns if they were all of another time. */
  async end(warn: Warn): Promise<void> {
    await this.#batches.return?.();
    if (this.#isUsed) return;
    const start = this.#firstSeen === undefined ? '' : ` They start at ${formatGpsAsUtc(this.#firstSeen)}.`;
    warn(`The corrections do not cover the time of the measurements, and are not used.${start}`);
  }

  #isWanted(event: CorrectionEvent): boolean {
    if (event.type !== 'correction') return true;
    this.#firstSeen ??= event.time;
    this.#isUsed ||= event.time >= (this.#firstEpoch ?? 0);
    return event.time >= (this.#firstEpoch ?? 0) - LEAD_S;
  }
}
