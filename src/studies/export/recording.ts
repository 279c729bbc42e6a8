import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ALL_TIME, type Span } from '../../figures/seconds.ts';
import type { Content, Warn } from '../../formats/content.ts';
import { InputError } from '../../gnss/input-error.ts';
import { formatGpsAsUtc, toUtc } from '../../gnss/leap-seconds.ts';
import { formatUtc, type GpsTime, HOUR_S, MINUTE_S, type UtcTime } from '../../gnss/time.ts';
import { surveyCaptures } from '../../sources/files/captures.ts';
import { eachContent } from '../../sources/files/contents.ts';
import type { ReadOptions } from '../../sources/files/read.ts';
import { sortByKind } from '../../sources/files/sort.ts';
import { fileNamed } from '../../store/archive/files.ts';

/** What was asked for is not there. */
export class NotHeld extends InputError {}

/** Where a station's bytes are: its raw archive, or the files of a replay. */
export interface Recording {
  /** As a sentence starts with it. */
  readonly name: string;
  readonly options: Pick<ReadOptions, 'near' | 'navigation'>;
  /** The files that may hold a span. Throws `NotHeld` if there are none. */
  paths(span: Span): Promise<string[]>;
  /** Their bytes, in order. */
  captures(paths: readonly string[], signal: AbortSignal, warn: Warn): Promise<Content[]>;
}

/** GPS sends its ionosphere model every 12.5 min, so reading starts this much ahead of a span. */
export const LEAD_S = 15 * MINUTE_S;

/** A chunk that crosses the hour goes whole into the next file, and after a jump the name lags by a minute. */
const STRAY_S = MINUTE_S;

export const isWhole = ({ start, end }: Span): boolean => start <= ALL_TIME.start && end >= ALL_TIME.end;

export function periodText({ start, end }: Span): string {
  const from = start > ALL_TIME.start ? ` from ${formatGpsAsUtc(start)}` : '';
  return from + (end < ALL_TIME.end ? ` ${from ? 'to' : 'before'} ${formatGpsAsUtc(end)}` : '');
}

/** `folder` is false for a station that keeps none. `flush` writes what a running monitor still holds. */
export function archiveIn(folder: string | false, flush?: () => Promise<void> | undefined): Recording {
  return {
    name: 'The raw archive',
    options: {},
    async paths(span: Span): Promise<string[]> {
      if (folder === false) throw new NotHeld('This station keeps no raw archive.');
      await flush?.();
      const names = existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder).sort() : [];
      const files = names.flatMap((name) => {
        const file = fileNamed(name);
        return file ? { path: join(folder, name), hour: file.hour } : [];
      });
      if (files.length === 0)
        throw new NotHeld(
          'No raw archive is found. Only sismon monitor keeps one; if it is not beside the database, give --archive.',
        );
      const [firstHour = 0, lastHour = 0] = [span.start, span.end].map((time) => toUtc(time) / HOUR_S);
      const within = (beforeS: number, afterS: number): typeof files =>
        files.filter(({ hour }) =>
          hour === null
            ? isWhole(span)
            : hour + 1 > firstHour - beforeS / HOUR_S && hour < lastHour + afterS / HOUR_S,
        );
      if (within(0, 0).length > 0) return within(0, STRAY_S).map(({ path }) => path);
      const hours = files.flatMap(({ hour }) => hour ?? []).sort((a, b) => a - b);
      const [from, to] = [hours[0] ?? 0, (hours.at(-1) ?? 0) + 1].map((hour) =>
        formatUtc((hour * HOUR_S) as UtcTime),
      );
      const held =
        hours.length > 0 ? `Its files lie between ${from} and ${to}` : 'None of its files has a date';
      const why = lastHour <= (hours[0] ?? 0) ? '; earlier ones were deleted, or never kept' : '';
      throw new NotHeld(`The raw archive holds nothing${periodText(span)}. ${held}${why}.`);
    },
    async captures(paths: readonly string[], signal: AbortSignal, warn: Warn): Promise<Content[]> {
      const contents: Content[] = [];
      await eachContent(paths, signal, warn, async (content) => void contents.push(content));
      return contents;
    },
  };
}

export function replayedFiles(
  files: readonly string[],
  near: GpsTime | undefined,
  navigation: readonly string[],
): Recording {
  return {
    name: 'The replayed input',
    options: { near, navigation },
    async paths(): Promise<string[]> {
      const isGone = (path: string): boolean => !existsSync(path) || statSync(path).isFIFO();
      if (files.some(isGone))
        throw new NotHeld('The replayed input came from a pipe or has been moved, and cannot be read again.');
      return [...files];
    },
    async captures(paths: readonly string[], signal: AbortSignal, warn: Warn): Promise<Content[]> {
      const { captures } = await sortByKind(paths, signal, warn, async () => {});
      if (captures.length === 0)
        throw new NotHeld("The replayed input holds no receiver's raw bytes. Ask for RINEX.");
      return surveyCaptures(captures, { near });
    },
  };
}

/** The files of a span, and those of the minutes before it if they are still there. */
export async function pathsWithLead(recording: Recording, span: Span): Promise<string[]> {
  await recording.paths(span);
  return recording.paths({ start: Math.max(ALL_TIME.start, span.start - LEAD_S) as GpsTime, end: span.end });
}

/** Reading may stop at such an epoch. One that is much later has more likely a false date. */
export const isJustAfter = (time: GpsTime, { end }: Span): boolean =>
  time > end + STRAY_S && time < end + HOUR_S;
