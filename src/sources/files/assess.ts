import { Subject } from 'rxjs';
import { SIGNALS } from '../../gnss/signal.ts';
import { assess } from '../../monitor/assess.ts';
import type { Assessment } from '../../monitor/epoch.ts';
import type { Station } from '../../monitor/station.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import { type ReadOptions, readFiles } from './read.ts';

type Batches<Item> = AsyncIterable<readonly Item[]>;

/** RxJS has no back-pressure, so no batch is asked for until the one before has been taken. */
export async function* assessBatches(
  batches: Batches<ReceiverEvent> | Iterable<readonly ReceiverEvent[]>,
  station: Station,
): Batches<Assessment> {
  const input = new Subject<ReceiverEvent>();
  const output: Assessment[] = [];
  const failures: unknown[] = [];
  input
    .pipe(assess(station))
    .subscribe({ next: (item) => output.push(item), error: (error) => failures.push(error) });
  const taken = (): Assessment[] => {
    if (failures.length > 0) throw failures[0];
    return output.splice(0);
  };
  for await (const events of batches) {
    for (const event of events) input.next(event);
    yield taken();
  }
  input.complete();
  yield taken();
}

/** Runs captures or RINEX files through the monitor. */
export function assessFiles(
  paths: readonly string[],
  station: Station = {},
  options: Omit<ReadOptions, 'signals'> = {},
): Batches<Assessment> {
  // The integrity test listens to every frequency, whatever services are assessed.
  const signals = Object.values(SIGNALS);
  return assessBatches(readFiles(paths, { ...options, signals }), station);
}
