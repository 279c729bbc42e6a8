import { weekOf } from '../../gnss/time.ts';
import type { NavigationDecoder } from '../../navigation/decoder.ts';
import type { Page } from '../../navigation/page.ts';
import type { Fix, Measurements, ReceiverEvent, Skipped } from '../events.ts';
import { identityOf } from '../identity.ts';
import { describeVersion, MON_VER, readVersion } from './config/version.ts';
import { ubxId, ubxPayload } from './frame.ts';
import { monHw, monRf, readMonHw, readMonRf } from './mon-rf.ts';
import { navPvt, readFix } from './nav-pvt.ts';
import { RadioReader } from './radio.ts';
import { RawReader, rxmRaw } from './rxm-raw.ts';
import { RawxReader, rxmRawx } from './rxm-rawx.ts';
import { readLegacyPage, rxmSfrb } from './rxm-sfrb.ts';
import { readPage, rxmSfrbx } from './rxm-sfrbx.ts';
import { SEC_SIG } from './sec-sig.ts';

const hex = (byte: number): string => byte.toString(16).padStart(2, '0');

/** Turns sound UBX frames into receiver events. */
export class UbxDecoder {
  readonly #navigation: NavigationDecoder;
  readonly #rawx = new RawxReader();
  readonly #raw = new RawReader();
  readonly #radio = new RadioReader();

  constructor(navigation: NavigationDecoder) {
    this.#navigation = navigation;
  }

  decode(frame: Uint8Array): ReceiverEvent[] {
    const id = ubxId(frame);
    const events = this.#read(id, ubxPayload(frame));
    if (typeof events !== 'string') return events;
    return [{ type: 'skipped', reason: events, kind: `ubx-${hex(id >> 8)}-${hex(id & 0xff)}` }];
  }

  #read(id: number, payload: Uint8Array): ReceiverEvent[] | Skipped['reason'] {
    switch (id) {
      case rxmRawx.id:
        return this.#noteTime(this.#rawx.read(payload));
      case rxmRaw.id:
        return this.#noteTime(this.#raw.read(payload));
      case navPvt.id: {
        const fix = readFix(payload, this.#navigation.now);
        return fix === 'undated' ? [] : this.#noteTime(fix);
      }
      case rxmSfrbx.id:
        return this.#decodePage(readPage(payload));
      case rxmSfrb.id:
        return this.#decodePage(readLegacyPage(payload));
      case monRf.id:
        return this.#radio.addFrontEnd(readMonRf(payload));
      case monHw.id:
        return this.#radio.addFrontEnd(readMonHw(payload));
      case SEC_SIG:
        return this.#radio.readDetectors(payload);
      case MON_VER: {
        // An empty one is the question, not the answer.
        const version = readVersion(payload);
        return version ? [identityOf({ receiver: describeVersion(version) })] : 'unsupported';
      }
      default:
        return 'unsupported';
    }
  }

  #decodePage(page: Page | Skipped | 'corrupt'): ReceiverEvent[] | 'corrupt' {
    if (page === 'corrupt') return page;
    if ('type' in page) return [page];
    const data = this.#navigation.decode(page);
    return data === 'corrupt' ? [{ type: 'skipped', reason: data, kind: page.kind }] : data;
  }

  #noteTime(event: Measurements | Fix | 'corrupt'): ReceiverEvent[] | 'corrupt' {
    if (event === 'corrupt') return event;
    // A receiver counts from week 0 until it knows the time.
    if (weekOf(event.time) > 0) this.#navigation.setTime(event.time);
    return [event];
  }
}
