// A thread of pool.ts: it answers the number of a batch with that batch's tally.
import { parentPort, workerData } from 'node:worker_threads';
import { batchRunner } from '../analysis/coverage/batch.ts';
import type { Study } from '../analysis/coverage/study.ts';

const tallyOf = batchRunner(workerData as Study);
parentPort?.on('message', (batch: number) => parentPort?.postMessage(tallyOf(batch)));
