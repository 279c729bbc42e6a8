import { type Satellite, systemOf } from '../../../gnss/satellite.ts';
import type { Signal } from '../../../gnss/signal.ts';
import type { GpsTime } from '../../../gnss/time.ts';
import type { Vector } from '../../../gnss/vector.ts';
import type { Measurement } from '../../../protocols/events.ts';
import type { Identity } from '../../../protocols/identity.ts';
import { LineError, quoted } from '../../text.ts';
import { labelOf, numberAt, parseTime } from '../fields.ts';
import { freshStartIn, isRecordLike, startsHeader } from './boundaries.ts';
import { addMeasurements, type Columns, emptyRow, type Row } from './columns.ts';
import { Arcs, patched } from './hatanaka.ts';
import { MAX_TYPES, ObservationHeader } from './header.ts';
import { readPlainFields } from './plain.ts';
import { StrengthCheck } from './strength.ts';

export interface Epoch {
  readonly time: GpsTime;
  readonly measurements: readonly Measurement[];
  /** The antenna, as the header has it by now. */
  readonly siteM: Vector | null;
  readonly identity: Identity | null;
}

/** Told of each damaged place: its line, what is wrong there, and what that costs. */
export type OnDamage = (lineNumber: number, message: string) => void;

/** Where things stand in an epoch's first line. In RINEX 3 only Hatanaka files list the satellites there. */
const RINEX_2_EPOCH = { timeEnd: 26, flag: 28, satellites: 32 };
const RINEX_3_EPOCH = { timeEnd: 29, flag: 31, satellites: 41 };
const SATELLITES_PER_LINE = 12;
const FIELDS_PER_LINE = 5;

/** Epoch flags. Those from 2 to 5 announce header lines. */
const POWER_FAILURE = 1;
const MOVING = 2;
const NEW_SITE = 3;
const CYCLE_SLIPS = 6;

/** A routine that gets the file's next line from each `yield`. */
type Reading<Result = void> = Generator<void, Result, string>;

/** The line is no epoch's first, though one is due. The epoch before may then be out of step as well. */
class NoEpochError extends LineError {}

/** Turns the lines of an observation file, plain or Hatanaka, into epochs. Damage costs only its own part. */
export class ObservationParser {
  readonly header: ObservationHeader;
  /** Finished epochs, for the caller to take. The last three may yet prove damaged, and be withdrawn. */
  readonly epochs: (Epoch & { readonly lineNumber: number })[] = [];
  lineNumber = 0;
  within: 'header' | 'epoch' | null = 'header';
  /** The file says that the antenna started to move, or went to another site. */
  moved = false;
  readonly strengths = new StrengthCheck();

  private readonly reading = this.readFile();
  private readonly row = emptyRow(MAX_TYPES);
  private measurements: Measurement[] = [];
  private arcs = new Map<Satellite, Arcs>();
  private epochLine = '';
  private epochLineNumber = 0;
  /** The records at hand look like observations, but are repaired cycle slips. */
  private listsSlips = false;

  private readonly onDamage: OnDamage;
  private line = '';
  /** The file ends in the middle of this line. */
  private isCut = false;
  /** The lines of records that the latest epoch took; zero if something else came after it. */
  private latestLines = 0;
  /** One of them looked out of place. Blank lines may part epochs, but now one is a record's last, pushed out. */
  private hasOddLine = false;
  /** The damage that is being passed over. */
  private lost: { readonly lineNumber: number; readonly cause: string; atEnd(): void } | null = null;

  constructor(only: readonly Signal[] | undefined, onDamage: OnDamage) {
    this.header = new ObservationHeader(only, () => onDamage.bind(null, this.lineNumber));
    this.onDamage = onDamage;
    this.reading.next();
  }

  /** Throws a `LineError` for a header that makes no sense, and is of no use after that. */
  push(line: string, isCut: boolean): void {
    this.lineNumber++;
    [this.line, this.isCut] = [line, isCut];
    // A Hatanaka difference that has lost its last digits looks like a whole one.
    if (isCut && this.header.compact && this.within !== 'header') this.within = 'epoch';
    else this.reading.next(line);
  }

  end(): void {
    if (this.lost) {
      this.lost.atEnd();
      const why = this.header.compact ? ', since Hatanaka differences build on it' : '';
      this.onDamage(this.lost.lineNumber, `${this.lost.cause}; the rest of the file is left out${why}`);
    } else if (this.within) this.onDamage(this.lineNumber, 'the last epoch is cut short, and is left out');
  }

  private *readFile(): Reading {
    let line = yield;
    for (;;) {
      this.within = 'header';
      for (; labelOf(line) !== 'END OF HEADER'; line = yield) this.header.read(line);
      this.header.settle();
      this.within = null;
      // Files that were joined with `cat` have a header in the middle.
      for (line = yield; !startsHeader(line); ) line = yield* this.readOrSkip(line);
    }
  }

  /** Reads the epoch that starts with this line, and returns the line that follows it. */
  private *readOrSkip(line: string): Reading<string> {
    try {
      if (line === '' && this.hasOddLine && this.latestLines > 0)
        throw new NoEpochError('the epoch has a line too many');
      if (line !== '' && labelOf(line) !== 'COMMENT') {
        this.within = 'epoch';
        yield* this.readEpoch(this.header.compact ? this.expand(line) : line);
      }
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      return this.isCut ? yield : yield* this.skipDamage(error, line);
    }
    this.within = null;
    return yield;
  }

  /** Passes over all up to the next line that starts afresh, and returns that. `first` opened the damaged epoch. */
  private *skipDamage(error: LineError, first: string): Reading<string> {
    const { header, lineNumber, latestLines } = this;
    const isSurplus = error instanceof NoEpochError && latestLines > 0;
    const mayBeLong = isSurplus && (header.compact ? !/^[>&]/.test(first) : isRecordLike(first, header));
    const withdrawn = mayBeLong ? this.epochs.pop() : undefined;
    // A whole epoch's worth of records has merely lost its first line, and the epoch before is sound.
    const isWhole = (end: number): boolean => !header.compact && end - lineNumber >= latestLines;
    const atEnd = (): void => {
      if (withdrawn && isWhole(this.lineNumber + 1)) this.epochs.push(withdrawn);
    };
    this.lost = { lineNumber, cause: error.message, atEnd };
    let next = freshStartIn(this.line, header);
    if (next === first && lineNumber === this.epochLineNumber) next = null;
    while (next === null) next = freshStartIn(yield, header);

    const wasMisread = header.doubtRecordLines(this.epochs.length === 0);
    const isKept = withdrawn && isWhole(this.lineNumber) && !wasMisread;
    if (isKept) this.epochs.push(withdrawn);
    const from =
      withdrawn && !isKept
        ? withdrawn.lineNumber
        : Math.max(this.epochLineNumber, isSurplus ? lineNumber : 0);
    this.onDamage(
      lineNumber,
      `${error.message}; lines ${from} to ${Math.max(from, this.lineNumber - 1)} are left out`,
    );
    [this.lost, this.latestLines] = [null, 0];
    return next;
  }

  private expand(changes: string): string {
    const restarts = changes[0] === '&' || changes[0] === '>';
    if (restarts) this.arcs.clear();
    this.epochLine = patched(restarts ? '' : this.epochLine, changes);
    return this.epochLine;
  }

  private *readEpoch(line: string): Reading {
    const { header } = this;
    this.epochLineNumber = this.lineNumber;
    const isOld = header.version < 3;
    const layout = isOld ? RINEX_2_EPOCH : RINEX_3_EPOCH;
    const flag = line[layout.flag] === ' ' ? 0 : numberAt(line, layout.flag, 1);
    const isEvent = flag > POWER_FAILURE && (flag < CYCLE_SLIPS || header.compact);
    const count = numberAt(line, layout.flag + 1, 3) || (isEvent || line[layout.flag + 3] === '0' ? 0 : -1);
    // A record's digits can pass for a flag and a count, but it has its decimal points elsewhere.
    const isRecord = isOld && (line[10] === '.' || line[26] === '.');
    if (line[0] !== (isOld ? ' ' : '>') || !(flag <= CYCLE_SLIPS) || count < 0 || isRecord) {
      throw new NoEpochError(`expected the start of an epoch, found ${quoted(this.line)}`);
    }
    if (isEvent) return yield* this.readEvent(flag, count);

    const time = this.timeOf(line.slice(1, layout.timeEnd));
    this.measurements = [];
    this.listsSlips = flag === CYCLE_SLIPS;
    this.latestLines = 0;
    if (header.compact) yield* this.readCompact(line.slice(layout.satellites), count);
    else if (isOld) yield* this.readRinex2(line, count);
    else yield* this.readRinex3(count);
    if (this.listsSlips) return;
    const measurements =
      flag === POWER_FAILURE
        ? this.measurements.map((one) => ({ ...one, slipped: true }))
        : this.measurements;
    this.latestLines = this.lineNumber - this.epochLineNumber;
    this.epochs.push({
      time,
      measurements: this.strengths.checked(measurements, header.strengthUnit),
      siteM: header.siteM,
      identity: header.identity,
      lineNumber: this.epochLineNumber,
    });
    this.withdrawMisdated();
  }

  private timeOf(text: string): GpsTime {
    try {
      return parseTime(text, this.header.clock);
    } catch (error) {
      throw error instanceof LineError ? new NoEpochError(error.message) : error;
    }
  }

  /** One epoch that is dated ahead would make all that follow it go back in time. */
  private withdrawMisdated(): void {
    const [before, odd, next, last] = [-4, -3, -2, -1].map((place) => this.epochs.at(place));
    if (!odd || !next || !last || odd.time <= last.time || last.time <= next.time) return;
    if (before && before.time >= next.time) return;
    this.epochs.splice(-3, 1);
    this.onDamage(odd.lineNumber, 'the epoch is dated after those that follow it, and is left out');
  }

  private *readEvent(flag: number, count: number): Reading {
    [this.within, this.latestLines] = [null, 0];
    this.moved ||= flag === MOVING || (flag === NEW_SITE && this.measurements.length > 0);
    try {
      for (let index = 0; index < count; index++) {
        const line = yield;
        // A comment may quote an epoch, and an event may repeat the header's first line.
        this.header.read(/COMMENT|RINEX VERS/.test(labelOf(line)) ? line : this.inEpoch(line));
      }
    } finally {
      this.header.settle();
    }
  }

  private *readRinex2(first: string, count: number): Reading {
    const { header, row } = this;
    const satellites: (Satellite | undefined)[] = [];
    for (let index = 0, line = first; index < count; index++) {
      const place = index % SATELLITES_PER_LINE;
      if (index > 0 && place === 0) line = this.inEpoch(yield);
      satellites.push(header.satelliteAt(line, RINEX_2_EPOCH.satellites + 3 * place));
    }
    const { recordLines } = header;
    let above = '';
    this.hasOddLine = false;
    for (const satellite of satellites) {
      let columns = this.columnsOf(satellite);
      for (let column = 0; column < recordLines * FIELDS_PER_LINE; column += FIELDS_PER_LINE) {
        const line = this.inEpoch(yield);
        this.hasOddLine ||= line === '' ? column === 0 : line === above || !isRecordLike(line, header);
        above = line;
        try {
          if (columns) readPlainFields(line, 0, column, column + FIELDS_PER_LINE, columns.wanted, row);
        } catch (error) {
          this.leaveOut(error, 'the record is left out');
          columns = undefined;
        }
      }
      if (satellite && columns) this.add(satellite, columns, row);
    }
  }

  private *readRinex3(count: number): Reading {
    for (let index = 0; index < count; index++) {
      const line = this.inEpoch(yield);
      try {
        const satellite = this.header.satelliteAt(line, 0);
        const columns = this.columnsOf(satellite);
        if (!satellite || !columns) continue;
        readPlainFields(line, 3, 0, columns.wanted.length, columns.wanted, this.row);
        this.add(satellite, columns, this.row);
      } catch (error) {
        this.leaveOut(error, 'the record is left out');
      }
    }
  }

  private *readCompact(names: string, count: number): Reading {
    const previous = this.arcs;
    const blanksFlags = this.header.version < 3;
    this.arcs = new Map();
    if (names.length < 3 * count) throw new LineError(`the epoch does not name its ${count} satellites`);
    this.inEpoch(yield); // The receiver's clock offset.
    for (let index = 0; index < count; index++) {
      const line = this.inEpoch(yield);
      const satellite = this.header.satelliteAt(names, 3 * index);
      const columns = this.columnsOf(satellite);
      if (!satellite || !columns) continue;
      const arcs = previous.get(satellite) ?? new Arcs(columns.wanted, blanksFlags);
      this.arcs.set(satellite, arcs);
      try {
        this.add(satellite, columns, arcs.read(line));
      } catch (error) {
        this.leaveOut(error, `${satellite} is left out until its differences start anew`);
        arcs.abandon();
      }
    }
  }

  /** The line, unless it shows that the epoch at hand has ended early. */
  private inEpoch(line: string): string {
    if (freshStartIn(line, this.header) === null) return line;
    throw new LineError('the epoch before this line is cut short');
  }

  private leaveOut(error: unknown, cost: string): void {
    if (!(error instanceof LineError) || this.isCut) throw error;
    this.onDamage(this.lineNumber, `${error.message}; ${cost}`);
  }

  private columnsOf(satellite: Satellite | undefined): Columns | undefined {
    return satellite && !this.listsSlips ? this.header.columns.get(systemOf(satellite)) : undefined;
  }

  private add(satellite: Satellite, columns: Columns, row: Row): void {
    addMeasurements(this.measurements, satellite, this.header.channels.get(satellite) ?? null, columns, row);
  }
}
