import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { batchCount, batchRunner, type Tally } from '../analysis/coverage/batch.ts';
import { BatchTotal } from '../analysis/coverage/batch-total.ts';
import { checkStudy, type Study, type StudyResult, stepsOf } from '../analysis/coverage/study.ts';

/** Beside the bundle. Code that runs from its source has none, and keeps to one thread. */
const WORKER_SCRIPT = new URL('./coverage-worker.js', import.meta.url);
/** A thread takes about as long to start as this many plain points take to judge. */
const POINTS_PER_THREAD = 2_000_000;

function threadsFor(study: Study, setCount: number): number {
  if (!existsSync(WORKER_SCRIPT)) return 1;
  const isPlain = setCount === 1 && !study.distributions && !study.criterion.hdop && !study.criterion.vdop;
  const points = study.cells.length * stepsOf(study) * (isPlain ? 1 : 20);
  return Math.min(availableParallelism(), batchCount(study), Math.floor(points / POINTS_PER_THREAD));
}

/** Runs a study, on all cores where that pays. The result is the same to the bit for any number of threads. */
export async function runStudy(
  study: Study,
  onProgress?: (share: number) => void,
  pool?: { readonly threads: number; readonly script: URL },
): Promise<StudyResult> {
  checkStudy(study);
  const total = new BatchTotal(study);
  const batches = batchCount(study);
  let next = 0;

  async function drain(tallyOf: (batch: number) => Tally | Promise<Tally>): Promise<void> {
    while (next < batches) {
      const batch = next++;
      total.add(batch, await tallyOf(batch));
      onProgress?.(total.done / batches);
    }
  }

  const { threads, script } = pool ?? {
    threads: threadsFor(study, total.sets.length),
    script: WORKER_SCRIPT,
  };
  if (threads < 2) {
    await drain(batchRunner(study));
    return total.result();
  }
  const workers = Array.from(
    { length: Math.min(threads, batches) },
    () => new Worker(script, { workerData: study }),
  );
  try {
    await Promise.all(workers.map((worker) => drain((batch) => ask(worker, batch))));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return total.result();
}

async function ask(worker: Worker, batch: number): Promise<Tally> {
  worker.postMessage(batch);
  const [tally] = await once(worker, 'message');
  return tally;
}
