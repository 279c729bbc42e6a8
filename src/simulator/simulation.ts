import type { GpsTime } from '../gnss/time.ts';
import { type CorrectionFormat, VirtualProvider } from './corrections.ts';
import { FACTORY_BAUD, VirtualDevice } from './device/device.ts';
import { writeSatellites } from './device/extra-messages.ts';
import { type Conduct, Firmware } from './device/firmware.ts';
import { LinkFaults } from './faults/link.ts';
import { type Format, WRITERS } from './output/formats.ts';
import type { Second, Writer } from './output/second.ts';
import { VirtualReceiver, type VirtualReceiverOptions } from './receiver.ts';

export interface SimulationOptions extends VirtualReceiverOptions {
  readonly format?: Format | CorrectionFormat;
  readonly conduct?: Conduct;
}

/** How the far end of a link meets the receiver. Without it, nobody answers, as in a file. */
export interface Host {
  /** It starts as it left the factory, with NMEA only. */
  readonly factory?: boolean;
  readonly baud?: number;
}

/** The virtual receiver with its protocol, its configuration and its link. */
export class Simulation {
  readonly start: GpsTime;
  /** Epochs a second. */
  readonly rate: number;
  readonly #receiver: VirtualReceiver;
  /** In a format of corrections it stands for their provider, whom the receiver's link does not touch. */
  readonly #output: Writer | VirtualProvider;
  readonly #link: LinkFaults;
  readonly #device: VirtualDevice | null;
  readonly #firmware: Firmware;
  readonly #listsSatellites: boolean;
  readonly #baud: number | undefined;
  #bytes: Uint8Array = new Uint8Array(0);

  constructor(options: SimulationOptions, host?: Host) {
    const { format = 'ubx', seed } = options;
    this.#receiver = new VirtualReceiver(options);
    this.start = this.#receiver.start;
    this.#output =
      format === 'ssr' || format === 'igs-ssr'
        ? new VirtualProvider(this.#receiver, format)
        : WRITERS[format]();
    this.rate = this.#output instanceof VirtualProvider ? 1 : (options.rate ?? 1);
    this.#link = new LinkFaults(this.#receiver.timeline, seed);
    this.#baud = host?.baud;
    this.#firmware = new Firmware(options.conduct);
    this.#listsSatellites = format === 'ubx' && Boolean(options.conduct?.listsSatellites);
    this.#device =
      host && format === 'ubx'
        ? new VirtualDevice(() => this.#bytes, {
            configured: !host.factory,
            baud: host.baud,
            firmware: this.#firmware,
          })
        : null;
  }

  /** The speed of its serial port, which a host may change. */
  get baud(): number | undefined {
    return this.#device?.baud ?? this.#baud;
  }

  /** The next second. */
  next(): Uint8Array {
    return Buffer.concat(Array.from({ length: this.rate }, () => this.nextEpoch()));
  }

  nextEpoch(): Uint8Array {
    if (this.#output instanceof VirtualProvider) return this.#output.next();
    const second = this.#firmware.apply(this.#receiver.step());
    this.#bytes = this.#output(second);
    if (this.#listsSatellites || this.#device?.listsSatellites)
      this.#bytes = Buffer.concat([this.#bytes, writeSatellites(second)]);
    return this.#link.damage(this.#sent(second), second.time);
  }

  /** Answers u-blox configuration messages. */
  receive(bytes: Uint8Array): Uint8Array {
    return this.#device?.receive(bytes) ?? new Uint8Array(0);
  }

  #sent(second: Second): Uint8Array {
    if (!this.#device) return this.#link.duringRestart(this.#bytes, second.time);
    // A host can set the receiver up again. If none has by the end of the fault, it recovers by itself.
    const restart = this.#link.restartAt(second.time);
    if (restart?.from === second.time) this.#device.restart(restart.baud ?? FACTORY_BAUD);
    if (!restart && this.#link.restartAt((second.time - 1) as GpsTime) && !this.#device.isRaw)
      this.#device.restart();
    return this.#device.next();
  }
}
