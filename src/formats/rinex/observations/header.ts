import { displaced, isOnEarth, placeAt } from '../../../gnss/geodesy.ts';
import { isSystem, type Satellite, SYSTEMS, type System, satelliteOf } from '../../../gnss/satellite.ts';
import type { Signal } from '../../../gnss/signal.ts';
import type { Vector } from '../../../gnss/vector.ts';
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
  readonly channels = new Map<Satellite, number>();
  /** By system letter. A system with nothing to read has none. */
  readonly columns = new Map<string, Columns>();

  private readonly only: readonly Signal[] | undefined;
  private readonly types = new Map<string, { count: number; names: string[] }>();
  /** By system letter and observation type, or by the letter alone for all its types. */
  private readonly scales = new Map<string, number>();
  /** What a continuation line continues. */
  private letter = ALL_SYSTEMS;
  private scale = 1;
  private markerM: Vector = [0, 0, 0];
  private antennaEnuM: Vector = [0, 0, 0];

  constructor(only: readonly Signal[] | undefined) {
    this.only = only;
  }

  /** The lines that one satellite's record takes in a plain file. */
  get recordLines(): number {
    return Math.ceil((this.types.get(ALL_SYSTEMS)?.count ?? 1) / 5);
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
      case 'APPROX POSITION XYZ':
        this.markerM = triple(line);
        break;
      case 'ANTENNA: DELTA H/E/N': {
        const [upM, eastM, northM] = triple(line);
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
      const { count, names } = this.types.get(letter) ?? { count: 0, names: [] };
      if (names.length !== count) {
        throw new LineError(`the header announces ${count} observation types but lists ${names.length}`);
      }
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

  private readTypes(letter: string, count: number, line: string): void {
    if (!Number.isNaN(count)) {
      this.letter = letter;
      this.types.set(letter, { count, names: [] });
    }
    const total = this.types.get(this.letter)?.names.push(...words(line.slice(6, 60))) ?? 0;
    if (total > MAX_TYPES) throw new LineError(`the header lists over ${MAX_TYPES} observation types`);
  }

  private readScales(letter: string, scale: number, types: string): void {
    if (scale > 0) [this.letter, this.scale] = [letter, scale];
    for (const type of types.trim() ? words(types) : ['']) this.scales.set(this.letter + type, this.scale);
    if (this.scales.size > MAX_TYPES) throw new LineError(`the header has over ${MAX_TYPES} scale factors`);
  }
}

/** Three numbers. People edit these lines by hand, so their columns are not relied on. */
function triple(line: string): Vector {
  const numbers = line.slice(0, 60).replace(/(\d)-/g, '$1 -');
  const [a = 0, b = 0, c = 0] = words(numbers).map((word) => numberAt(word, 0, word.length));
  if (!Number.isFinite(a + b + c)) throw new LineError(`${labelOf(line)} is not three numbers`);
  return [a, b, c];
}
