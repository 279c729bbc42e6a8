// What a station writes to its disk, at a receiver's true pace: the kernel merges writes by the clock.
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { simulatedSeconds, withMonitor } from './live.js';
import { has, show } from './measure.js';

const WARM_UP_S = 40;
const MEASURED_S = 200;

/** Bytes sent to the block layer, less those deleted before they got there. A child's count once it has ended. */
function writtenBy(pid) {
  const io = readFileSync(`/proc/${pid}/io`, 'utf8');
  const field = (name) => Number(io.match(new RegExp(`^${name}: (\\d+)`, 'm'))[1]);
  return field('write_bytes') - field('cancelled_write_bytes');
}

export default async function writes(folder) {
  if (!has('socat')) return;
  const seconds = simulatedSeconds(folder, WARM_UP_S + MEASURED_S);
  let atStart = writtenBy('self');
  await withMonitor(folder, 'writes', ['--baud', '115200'], async ({ receiver, pid }) => {
    const port = openSync(receiver, 'w');
    const startMs = performance.now();
    for (const [index, { before, epoch }] of seconds.entries()) {
      if (index === WARM_UP_S) atStart += writtenBy(pid);
      writeFileSync(port, Buffer.concat([before, epoch]));
      await sleep(Math.max(0, startMs + 1000 * (index + 1) - performance.now()));
    }
    closeSync(port);
  });
  // The monitor has stopped, so its last checkpoint is counted too.
  const dailyMb = ((writtenBy('self') - atStart) * 86_400) / MEASURED_S / 1e6;
  show(
    'written in a day, database and archive',
    `${dailyMb.toFixed(0)} MB`,
    'under 800 MB',
    dailyMb > 0 && dailyMb < 800,
  );
}
