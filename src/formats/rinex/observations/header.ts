import { displaced, isOnEarth, placeAt } from '../../../gnss/geodesy.ts';
import {
  isSystem,
  type Satellite,
  SYSTEM_NAMES,
  SYSTEMS,
  type System,
  satelliteOf,
} from '../../../gnss/satellite.ts';
import type { Signal } from '../../../gnss/signal.ts';
import type { Vector } from '../../../gnss/vector.ts';
import { type Identity, identityOf } from '../../../protocols/identity.ts';
import type { Warn } from '../../content.ts';
import { LineError, quoted } from '../../text.ts';
import { labelOf, numberAt, versionOf } from '../fields.ts';
import { type Columns, signalColumns } from './columns.ts';

export const MAX_TYPES = 999;

/** QZSS and NavIC keep GPS time, to the second. */
const CLOCKS: Record<string, System> = {
  GPS: 'G',
  GAL: 'E',
  GLO: 'R',
  UTC: 'R',
  BDT: 'C',
  BDS: 'C',
  QZS: 'G',
  IRN: 'G',
};

/** RINEX 2 has one list of observation types for all systems. */
const ALL_SYSTEMS = '*';

interface TypeList {
  /** As announced, which the list may belie. */
  readonly count: number;
  readonly names: string[];
  readonly warn: Warn;
  /** How many columns a record is taken to have, once that is settled. */
  width?: number;
}

const words = (text: string): string[] => text.split(' ').filter((word) => word !== '');

/** What the header says so far. Event records between epochs may change it. */
export class ObservationHeader {
  version = 0;
  compact = false;
  clock: System = 'G';
  intervalS: number | undefined;
  strengthUnit: string | null = null;
  /** The antenna, not the marker. */
  siteM: Vector | null = null;
  identity: Identity | null = null;
  readonly channels = new Map<Satellite, number>();
  /** By system letter. A system with nothing to read has none. */
  readonly columns = new Map<string, Columns>();

  private readonly only: readonly Signal[] | undefined;
  private readonly types = new Map<string, TypeList>();
  /** By system letter and observation type, or by the letter alone for all its types. */
  private readonly scales = new Map<string, number>();
  /** What a continuation line continues. */
  private letter = ALL_SYSTEMS;
  private scale = 1;
  private markerM: Vector = [0, 0, 0];
  private antennaEnuM: Vector = [0, 0, 0];

  /** Gives a way to warn of the line at hand, now or later. */
  private readonly here: () => Warn;

  constructor(only: readonly Signal[] | undefined, here: () => Warn) {
    this.only = only;
    this.here = here;
  }

  /** The lines that one satellite's record takes in a plain file. */
  get recordLines(): number {
    return Math.ceil((this.types.get(ALL_SYSTEMS)?.width ?? 1) / 5);
  }

  /** Where count and list disagree and the first epoch did not fit the list, turns to the count. True if it did. */
  doubtRecordLines(isFirstEpoch: boolean): boolean {
    const [list, before] = [this.types.get(ALL_SYSTEMS), this.recordLines];
    if (list && isFirstEpoch && list.count > list.names.length && list.count <= MAX_TYPES)
      list.width = list.count;
    return this.recordLines !== before;
  }

  read(line: string): void {
    switch (labelOf(line)) {
      case 'CRINEX VERS   / TYPE':
        this.compact = true;
        break;
      case 'RINEX VERSION / TYPE':
        this.version = versionOf(line);
        this.clock = SYSTEMS.find((system) => system === line[40]) ?? 'G';
        break;
      case 'TIME OF FIRST OBS':
        this.clock = CLOCKS[line.slice(44, 60).trim()] ?? this.clock;
        break;
      case 'INTERVAL':
        this.intervalS = numberAt(line, 0, 60) > 0 ? numberAt(line, 0, 60) : undefined;
        break;
      case 'SIGNAL STRENGTH UNIT':
        this.strengthUnit = line.slice(0, 20).trim() || null;
        break;
      case 'MARKER NAME':
        this.state({ marker: line.slice(0, 60) });
        break;
      case 'OBSERVER / AGENCY':
        this.state({ operator: line.slice(0, 20) });
        this.state({ operator: line.slice(20, 60) });
        break;
      case 'REC # / TYPE / VERS':
        this.state({
          receiverSerial: line.slice(0, 20),
          receiver: line.slice(20, 40),
          firmware: line.slice(40, 60),
        });
        break;
      case 'ANT # / TYPE':
        this.state({ antennaSerial: line.slice(0, 20), antenna: line.slice(20, 40) });
        break;
      case 'APPROX POSITION XYZ':
        this.markerM = this.triple(line);
        break;
      case 'ANTENNA: DELTA H/E/N': {
        const [upM, eastM, northM] = this.triple(line);
        this.antennaEnuM = [eastM, northM, upM];
        break;
      }
      case '# / TYPES OF OBSERV':
        this.readTypes(ALL_SYSTEMS, numberAt(line, 0, 6), line);
        break;
      case 'SYS / # / OBS TYPES':
        this.readTypes(line.charAt(0), numberAt(line, 1, 5), line);
        break;
      case 'OBS SCALE FACTOR':
        this.readScales(ALL_SYSTEMS, numberAt(line, 0, 6), line.slice(12, 60));
        break;
      case 'SYS / SCALE FACTOR':
        this.readScales(line.charAt(0), numberAt(line, 1, 5), line.slice(10, 60));
        break;
      case 'GLONASS SLOT / FRQ #':
        for (const [, slot, channel] of line.slice(0, 60).matchAll(/R([ \d]\d) +(-?\d+)/g)) {
          const satellite = satelliteOf('R', Number(slot));
          if (satellite && Math.abs(Number(channel)) <= 7) this.channels.set(satellite, Number(channel));
        }
    }
  }

  /** Puts the lines read so far into effect. */
  settle(): void {
    if (this.types.size === 0) throw new LineError('the header lists no observation types');
    this.siteM = isOnEarth(this.markerM) ? displaced(placeAt(this.markerM), this.antennaEnuM) : null;
    this.columns.clear();
    for (const system of SYSTEMS) {
      const letter = this.version < 3 ? ALL_SYSTEMS : system;
      const list = this.types.get(letter) ?? { count: 0, names: [], warn: this.here() };
      const { count, names } = list;
      if (list.width === undefined && names.length !== count) {
        const whose = letter === ALL_SYSTEMS ? '' : ` of ${SYSTEM_NAMES[system]}`;
        list.warn(
          `the header announces ${count} observation types${whose} but lists ${names.length}; the list is used`,
        );
      }
      list.width ??= names.length;
      const scales = names.map((type) => this.scales.get(letter + type) ?? this.scales.get(letter) ?? 1);
      const columns = { ...signalColumns(system, names, this.version, this.only), scales };
      if (columns.signals.length > 0) this.columns.set(system, columns);
    }
  }

  /** The satellite whose three-character name starts here; undefined for one that sismon does not follow. */
  satelliteAt(line: string, start: number): Satellite | undefined {
    const letter = line[start] === ' ' && this.version < 3 ? 'G' : line.charAt(start);
    const tens = line[start + 1] === ' ' ? 0 : line.charCodeAt(start + 1) - 48;
    const units = line.charCodeAt(start + 2) - 48;
    if (!(letter >= 'A' && letter <= 'Z' && tens >= 0 && tens <= 9 && units >= 0 && units <= 9)) {
      throw new LineError(`expected a satellite, found ${quoted(line.slice(start))}`);
    }
    return isSystem(letter) ? satelliteOf(letter, tens * 10 + units) : undefined;
  }

  private state(fields: Parameters<typeof identityOf>[0]): void {
    this.identity = { ...this.identity, ...identityOf(fields) };
  }

  private readTypes(letter: string, count: number, line: string): void {
    if (!Number.isNaN(count) || /[A-Z]/.test(letter) || this.types.size === 0) {
      this.letter = letter;
      this.types.set(letter, { count: count || 0, names: [], warn: this.here() });
    }
    const total = this.types.get(this.letter)?.names.push(...words(line.slice(6, 60))) ?? 0;
    if (total > MAX_TYPES) throw new LineError(`the header lists over ${MAX_TYPES} observation types`);
  }

  private readScales(letter: string, scale: number, types: string): void {
    if (scale > 0) [this.letter, this.scale] = [letter, scale];
    for (const type of types.trim() ? words(types) : ['']) this.scales.set(this.letter + type, this.scale);
    if (this.scales.size > MAX_TYPES) throw new LineError(`the header has over ${MAX_TYPES} scale factors`);
  }

  /** Three numbers. People edit these lines by hand, so their columns are not relied on. */
  private triple(line: string): Vector {
    const numbers = line.slice(0, 60).replace(/(\d)-/g, '$1 -');
    const [a = 0, b = 0, c = 0] = words(numbers).map((word) => numberAt(word, 0, word.length));
    if (Number.isFinite(a + b + c)) return [a, b, c];
    this.here()(`${labelOf(line)} is not three numbers, and is left out`);
    return [0, 0, 0];
  }
}
