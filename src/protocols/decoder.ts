import type { GpsTime } from '../gnss/time.ts';
import { NavigationDecoder } from '../navigation/decoder.ts';
import { StreamVetter } from '../navigation/vetting/stream.ts';
import { Demultiplexer, type Frame } from './demultiplexer.ts';
import type { ReceiverEvent } from './events.ts';
import type { Protocol } from './framer.ts';
import { leftOut } from './left-out.ts';
import { NmeaDecoder } from './nmea/decoder.ts';
import type { Clues } from './relay/clues.ts';
import { Rtcm3Decoder } from './rtcm3/decoder.ts';
import { SbfDecoder } from './sbf/decoder.ts';
import { UbxDecoder } from './ubx/decoder.ts';

interface FrameDecoder {
  decode(frame: Uint8Array): ReceiverEvent[];
  /** Gives up what it holds back, such as an epoch whose last message has not come. */
  end?(): ReceiverEvent[];
}

/** Turns a receiver's bytes into events. Bad bytes never throw, and the cuts between chunks never matter. */
export class ReceiverDecoder {
  readonly #demultiplexer = new Demultiplexer();
  readonly #decoders: Record<Protocol, FrameDecoder> & { rtcm3: Rtcm3Decoder; nmea: NmeaDecoder };
  readonly #navigation: NavigationDecoder;
  readonly #vetter = new StreamVetter();
  #soundBytes = 0;

  /** `near` is a rough date, for inputs that carry no full time. The receiver's own time outranks it. */
  constructor({ near }: { near?: GpsTime } = {}) {
    const navigation = new NavigationDecoder(near);
    this.#navigation = navigation;
    this.#decoders = {
      ubx: new UbxDecoder(navigation),
      rtcm3: new Rtcm3Decoder(navigation, near),
      sbf: new SbfDecoder(navigation),
      nmea: new NmeaDecoder(navigation, near),
    };
  }

  push(chunk: Uint8Array): ReceiverEvent[] {
    return this.#decodeAll(this.#demultiplexer.push(chunk));
  }

  /** From a second source of ephemerides. Returns what was waiting for its date. */
  takeClues(clues: Clues): ReceiverEvent[] {
    return this.#decoders.rtcm3.takeClues(clues).map((event) => this.#vetted(event));
  }

  get unfinishedBytes(): number {
    return this.#demultiplexer.unfinishedBytes;
  }

  /** Closes the last epoch, and reports the bytes of an unfinished frame as discarded. More may follow. */
  end(): ReceiverEvent[] {
    const events = this.#decodeAll(this.#demultiplexer.end());
    const held = Object.values(this.#decoders).flatMap((decoder) => decoder.end?.() ?? []);
    return [...events, ...held.map((event) => this.#vetted(event))];
  }

  #decodeAll(frames: readonly Frame[]): ReceiverEvent[] {
    const events: ReceiverEvent[] = [];
    for (const frame of frames) {
      if (frame.protocol === 'discarded') {
        events.push({ type: 'discarded', bytes: frame.count, afterBytes: this.#soundBytes });
        this.#soundBytes = 0;
      } else {
        const decoded = this.#decoders[frame.protocol].decode(frame.bytes);
        if (frame.protocol !== 'rtcm3') this.#decoders.rtcm3.overhear(decoded);
        this.#decoders.nmea.overhear(decoded);
        for (const event of decoded) events.push(this.#vetted(event));
        this.#soundBytes += frame.bytes.length;
      }
    }
    return events;
  }

  #vetted(event: ReceiverEvent): ReceiverEvent {
    const flaw =
      event.type === 'ephemeris' && this.#vetter.vet(event.ephemeris, this.#navigation.leapSeconds);
    return flaw ? leftOut(flaw) : event;
  }
}
