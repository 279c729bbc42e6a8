import type { ReceiverStatus, Skipped } from '../events.ts';
import { type Detectors, readSecSig } from './sec-sig.ts';

/** Both come once an epoch. After this many of the other, a SEC-SIG has been turned off, and its alarm must not stay. */
const MOST_WITHOUT_DETECTORS = 5;

/** Joins the gain and the antenna from MON-RF or MON-HW with the detectors of SEC-SIG. */
export class RadioReader {
  #frontEnd: ReceiverStatus = {
    type: 'receiver-status',
    jamming: 'unknown',
    jammingLevel: null,
    gain: null,
    antenna: 'unknown',
  };
  #detectors: Detectors | undefined;
  #sinceDetectors = 0;

  addFrontEnd(statuses: ReceiverStatus[] | 'corrupt'): ReceiverStatus[] | 'corrupt' {
    if (statuses === 'corrupt') return statuses;
    if (++this.#sinceDetectors > MOST_WITHOUT_DETECTORS) this.#detectors = undefined;
    return statuses.map((status) => {
      this.#frontEnd = status;
      return this.#joined();
    });
  }

  readDetectors(payload: Uint8Array): ReceiverStatus[] | Skipped['reason'] {
    const detectors = readSecSig(payload);
    if (typeof detectors === 'string') return detectors;
    [this.#detectors, this.#sinceDetectors] = [detectors, 0];
    return [this.#joined()];
  }

  /** Where firmware has a jamming state in both, only the older one can say `critical`. */
  #joined(): ReceiverStatus {
    const { jamming } = this.#frontEnd;
    const isOlderWorse = jamming === 'critical' || this.#detectors?.jamming === 'unknown';
    return { ...this.#frontEnd, ...this.#detectors, ...(isOlderWorse && { jamming }) };
  }
}
