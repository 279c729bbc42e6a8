import { setTimeout as sleep } from 'node:timers/promises';
import { mergeMap, type Observable } from 'rxjs';
import type { GpsTime } from '../gnss/time.ts';
import { assess } from '../monitor/assess.ts';
import type { Assessment } from '../monitor/epoch.ts';
import type { Station } from '../monitor/station.ts';
import { ReceiverDecoder } from '../protocols/decoder.ts';
import { seconds } from '../settings/scenario/values.ts';
import { parseFlag } from '../settings/settings.ts';
import type { LinkEvent } from '../sources/link/link.ts';
import type { VerifyOptions } from './api.ts';
import type { ReceiverWatch } from './receiver/watch.ts';

const DEFAULT_TIMEOUT_S = 120;

export const timeoutOf = ({ timeout }: VerifyOptions): number =>
  timeout === undefined ? DEFAULT_TIMEOUT_S : parseFlag('timeout', seconds(1), timeout);

interface Listening {
  readonly near: GpsTime | undefined;
  readonly timeoutS: number;
  readonly warn: (message: string) => void;
  readonly onBytes?: (bytes: Uint8Array) => void;
  readonly watch?: ReceiverWatch;
}

/** Runs a live receiver through the monitor, until no epoch has come for `timeoutS`. */
export async function* listen(
  link: Observable<LinkEvent>,
  station: Station,
  { near, timeoutS, warn, onBytes, watch }: Listening,
): AsyncIterable<Assessment[]> {
  const decoder = new ReceiverDecoder({ near });
  const waiting: Assessment[] = [];
  const failures: unknown[] = [];
  let epochAtMs = performance.now();
  const subscription = link
    .pipe(
      mergeMap((event) => {
        if ('message' in event && event.message) warn(event.message);
        if (event.type !== 'bytes') return [];
        watch?.hear(event.bytes, performance.now() / 1000);
        onBytes?.(event.bytes);
        return decoder.push(event.bytes);
      }),
      assess(station),
    )
    .subscribe({
      next(item) {
        if (item.type === 'epoch') epochAtMs = performance.now();
        waiting.push(item);
      },
      error: (error) => failures.push(error),
    });
  try {
    while (waiting.length > 0 || (!watch?.isOver && performance.now() - epochAtMs < 1000 * timeoutS)) {
      await sleep(100);
      if (failures.length > 0) throw failures[0];
      if (watch?.isAwaitingFix) epochAtMs = performance.now();
      watch?.tick(performance.now() / 1000);
      yield waiting.splice(0);
    }
  } finally {
    subscription.unsubscribe();
  }
}
