import { entryOf } from '../../../gnss/maps.ts';
import { type Satellite, type System, systemOf } from '../../../gnss/satellite.ts';
import type { Code } from '../../../gnss/signal.ts';
import type { GpsTime } from '../../../gnss/time.ts';
import type { Vector } from '../../../gnss/vector.ts';
import type { Measurement, Measurements } from '../../../protocols/events.ts';
import type { IdentityField } from '../../../protocols/identity.ts';
import { calendarText, field, fixed, headerLine, listLines, type Origin, opening, whole } from './text.ts';

export interface StationHeader extends Readonly<Partial<Record<IdentityField, string | undefined>>> {
  /** The antenna itself, so its height above the marker is written as zero. */
  readonly siteM: Vector | undefined;
}

const KINDS = ['C', 'L', 'D', 'S'] as const;
const CELL_WIDTH = 16;

/** A phase that outgrows F14.3 is brought back by a multiple of this, and flagged as a slip. */
const PHASE_WRAP_CYCLES = 1e9;

/** A receiver has few rates, so more kinds of step than this are gaps. */
const MOST_STEPS = 1_000;

const cell = (value: number | null, flags = ''): string =>
  (value === null || !(Math.abs(value) < PHASE_WRAP_CYCLES) ? '' : fixed(value, 14, 3) + flags).padEnd(
    CELL_WIDTH,
  );

/** Year to minute, and the second to seven decimals. */
function timeParts(time: GpsTime): { calendar: string; secondS: number } {
  const minute = 60 * Math.floor(time / 60);
  return { calendar: calendarText(minute).slice(0, 16), secondS: time - minute };
}

function timeLine(time: GpsTime, label: string): string {
  const { calendar, secondS } = timeParts(time);
  const parts = calendar.split(' ').map((part) => whole(Number(part), 6));
  return headerLine(`${parts.join('')}${fixed(secondS, 13, 7)}     GPS`, label);
}

/** An IGS antenna name has its radome in columns 17 to 20. */
const antennaType = (name = ''): string =>
  name.replace(/^(\S{1,15}) ([A-Z0-9]{4})$/, (_, model: string, radome: string) => model.padEnd(16) + radome);

/**
 * One observation file, an epoch at a time. Each new signal takes the next columns, and a record may stop short,
 * so the header can be made last and put in front.
 */
export class ObservationWriter {
  epochs = 0;
  readonly first: GpsTime;
  last: GpsTime;
  readonly #codes = new Map<System, Code[]>();
  readonly #channels = new Map<Satellite, number>();
  readonly #wraps = new Map<string, number>();
  /** How often each step between epochs came, by its milliseconds. */
  readonly #steps = new Map<number, number>();

  constructor(first: GpsTime) {
    [this.first, this.last] = [first, first];
  }

  get intervalS(): number | undefined {
    const [usual] = [...this.#steps].sort(([a, aCount], [b, bCount]) => bCount - aCount || a - b);
    return usual && usual[0] / 1000;
  }

  epoch({ time, measurements }: Measurements): string {
    const stepMs = Math.round(1000 * (time - this.last));
    if (stepMs > 0 && (this.#steps.has(stepMs) || this.#steps.size < MOST_STEPS))
      this.#steps.set(stepMs, (this.#steps.get(stepMs) ?? 0) + 1);
    this.last = time;
    this.epochs++;

    const records = new Map<Satellite, string[]>();
    for (const measurement of measurements) {
      const { satellite, code, channel } = measurement;
      const codes = entryOf(this.#codes, systemOf(satellite), () => []);
      if (!codes.includes(code)) codes.push(code);
      if (channel !== null) this.#channels.set(satellite, channel);
      entryOf(records, satellite, () => [])[codes.indexOf(code)] ??= this.#cells(measurement);
    }
    const { calendar, secondS } = timeParts(time);
    let text = `> ${calendar}${fixed(secondS, 11, 7)}  0${whole(records.size, 3)}\n`;
    for (const satellite of [...records.keys()].sort()) {
      const signals = Array.from(records.get(satellite) ?? [], (cells = '') =>
        cells.padEnd(KINDS.length * CELL_WIDTH),
      );
      text += `${satellite}${signals.join('').trimEnd()}\n`;
    }
    return text;
  }

  /** RINEX 3.05, table A2. */
  header(station: StationHeader, origin: Origin): string {
    const { marker, operator, receiver, receiverSerial, firmware, antenna, antennaSerial, siteM } = station;
    const triple = (values: Vector = [0, 0, 0]): string =>
      values.map((value) => fixed(value, 14, 4)).join('');
    const systems = [...this.#codes].sort(([a], [b]) => a.localeCompare(b));
    const slots = [...this.#channels]
      .map(([satellite, channel]) => `${satellite} ${whole(channel, 2)} `)
      .sort();
    const { intervalS } = this;
    return [
      opening('OBSERVATION DATA', origin),
      headerLine(marker ?? 'UNKNOWN', 'MARKER NAME'),
      headerLine(field('', 20) + field(operator, 40), 'OBSERVER / AGENCY'),
      headerLine(
        field(receiverSerial, 20) + field(receiver, 20) + field(firmware, 20),
        'REC # / TYPE / VERS',
      ),
      headerLine(field(antennaSerial, 20) + field(antennaType(antenna), 20), 'ANT # / TYPE'),
      headerLine(triple(siteM), 'APPROX POSITION XYZ'),
      headerLine(triple(), 'ANTENNA: DELTA H/E/N'),
      ...systems.map(([system, codes]) => {
        const types = codes.flatMap((code) => KINDS.map((kind) => ` ${kind}${code}`));
        return listLines(system + whole(types.length, 5), types, 13, 'SYS / # / OBS TYPES');
      }),
      headerLine('DBHZ', 'SIGNAL STRENGTH UNIT'),
      intervalS ? headerLine(fixed(intervalS, 10, 3), 'INTERVAL') : '',
      timeLine(this.first, 'TIME OF FIRST OBS'),
      timeLine(this.last, 'TIME OF LAST OBS'),
      // Blank values say that the phases' alignment and the biases are not known.
      ...systems.map(([system]) => headerLine(system, 'SYS / PHASE SHIFT')),
      listLines(`${whole(slots.length, 3)} `, slots, 8, 'GLONASS SLOT / FRQ #'),
      this.#codes.has('R') ? headerLine('', 'GLONASS COD/PHS/BIS') : '',
      headerLine('', 'END OF HEADER'),
    ].join('');
  }

  #cells({ satellite, code, pseudorangeM, carrierCycles, dopplerHz, cn0DbHz, slipped }: Measurement): string {
    let phase = cell(null);
    if (carrierCycles !== null) {
      const wraps = Math.trunc(carrierCycles / PHASE_WRAP_CYCLES);
      const hasWrapped = wraps !== (this.#wraps.get(satellite + code) ?? wraps);
      this.#wraps.set(satellite + code, wraps);
      phase = cell(carrierCycles - wraps * PHASE_WRAP_CYCLES, slipped || hasWrapped ? '1' : '');
    }
    return cell(pseudorangeM) + phase + cell(dopplerHz) + cell(cn0DbHz);
  }
}
