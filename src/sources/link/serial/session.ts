import { interval, Observable } from 'rxjs';
import { LONGEST_INTERVAL_S } from '../../../figures/seconds.ts';
import type { Vector } from '../../../gnss/vector.ts';
import type { ServiceName } from '../../../standards/services.ts';
import { extrasFor } from '../../setup/set-up.ts';
import { SetupSupervisor } from '../../setup/supervisor.ts';
import { advice, down, type LinkEvent, up } from '../link.ts';
import { whyFull, whyGarbage, whySilent } from './causes.ts';
import type { Port } from './port.ts';
import { SpeedDetector, TICK_MS } from './speed-detector.ts';
import { LoadMeter, SPEEDS } from './speeds.ts';

/** Longer than the slowest input's interval. */
const WATCHDOG_MS = 1000 * (LONGEST_INTERVAL_S + 10);
const FIRST_WORD_MS = 10_000;
const SILENT_DWELL_MS = 2_000;

export interface SerialOptions {
  readonly path: string;
  /** Holds the port and the receiver at this speed. Without it the speed is detected, and raised if need be. */
  readonly baud?: number;
  /** Nothing is written to the receiver. */
  readonly passive?: boolean;
  /** Where one is given, the position that a base states does not matter. */
  readonly site?: Vector;
  /** Those that range with CNAV need more of the receiver. */
  readonly services?: readonly ServiceName[];
  readonly assessL5?: boolean;
  /** The receiver is also to say which satellites are in its fix. */
  readonly listsUsed?: boolean;
  /** Each opening of the port gives a new way to restart the receiver. */
  readonly onRestartable?: (restart: SetupSupervisor['restart']) => void;
}

/** What one opening of a port leaves to the next. */
export interface Memory {
  baud: number;
  reopenedForSilence: boolean;
}

/** Reads an open port until it is lost, or has to be reopened. */
export const session = (port: Port, options: SerialOptions, memory: Memory): Observable<LinkEvent> =>
  new Observable((subscriber) => {
    const { path } = options;
    const detects = options.baud === undefined;
    const emit = (event: LinkEvent): void => subscriber.next(event);
    const announce = (): void => emit(up(`Reading ${path} at ${port.baud} baud`));
    const detector = new SpeedDetector();
    const meter = new LoadMeter();
    const extras = [...extrasFor(options), ...(options.listsUsed ? (['used satellites'] as const) : [])];
    const supervisor = options.passive
      ? undefined
      : new SetupSupervisor(port, detects, emit, options.site !== undefined, extras);
    if (supervisor) options.onRestartable?.((kind, onRefusal) => supervisor.restart(kind, onRefusal));
    let [ticks, bytesThisSecond, announcedBaud] = [0, 0, port.baud];

    function end(message: string): void {
      emit(down(message));
      subscriber.complete();
    }

    function hear(chunk: Uint8Array): void {
      const wasLocked = detector.locked;
      const { frames, released } = detector.push(chunk);
      if (frames.length > 0) {
        if (port.baud !== announcedBaud) announce();
        [announcedBaud, memory.baud, memory.reopenedForSilence] = [port.baud, port.baud, false];
        emit(advice('serial', null));
        if (!wasLocked) supervisor?.meet();
      }
      bytesThisSecond += chunk.length;
      supervisor?.hear(chunk, frames);
      for (const bytes of detects ? released : [chunk]) emit({ type: 'bytes', bytes });
    }

    function onGarbage(): void {
      const next = detector.leave(port.baud);
      if (detects) void port.setBaud(next);
      if (detector.exhausted || !detects) emit(advice('serial', whyGarbage(path, options.baud)));
    }

    function onSilence(): void {
      const { silentMs, locked } = detector;
      if (silentMs === (locked ? WATCHDOG_MS : FIRST_WORD_MS)) emit(advice('serial', whySilent(path)));
      // Reopening and changing speed both discard input, and could cure nothing on a pseudo-terminal.
      if (silentMs < WATCHDOG_MS || port.kind === 'pseudo') return;
      if (!memory.reopenedForSilence) {
        [memory.baud, memory.reopenedForSilence] = [options.baud ?? SPEEDS[0], true];
        end(`${path} has been silent for ${WATCHDOG_MS / 1000} s. Opening it again.`);
      } else if (detects && port.kind === 'uart' && silentMs % SILENT_DWELL_MS === 0) {
        // Some adapters drop badly framed bytes, so that a wrong speed sounds like silence.
        void port.setBaud(detector.leave(port.baud));
      }
    }

    function weighSecond(): void {
      const needed = meter.add(detector.locked ? bytesThisSecond : 0, port.baud);
      bytesThisSecond = 0;
      if (needed === undefined || port.kind === 'usb') return;
      emit(advice('speed', needed === null ? null : whyFull(path, port.baud, needed)));
      if (needed !== null) supervisor?.askFor(needed);
    }

    function tick(): void {
      // During set-up the speed may be changing, and text replies are no frames.
      if (supervisor?.busy) detector.forgive();
      if (detector.tick()) onGarbage();
      else supervisor?.tick(detector);
      onSilence();
      if (++ticks % (1000 / TICK_MS) === 0) weighSecond();
    }

    announce();
    subscriber.add(() => supervisor?.stop());
    subscriber.add(interval(TICK_MS).subscribe(tick));
    return port.bytes.subscribe({
      next: hear,
      complete: () => end(`Lost ${path}. Was the receiver unplugged, or has it restarted?`),
    });
  });
