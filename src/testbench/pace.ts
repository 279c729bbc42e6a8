import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { toUtc } from '../gnss/leap-seconds.ts';
import type { GpsTime } from '../gnss/time.ts';

/** When a time comes by the computer's clock, on the scale of `performance.now()`. */
export const dueAtMs = (time: GpsTime): number => performance.now() + 1000 * toUtc(time) - Date.now();

/** Waits until an epoch is due. A run that is not paced only lets other work have its turn now and then. */
export async function awaitEpoch(
  epoch: number,
  dueMs: number | null,
  signal: AbortSignal | undefined,
): Promise<void> {
  if (dueMs !== null) await sleep(Math.max(0, dueMs - performance.now()), null, { signal });
  else if (epoch % 100 === 0) await setImmediate();
  signal?.throwIfAborted();
}
