import { toGps } from '../../../gnss/leap-seconds.ts';
import type { UtcTime } from '../../../gnss/time.ts';
import type { Vector } from '../../../gnss/vector.ts';
import { writeGga } from '../../../protocols/nmea/write.ts';
import type { Connection } from './connection.ts';

/** A stream that is not waiting for anything starts at once, and an epoch or a few ephemerides exceed this. */
const WAITING = { ms: 2_000, bytes: 256 } as const;

/** Casters expect a GGA every 5 to 60 s, and drop a client whose GGA stops. */
const REPEAT_MS = 10_000;

/** Networks refuse a fix of few satellites. */
const SATELLITES = 12;

/** Gives the site to a caster that wants it, and to no other. It outlasts a connection. */
export class PositionSender {
  isWanted = false;
  readonly #siteM: () => Vector | undefined;

  constructor(siteM: () => Vector | undefined) {
    this.#siteM = siteM;
  }

  get hasSite(): boolean {
    return this.#siteM() !== undefined;
  }

  /** With its line end. The computer's clock dates it, since the receiver may be waiting for this very sentence. */
  get sentence(): string | undefined {
    const ecefM = this.isWanted ? this.#siteM() : undefined;
    if (!ecefM) return undefined;
    const time = toGps(Math.floor(Date.now() / 1000) as UtcTime);
    return Buffer.from(writeGga({ type: 'fix', time, ecefM, satellites: SATELLITES, pdop: null })).toString();
  }

  /** Serves a connection that the caster has accepted, until the function that it returns is called. */
  serve(connection: Connection, receivedBytes: () => number): () => void {
    let timer: NodeJS.Timeout;
    const send = (): void => {
      const { sentence } = this;
      if (sentence) connection.write(sentence);
      timer = setTimeout(check, sentence ? REPEAT_MS : WAITING.ms);
    };
    const check = (): void => {
      this.isWanted ||= this.hasSite && receivedBytes() < WAITING.bytes;
      send();
    };
    send();
    return () => clearTimeout(timer);
  }
}
