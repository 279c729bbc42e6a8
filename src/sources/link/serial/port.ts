import { writeSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { Observable } from 'rxjs';
import { SerialPort } from 'serialport';
import { kindOf, type PortKind } from './port-kind.ts';

const PROBE_INTERVAL_MS = 500;
const STUCK_MS = 5_000;
const READ_BYTES = 65_536;

/** An open serial port. */
export interface Port {
  readonly kind: PortKind;
  readonly baud: number;
  /** Ends when the port is lost. */
  readonly bytes: Observable<Uint8Array>;
  /** Never waits: what the port cannot take now is dropped. */
  write(bytes: Uint8Array): void;
  /** Waits for room instead, but gives up on a port that takes nothing for a while, and then drains it. */
  writeAll(bytes: Uint8Array): Promise<void>;
  /** Discards what waits to be read, as opening does. */
  setBaud(baud: number): Promise<void>;
  close(): Promise<void>;
}

// A port that fails to write or to close is lost, which its reader finds out.
const ignore = (): void => {};

export async function openPort(path: string, firstBaud: number): Promise<Port> {
  const device = await realpath(path).catch(() => path);
  const kind = await kindOf(device);
  const port = await SerialPort.binding.open({ path, baudRate: firstBaud });
  let baud = firstBaud;

  async function read(give: (bytes: Uint8Array) => void): Promise<void> {
    const buffer = Buffer.alloc(READ_BYTES);
    while (port.isOpen) {
      const { bytesRead } = await port.read(buffer, 0, buffer.length);
      give(new Uint8Array(buffer.subarray(0, bytesRead)));
    }
  }

  /** Settles when the terminal has hung up, or when the path has come to name another device. */
  async function watch(): Promise<void> {
    while (port.isOpen && (await realpath(path).catch(() => device)) === device) {
      // A hang-up between two reads gives no event, as serialport retries an empty read for ever.
      // Asking it to drain does fail, and sends nothing.
      await port.drain();
      await sleep(PROBE_INTERVAL_MS, undefined, { ref: false });
    }
  }

  return {
    kind,
    get baud() {
      return baud;
    },
    bytes: new Observable((subscriber) => {
      const end = (): void => subscriber.complete();
      Promise.race([read((bytes) => subscriber.next(bytes)), watch()]).then(end, end);
    }),
    write(bytes) {
      if (process.platform === 'win32') return void port.write(Buffer.from(bytes)).catch(ignore);
      try {
        // When serialport waits for room to write, it stops waiting for bytes to read.
        if (port.fd !== null) writeSync(port.fd, bytes);
      } catch {
        // The command then counts as unanswered.
      }
    },
    async writeAll(bytes) {
      for (let at = 0, movedMs = performance.now(); at < bytes.length && port.fd !== null; ) {
        try {
          at += writeSync(port.fd, bytes, at);
          movedMs = performance.now();
        } catch {
          if (performance.now() - movedMs > STUCK_MS) return;
          await sleep(2);
        }
      }
      await port.drain().catch(ignore);
    },
    async setBaud(baudRate) {
      baud = baudRate;
      // An adapter may lack a speed, at which nothing is then understood.
      await port.update({ baudRate }).catch(ignore);
    },
    close: () => port.close().catch(ignore),
  };
}
