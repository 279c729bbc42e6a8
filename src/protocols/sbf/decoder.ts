import type { Satellite } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { NavigationData } from '../../navigation/data.ts';
import type { NavigationDecoder } from '../../navigation/decoder.ts';
import { isStale } from '../../navigation/vetting/record.ts';
import type { ReceiverEvent, Skipped } from '../events.ts';
import { leftOut } from '../left-out.ts';
import { readStamp, STAMP_BYTES } from './block.ts';
import { bdsIon, bdsNav, bdsUtc } from './decoded/beidou.ts';
import type { DecodedBlock } from './decoded/block.ts';
import { galGstGps, galIon, galNav, galUtc } from './decoded/galileo.ts';
import { gloNav } from './decoded/glonass.ts';
import { gpsAlm, gpsIon, gpsNav, gpsUtc } from './decoded/gps.ts';
import { Precedence } from './decoded/precedence.ts';
import { sbfBody, sbfNumber } from './frame.ts';
import { MEAS_EPOCH, MeasEpochReader } from './meas-epoch.ts';
import { PVT_CARTESIAN, PVT_GEODETIC, readFix } from './pvt.ts';
import { RadioReader, RECEIVER_STATUS, RF_STATUS } from './radio.ts';
import { RAW_BLOCKS, type RawBlock, readPage } from './raw-pages.ts';
import { RECEIVER_SETUP, readSetup } from './receiver-setup.ts';

const DECODED_BLOCKS: Readonly<Record<number, DecodedBlock>> = {
  4002: galNav,
  4004: gloNav,
  4030: galIon,
  4031: galUtc,
  4032: galGstGps,
  4081: bdsNav,
  4120: bdsIon,
  4121: bdsUtc,
  5891: gpsNav,
  5892: gpsAlm,
  5893: gpsIon,
  5894: gpsUtc,
};

/** A receiver's whole memory is a few hundred blocks, which it may send several times before its first epoch. */
const MOST_WAITING = 2_000;

type Reading = ReceiverEvent[] | Skipped['reason'];

/** Turns sound SBF blocks into receiver events. */
export class SbfDecoder {
  readonly #navigation: NavigationDecoder;
  readonly #epochs = new MeasEpochReader();
  readonly #radio = new RadioReader();
  readonly #precedence = new Precedence();
  readonly #e5bTimes = new Map<Satellite, GpsTime>();
  /** Decoded blocks from before the time was known, which alone can tell how old they are. */
  readonly #waiting: { data: NavigationData[]; sent: GpsTime; admitted: NavigationData[] }[] = [];
  #newestBlock = 0 as GpsTime;
  #hasEpochs = false;
  #toldTime = 0;
  #fixTime: GpsTime | undefined;

  constructor(navigation: NavigationDecoder) {
    this.#navigation = navigation;
  }

  decode(frame: Uint8Array): ReceiverEvent[] {
    const [number, body] = [sbfNumber(frame), sbfBody(frame)];
    const events =
      body.length < STAMP_BYTES ? 'corrupt' : this.#read(number, body.subarray(STAMP_BYTES), readStamp(body));
    const due = this.#release(this.#navigation.now === undefined ? MOST_WAITING : 0);
    if (typeof events === 'string')
      return [...due, { type: 'skipped', reason: events, kind: `sbf-${number}` }];
    return due.length > 0 ? [...due, ...events] : events;
  }

  end(): ReceiverEvent[] {
    return this.#release(0);
  }

  #read(number: number, bytes: Uint8Array, time: GpsTime | undefined): Reading {
    const [raw, decoded] = [RAW_BLOCKS[number], DECODED_BLOCKS[number]];
    if (raw) return this.#raw(raw, bytes, time);
    if (decoded) return time === undefined ? [] : this.#decoded(decoded, bytes, time);
    switch (number) {
      case MEAS_EPOCH:
        return time === undefined ? [] : this.#epoch(bytes, time);
      case PVT_CARTESIAN:
      case PVT_GEODETIC:
        return time === undefined ? [] : this.#fix(number, bytes, time);
      case RECEIVER_STATUS:
        return this.#radio.readAntenna(bytes);
      case RF_STATUS:
        return this.#radio.readInterference(bytes);
      case RECEIVER_SETUP:
        return readSetup(bytes);
      default:
        return 'unsupported';
    }
  }

  #epoch(bytes: Uint8Array, time: GpsTime): Reading {
    const epoch = this.#epochs.read(bytes, time);
    if (typeof epoch === 'string') return epoch;
    this.#navigation.setTime(time);
    this.#hasEpochs = true;
    return [epoch];
  }

  /** A receiver may send both forms of one fix. */
  #fix(number: number, bytes: Uint8Array, time: GpsTime): Reading {
    if (time === this.#fixTime) return [];
    const fix = readFix(number, bytes, time);
    if (fix === 'corrupt') return fix;
    this.#navigation.setTime(time);
    this.#fixTime = time;
    return [fix];
  }

  #raw(block: RawBlock, bytes: Uint8Array, time: GpsTime | undefined): Reading {
    const page = readPage(block, bytes);
    if (page === 'corrupt') return page;
    if ('type' in page) return [page];
    if (time !== undefined && page.signal === 'E5b') {
      // A receiver that also tracks E5 as a whole gives each page twice, which would break the almanac's order.
      if (this.#e5bTimes.get(page.satellite) === time) return [];
      this.#e5bTimes.set(page.satellite, time);
    }
    if (time !== undefined) this.#navigation.setTime(time);
    const data = this.#navigation.decode(page);
    if (data === 'corrupt') return [{ type: 'skipped', reason: data, kind: page.kind }];
    if (time === undefined || data.length === 0) return data;
    this.#precedence.noteRaw(data, time);
    // In a log of pages alone, nothing else can date them.
    if (this.#hasEpochs || time === this.#toldTime) return data;
    this.#toldTime = time;
    return [{ type: 'time', time }, ...data];
  }

  #decoded(block: DecodedBlock, bytes: Uint8Array, sent: GpsTime): Reading {
    const data = block(bytes, { sent, leapSeconds: this.#navigation.leapSeconds });
    if (typeof data === 'string') return data;
    for (const one of data) if (one.type === 'leap-second') this.#navigation.learn(one);
    this.#newestBlock = Math.max(this.#newestBlock, sent) as GpsTime;
    this.#waiting.push({ data, sent, admitted: this.#precedence.admit(data, sent, this.#navigation.now) });
    return [];
  }

  /** Passes on the decoded blocks, but for the last so many. */
  #release(kept: number): ReceiverEvent[] {
    const now = this.#navigation.now ?? this.#newestBlock;
    return this.#waiting
      .splice(0, this.#waiting.length - kept)
      .flatMap(({ data, sent, admitted }): ReceiverEvent[] =>
        isStale(data, sent, now) ? [leftOut('stale')] : admitted,
      );
  }
}
