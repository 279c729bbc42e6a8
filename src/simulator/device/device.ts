import { Demultiplexer } from '../../protocols/demultiplexer.ts';
import { cfgItfm } from '../../protocols/ubx/config/detectors.ts';
import { ackAck, ackNak, cfgPrt, splitId } from '../../protocols/ubx/config/messages.ts';
import { CLEARED, cfgRst, RESET_MODES } from '../../protocols/ubx/config/reset.ts';
import { MON_VER, writeVersion } from '../../protocols/ubx/config/version.ts';
import { ubxId, ubxPayload } from '../../protocols/ubx/frame.ts';
import {
  type Generation,
  OUTPUT_NAMES,
  outputWithId,
  readChanges,
  type SettingName,
  VERSIONS,
  writeMonitor,
  writePort,
} from './configuration.ts';
import { ALL_IS_WELL, nmeaOf } from './extra-messages.ts';
import type { Firmware } from './firmware.ts';

export const FACTORY_BAUD = 9_600;
const CONFIGURED_BAUD = 115_200;
const CFG_CLASS = 0x06;

interface VirtualDeviceOptions {
  readonly generation?: Generation;
  /** It starts, and restarts, with raw output on and no NMEA, at 115,200 baud. */
  readonly configured?: boolean;
  /** The speed that it starts at instead. */
  readonly baud?: number;
  /** Answered with ACK-NAK. */
  readonly refuses?: readonly SettingName[];
  /** Neither answered nor applied. */
  readonly ignores?: readonly SettingName[];
  /** Told of each commanded restart. */
  readonly firmware?: Pick<Firmware, 'restart'>;
}

/**
 * A u-blox as its first UART shows it, round any source of one second's frames. It has no clock: the caller
 * asks for each second. Without a `hostBaud` the link has no speed, and nothing is garbled.
 */
export class VirtualDevice {
  readonly #nextSecond: () => Uint8Array;
  readonly #options: VirtualDeviceOptions;
  readonly #generation: Generation;
  readonly #settings = new Map<SettingName, number>();
  readonly #input = new Demultiplexer();
  #sendsNmea = true;

  constructor(nextSecond: () => Uint8Array, options: VirtualDeviceOptions = {}) {
    this.#nextSecond = nextSecond;
    this.#options = options;
    this.#generation = options.generation ?? 9;
    this.restart();
  }

  get baud(): number {
    return this.#settings.get('baud') ?? FACTORY_BAUD;
  }

  get isRaw(): boolean {
    return Boolean(this.#settings.get('RXM-RAWX'));
  }

  get listsSatellites(): boolean {
    return Boolean(this.#settings.get('NAV-SAT'));
  }

  /** Forgets every setting that it was sent. Given a speed, it comes back at that with NMEA only. */
  restart(factoryBaud?: number): void {
    const configured = factoryBaud === undefined && (this.#options.configured ?? false);
    const baud = factoryBaud ?? this.#options.baud ?? (configured ? CONFIGURED_BAUD : FACTORY_BAUD);
    this.#sendsNmea = !configured;
    const otherStatus = this.#generation === 9 ? 'MON-HW' : 'MON-RF';
    for (const name of OUTPUT_NAMES) this.#settings.set(name, Number(configured && name !== otherStatus));
    this.#settings.set('baud', baud).set('CFG-ITFM', Number(configured)).set('NAV-SAT', 0);
    this.#input.end();
  }

  /** The next second, as the host hears it. Whatever the source sends besides the known outputs passes as it is. */
  next(hostBaud = this.baud): Uint8Array {
    const second = this.#nextSecond();
    const ubx = ubxFramesOf(new Demultiplexer(), second);
    const parts = this.#without(second, ubx);
    for (const name of ['MON-HW', 'MON-RF'] as const) {
      const given = ubx.some((frame) => outputWithId(ubxId(frame)) === name);
      if (this.#settings.get(name) && !given) parts.push(ALL_IS_WELL[name]);
    }
    const bytes = Buffer.concat(this.#sendsNmea ? [...parts, ...nmeaOf(ubx)] : parts);
    return hostBaud === this.baud ? bytes : garble(bytes, this.baud, hostBaud);
  }

  /** Takes the host's bytes, and gives the answer. A change of speed is acknowledged at the old one. */
  receive(bytes: Uint8Array, hostBaud = this.baud): Uint8Array {
    const heard = hostBaud === this.baud ? bytes : garble(bytes, hostBaud, this.baud);
    return Buffer.concat(ubxFramesOf(this.#input, heard).flatMap((frame) => this.#answer(frame)));
  }

  /** Cuts out the frames that are turned off. Damage that the source has put between them stays. */
  #without(second: Uint8Array, frames: readonly Uint8Array[]): Uint8Array[] {
    const parts: Uint8Array[] = [];
    let from = 0;
    for (const frame of frames) {
      const name = outputWithId(ubxId(frame));
      if (!name || this.#settings.get(name)) continue;
      // The frames are views of one copy of the second.
      parts.push(second.subarray(from, frame.byteOffset));
      from = frame.byteOffset + frame.length;
    }
    return [...parts, second.subarray(from)];
  }

  #answer(frame: Uint8Array): Uint8Array[] {
    const [id, payload] = [ubxId(frame), ubxPayload(frame)];
    if (id === MON_VER && payload.length === 0) return [writeVersion(VERSIONS[this.#generation])];
    if (id >> 8 !== CFG_CLASS) return [];
    if (id === cfgRst.id) return this.#reset(payload);
    const accepted = ackAck.serialise(splitId(id));
    if (id === cfgPrt.id && payload.length <= 1) return [writePort(this.baud), accepted];
    if (id === cfgItfm.id && payload.length === 0)
      return [writeMonitor(this.#settings.get('CFG-ITFM') === 1), accepted];
    const changes = readChanges(id, payload, this.#generation);
    const touches = (names: readonly SettingName[] = []) => changes?.some(([name]) => names.includes(name));
    if (touches(this.#options.ignores)) return [];
    if (
      !changes ||
      touches(this.#options.refuses) ||
      changes.some(([name, value]) => name === 'baud' && value === 0)
    ) {
      return [ackNak.serialise(splitId(id))];
    }
    for (const [name, value] of changes) this.#settings.set(name, value);
    return [accepted];
  }

  /** It is never acknowledged. Any reset but that of GNSS alone also loses the settings. */
  #reset(payload: Uint8Array): Uint8Array[] {
    const head = cfgRst.parse(payload)?.head;
    if (!head || !Object.values<number>(RESET_MODES).includes(head.mode)) return [];
    const { cleared, mode } = head;
    this.#options.firmware?.restart(
      cleared === CLEARED.hot ? 'hot' : cleared === CLEARED.warm ? 'warm' : 'cold',
    );
    if (mode !== RESET_MODES.gnssOnly) this.restart();
    return [];
  }
}

const ubxFramesOf = (demultiplexer: Demultiplexer, bytes: Uint8Array): Uint8Array[] =>
  demultiplexer.push(bytes).flatMap((frame) => (frame.protocol === 'ubx' ? [frame.bytes] : []));

/** What a UART makes of bytes sent at another speed: as many as its own speed fits, and no frame. */
export function garble(bytes: Uint8Array, sentBaud: number, heardBaud: number): Uint8Array {
  const length = Math.ceil(bytes.length * Math.min(4, heardBaud / sentBaud));
  return Uint8Array.from({ length }, (_, at) => ((bytes[at % bytes.length] ?? 0) << 3) & 0xf8);
}
