// The station's own process. It does what its parent asks, one thing at a time.
import { readdirSync } from 'node:fs';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { Subject } from 'rxjs';
import { NO_LOG } from '../../../src/station/log.ts';
import { startOnLink } from '../../../src/station/station.ts';

const link = new Subject();
let station;

/** A real receiver leaves the disk time between epochs. The storm would outrun it, and fill the archive's queue. */
async function diskIdle() {
  do await sleep(1);
  while (process.getActiveResourcesInfo().some((name) => /^(FS|FileHandle|Close)/.test(name)));
}

const COMMANDS = {
  async start(settings) {
    station = await startOnLink(link, settings, { ...NO_LOG, error: console.error });
    while (!link.observed) await sleep(1);
    return station.address;
  },
  async feed(events) {
    for (const event of events) {
      link.next(event);
      await setImmediate();
    }
    await diskIdle();
  },
  counters: () => station.counters(),
  usage() {
    globalThis.gc();
    const { rss, heapUsed, external } = process.memoryUsage();
    return {
      residentMb: rss / 1e6,
      heapMb: (heapUsed + external) / 1e6,
      descriptors: readdirSync('/proc/self/fd').length,
    };
  },
  async stop() {
    await station.stop();
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6;
  },
};

process.on('message', async ([command, argument]) => process.send([await COMMANDS[command](argument)]));
process.on('disconnect', () => process.exit());
