import { InputError } from '../../../gnss/input-error.ts';
import type { Ephemeris } from '../../../gnss/orbits/ephemeris.ts';
import { type GpsTime, HOUR_S } from '../../../gnss/time.ts';
import type { NavigationData } from '../../../navigation/data.ts';
import type { Skipped } from '../../../protocols/events.ts';
import type { Content, Listener } from '../../content.ts';
import { LineError, readLines } from '../../text.ts';
import { labelOf, versionOf } from '../fields.ts';
import { withUraIndices } from './accuracy.ts';
import { heardIonospheres, isOwnProgram } from './as-heard.ts';
import { parseRecord, startsRecord, strayLinesAt } from './dispatch.ts';
import { headerData, rinex2Letter } from './header.ts';
import { hourlyIonospheres } from './hour-marks.ts';
import { ephemerisIn, type NavigationRecord } from './record.ts';
import { vetFile } from './vet.ts';

export interface NavigationFile {
  /** Where its data begins, stale records aside. Null if it has no record that sismon follows. */
  readonly start: GpsTime | null;
  /** Ionosphere, time offsets and leap second, as the header gives them. */
  readonly header: readonly NavigationData[];
  /** In order of broadcast. */
  readonly records: readonly NavigationRecord[];
  readonly ephemerides: readonly Ephemeris[];
  /** Left out of `records`, because they hold another satellite's orbit. */
  readonly misfiled: readonly NavigationRecord[];
  readonly skipped: readonly Skipped[];
}

const MAX_HEADER_LINES = 10_000;
const MAX_RECORD_LINES = 16;
const MAX_RECORDS = 1_000_000;

/** Sorts the lines of a navigation file into its header and its records. */
class NavigationParser {
  readonly headerLines: string[] = [];
  /** Those of a header that sismon wrote. */
  readonly ownComments: string[] = [];
  readonly records: NavigationRecord[] = [];
  readonly skipped: Skipped[] = [];
  version = 0;
  letter = '';
  inHeader = true;
  lineNumber = 0;
  dropped = 0;
  firstFault = '';
  private record: string[] = [];
  private recordStart = 0;
  private isOwn = false;

  push(line: string): void {
    this.lineNumber++;
    // Files that were joined with `cat` have a header in the middle.
    if (line.startsWith('RINEX VERSION', 60)) {
      this.closeRecord();
      [this.version, this.letter, this.inHeader] = [versionOf(line), rinex2Letter(line), true];
      this.isOwn = false;
    } else if (this.inHeader) {
      this.isOwn ||= isOwnProgram(line);
      if (this.isOwn && this.ownComments.length < MAX_HEADER_LINES && labelOf(line) === 'COMMENT')
        this.ownComments.push(line);
      if (this.headerLines.length < MAX_HEADER_LINES && labelOf(line) !== 'COMMENT')
        this.headerLines.push(line);
      this.inHeader = labelOf(line) !== 'END OF HEADER';
    } else if (startsRecord(line, this.version) || (this.record.length === 0 && line !== '')) {
      this.closeRecord();
      [this.record, this.recordStart] = [[line], this.lineNumber];
    } else if (this.record.length > 0 && this.record.length < MAX_RECORD_LINES) {
      this.record.push(line);
    }
  }

  closeRecord(): void {
    if (this.record.length === 0) return;
    if (this.records.length + this.skipped.length >= MAX_RECORDS) {
      throw new LineError(`the file has over ${MAX_RECORDS} records; split it by day`);
    }
    try {
      const parsed = parseRecord(this.record, this.version, this.letter);
      if ('type' in parsed) {
        this.skipped.push(parsed);
      } else {
        const strayAt = strayLinesAt(this.record, this.version, parsed);
        this.records.push(this.isOwn && parsed.frameAt ? { ...parsed, broadcastAt: parsed.frameAt } : parsed);
        if (strayAt !== null) this.drop(this.recordStart + strayAt, 'it has lost its first line');
      }
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      this.drop(this.recordStart, error.message);
    }
    this.record = [];
  }

  private drop(lineNumber: number, cause: string): void {
    this.dropped++;
    this.firstFault ||= `line ${lineNumber}: a record is left out, because ${cause}`;
  }
}

/** A whole RINEX navigation file, vetted. With `limit`, a first look: about so many records, as they are. */
export async function readNavigation(
  content: Content,
  listener: Listener,
  limit = Number.POSITIVE_INFINITY,
): Promise<NavigationFile> {
  const parser = new NavigationParser();
  const { records, skipped } = parser;
  try {
    for await (const { lines } of readLines(content, listener)) {
      for (const line of lines) if (records.length < limit) parser.push(line);
      if (records.length >= limit) break;
    }
    parser.closeRecord();
    if (parser.inHeader && records.length === 0) throw new LineError('the file ends before END OF HEADER');
  } catch (error) {
    if (!(error instanceof LineError)) throw error;
    throw new InputError(`${content.name}, line ${parser.lineNumber}: ${error.message}`);
  }
  if (parser.dropped > 0) {
    const others = parser.dropped > 1 ? ` (${parser.dropped} records are left out in all)` : '';
    listener.warn(`${content.name}, ${parser.firstFault}${others}`);
  }

  records.sort((a, b) => a.broadcastAt - b.broadcastAt);
  const start = spanStart(ephemeridesIn(records)) ?? records[0]?.broadcastAt ?? null;
  const hourly = hourlyIonospheres(parser.headerLines, records);
  const header =
    start === null ? [] : headerData(parser.headerLines, parser.version, parser.letter, start, hourly.first);
  const warn = (message: string): void => listener.warn(`${content.name}: ${message}`);
  const usable =
    start === null || Number.isFinite(limit)
      ? { header, records, misfiled: [] }
      : vetFile({ header, records: withUraIndices(records) }, start, warn);
  const heard = heardIonospheres(parser.ownComments);
  const timed = [...usable.records, ...hourly.later, ...heard].sort((a, b) => a.broadcastAt - b.broadcastAt);
  return {
    start,
    ...usable,
    header: usable.header.filter(({ type }) => type !== 'ionosphere' || heard.length === 0),
    records: timed,
    ephemerides: ephemeridesIn(usable.records),
    skipped,
  };
}

const ephemeridesIn = (records: readonly NavigationRecord[]): Ephemeris[] =>
  records.flatMap((record) => ephemerisIn(record) ?? []);

/** Receivers write out old data sets that they still hold, so the earliest few are not believed on their own. */
function spanStart(ephemerides: readonly Ephemeris[]): GpsTime | undefined {
  const times = ephemerides.map(({ toe }) => toe).sort((a, b) => a - b);
  const early = times[Math.floor(times.length / 20)] ?? 0;
  return times.find((time) => time >= early - 2 * HOUR_S);
}
