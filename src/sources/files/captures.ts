import { archivedAt } from '../../formats/compression/raw-archive.ts';
import { type Content, type Listener, UNHEARD } from '../../formats/content.ts';
import { InputError } from '../../gnss/input-error.ts';
import { utcDayOf } from '../../gnss/leap-seconds.ts';
import { DAY_S, type GpsTime, WEEK_S } from '../../gnss/time.ts';
import { measuredAt, type ReceiverEvent } from '../../protocols/events.ts';
import { CaptureDecoder, type CaptureOptions } from '../../protocols/relay/capture-decoder.ts';

/** How far into a capture its first frame and its first measurement are looked for. */
const SURVEY_BYTES = 16 * 2 ** 20;

export const epochAt = (event: ReceiverEvent): GpsTime | undefined =>
  event.type === 'fix' && event.ecefM ? event.time : measuredAt(event);

const isFrame = (event: ReceiverEvent): boolean =>
  event.type !== 'discarded' && !(event.type === 'skipped' && event.reason === 'corrupt');

/** An archive's file is dated by its name, as the station dated it. */
const datingOf = (content: Content | undefined, options: CaptureOptions): CaptureOptions => ({
  ...options,
  near: (content && archivedAt(content.name)) ?? options.near,
});

/** One decoder reads all files, so a frame that is cut between two of them survives. Only days apart start another. */
export async function* playCaptures(
  contents: readonly Content[],
  listener: Listener,
  options: CaptureOptions,
  onBytes?: (bytes: Uint8Array) => void,
): AsyncIterable<readonly ReceiverEvent[]> {
  let decoder = new CaptureDecoder(datingOf(contents[0], options));
  let isUndated = false;
  let start: GpsTime | undefined;
  const watched = (events: readonly ReceiverEvent[]): readonly ReceiverEvent[] => {
    if (start !== undefined) return events;
    isUndated ||= events.some(({ type }) => type === 'undated');
    start = events.map(epochAt).find((time) => time !== undefined);
    if (start !== undefined && Math.abs(start - (options.near ?? start)) > WEEK_S / 2) {
      const day = utcDayOf(start).name;
      listener.warn(
        `${contents[0]?.name}: dates itself ${day}, which overrules --date or the navigation files' date`,
      );
    }
    return events;
  };
  let before = contents[0] && archivedAt(contents[0].name);
  for (const content of contents) {
    const hour = archivedAt(content.name);
    // RTCM's week would otherwise be carried across a break of any length.
    if (hour !== undefined && Math.abs(hour - (before ?? 0)) > DAY_S) {
      yield watched(decoder.end());
      decoder = new CaptureDecoder(datingOf(content, options));
    }
    before = hour ?? before;
    for await (const chunk of content.open(listener)) {
      onBytes?.(chunk);
      yield watched(decoder.push(chunk));
    }
  }
  const last = watched(decoder.end());
  if (isUndated && start === undefined) {
    throw new InputError(
      `${contents[0]?.name}: does not say its date; give the day it starts with --date YYYY-MM-DD, or add a navigation file (--navigation in a replay)`,
    );
  }
  yield last;
}

/** The time of a capture's first epoch, if it can tell that by itself. */
export async function startOf(content: Content): Promise<GpsTime | undefined> {
  const decoder = new CaptureDecoder(datingOf(content, {}));
  let bytes = 0;
  for await (const chunk of content.open(UNHEARD)) {
    const events = decoder.push(chunk);
    const start = events.map(epochAt).find((time) => time !== undefined);
    bytes += chunk.length;
    if (start !== undefined || bytes > SURVEY_BYTES || events.some(({ type }) => type === 'undated'))
      return start;
  }
  return undefined;
}

/** The captures in order of their first measurement. Those without one come first, as they were given. */
export async function surveyCaptures(
  contents: readonly Content[],
  options: CaptureOptions,
  { warn }: Listener = UNHEARD,
): Promise<Content[]> {
  const faults: string[] = [];
  const captures: { content: Content; start: number }[] = [];
  for (const content of contents) {
    const decoder = new CaptureDecoder(datingOf(content, options));
    let hasFrame = false;
    let start: GpsTime | undefined;
    const look = (events: readonly ReceiverEvent[]): void => {
      hasFrame ||= events.some(isFrame);
      start ??= events.map(measuredAt).find((time) => time !== undefined);
    };
    let bytes = 0;
    for await (const chunk of content.open(UNHEARD)) {
      look(decoder.push(chunk));
      bytes += chunk.length;
      if (start !== undefined || (hasFrame && contents.length === 1) || bytes > SURVEY_BYTES) break;
    }
    look(decoder.end());
    if (!hasFrame) {
      const where = bytes > SURVEY_BYTES ? ' in its first 16 MiB' : '';
      faults.push(`${content.name}: is not RINEX, and holds no valid receiver frame${where}`);
    } else {
      captures.push({ content, start: start ?? 0 });
    }
  }
  // An archive may hold an hour of nothing but noise.
  if (faults[0] && captures.length === 0) throw new InputError(faults[0]);
  for (const fault of faults) warn(fault);
  return captures.sort((a, b) => a.start - b.start).map(({ content }) => content);
}
