import { type Satellite, systemOf } from '../../../gnss/satellite.ts';
import type { Signal } from '../../../gnss/signal.ts';
import type { GpsTime } from '../../../gnss/time.ts';
import type { Vector } from '../../../gnss/vector.ts';
import type { Measurement } from '../../../protocols/events.ts';
import { LineError, quoted } from '../../text.ts';
import { labelOf, numberAt, parseTime } from '../fields.ts';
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
}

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
type Reading = Generator<void, void, string>;

/** Turns the lines of an observation file, plain or Hatanaka, into epochs. */
export class ObservationParser {
  readonly header: ObservationHeader;
  /** Finished epochs, for the caller to take. */
  readonly epochs: Epoch[] = [];
  within: 'header' | 'epoch' | null = 'header';
  /** The file says that the antenna started to move, or went to another site. */
  moved = false;
  readonly strengths = new StrengthCheck();

  private readonly reading = this.readFile();
  private readonly row = emptyRow(MAX_TYPES);
  private measurements: Measurement[] = [];
  private arcs = new Map<Satellite, Arcs>();
  private epochLine = '';
  /** The records at hand look like observations, but are repaired cycle slips. */
  private listsSlips = false;

  constructor(only: readonly Signal[] | undefined) {
    this.header = new ObservationHeader(only);
    this.reading.next();
  }

  /** Throws a `LineError` for a line that makes no sense, and is of no use after that. */
  push(line: string): void {
    this.reading.next(line);
  }

  private *readFile(): Reading {
    let line = yield;
    for (;;) {
      this.within = 'header';
      for (; labelOf(line) !== 'END OF HEADER'; line = yield) this.header.read(line);
      this.header.settle();
      // Files that were joined with `cat` have a header in the middle.
      for (;;) {
        this.within = null;
        line = yield;
        if (line.includes('RINEX VERS', 60)) break;
        if (line === '' || labelOf(line) === 'COMMENT') continue;
        this.within = 'epoch';
        yield* this.readEpoch(this.header.compact ? this.expand(line) : line);
      }
    }
  }

  private expand(changes: string): string {
    const restarts = changes[0] === '&' || changes[0] === '>';
    if (restarts) this.arcs.clear();
    this.epochLine = patched(restarts ? '' : this.epochLine, changes);
    return this.epochLine;
  }

  private *readEpoch(line: string): Reading {
    const { header } = this;
    const isOld = header.version < 3;
    const layout = isOld ? RINEX_2_EPOCH : RINEX_3_EPOCH;
    const flag = line[layout.flag] === ' ' ? 0 : numberAt(line, layout.flag, 1);
    const isEvent = flag > POWER_FAILURE && (flag < CYCLE_SLIPS || header.compact);
    const count = numberAt(line, layout.flag + 1, 3) || (isEvent || line[layout.flag + 3] === '0' ? 0 : -1);
    if (line[0] !== (isOld ? ' ' : '>') || !(flag <= CYCLE_SLIPS) || count < 0) {
      throw new LineError(`expected the start of an epoch, found ${quoted(line)}`);
    }
    if (isEvent) {
      this.within = null;
      this.moved ||= flag === MOVING || (flag === NEW_SITE && this.measurements.length > 0);
      for (let index = 0; index < count; index++) header.read(yield);
      header.settle();
      return;
    }

    const time = parseTime(line.slice(1, layout.timeEnd), header.clock);
    this.measurements = [];
    this.listsSlips = flag === CYCLE_SLIPS;
    if (header.compact) yield* this.readCompact(line.slice(layout.satellites), count);
    else if (isOld) yield* this.readRinex2(line, count);
    else yield* this.readRinex3(count);
    if (this.listsSlips) return;
    const measurements =
      flag === POWER_FAILURE
        ? this.measurements.map((one) => ({ ...one, slipped: true }))
        : this.measurements;
    this.epochs.push({
      time,
      measurements: this.strengths.checked(measurements, header.strengthUnit),
      siteM: header.siteM,
    });
  }

  private *readRinex2(first: string, count: number): Reading {
    const { header, row } = this;
    const satellites: (Satellite | undefined)[] = [];
    for (let index = 0, line = first; index < count; index++) {
      const place = index % SATELLITES_PER_LINE;
      if (index > 0 && place === 0) line = yield;
      satellites.push(header.satelliteAt(line, RINEX_2_EPOCH.satellites + 3 * place));
    }
    const { recordLines } = header;
    for (const satellite of satellites) {
      const columns = this.columnsOf(satellite);
      for (let column = 0; column < recordLines * FIELDS_PER_LINE; column += FIELDS_PER_LINE) {
        const line = yield;
        if (columns) readPlainFields(line, 0, column, column + FIELDS_PER_LINE, columns.wanted, row);
      }
      if (satellite && columns) this.add(satellite, columns, row);
    }
  }

  private *readRinex3(count: number): Reading {
    for (let index = 0; index < count; index++) {
      const line = yield;
      const satellite = this.header.satelliteAt(line, 0);
      const columns = this.columnsOf(satellite);
      if (!satellite || !columns) continue;
      readPlainFields(line, 3, 0, columns.wanted.length, columns.wanted, this.row);
      this.add(satellite, columns, this.row);
    }
  }

  private *readCompact(names: string, count: number): Reading {
    const previous = this.arcs;
    this.arcs = new Map();
    yield; // The receiver's clock offset.
    for (let index = 0; index < count; index++) {
      const line = yield;
      const satellite = this.header.satelliteAt(names, 3 * index);
      const columns = this.columnsOf(satellite);
      if (!satellite || !columns) continue;
      const arcs = previous.get(satellite) ?? new Arcs(columns.wanted, this.header.version < 3);
      this.arcs.set(satellite, arcs);
      this.add(satellite, columns, arcs.read(line));
    }
  }

  private columnsOf(satellite: Satellite | undefined): Columns | undefined {
    return satellite && !this.listsSlips ? this.header.columns.get(systemOf(satellite)) : undefined;
  }

  private add(satellite: Satellite, columns: Columns, row: Row): void {
    addMeasurements(this.measurements, satellite, this.header.channels.get(satellite) ?? null, columns, row);
  }
}
