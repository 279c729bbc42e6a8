import { toGps } from '../../gnss/leap-seconds.ts';
import type { UtcTime } from '../../gnss/time.ts';
import { DEMO_SITE_M } from '../../settings/defaults.ts';
import { loadSettings } from '../../settings/settings.ts';
import { demoFaults } from '../../simulator/demo.ts';
import { VirtualReceiver } from '../../simulator/receiver.ts';
import { pacedLink } from '../../sources/link/paced.ts';
import { runLive } from '../../station/run.ts';
import type { Flags } from '../flags.ts';

/** A computer with no clock of its own starts in 1970, before there was GPS. */
const EARLIEST_MS = Date.UTC(2025, 0);

export async function demo(flags: Flags): Promise<void> {
  const settings = { site: DEMO_SITE_M, station: 'Demo', ...(await loadSettings(flags)) };
  const start = toGps((Math.max(Date.now(), EARLIEST_MS) / 1000) as UtcTime);
  const options = { siteM: settings.site, start, seed: 1, warmStart: true };
  const receiver = new VirtualReceiver({ ...options, faults: flags.faults ? demoFaults(options) : [] });
  // A station's configuration names its real database, broker and channels, which must never take virtual faults.
  await runLive(
    pacedLink(() => receiver.next()),
    {
      ...settings,
      db: flags.db,
      archive: false,
      nats: flags.nats && settings.nats,
      webhooks: flags.webhooks ? settings.webhooks : [],
    },
    flags.json ? 'json' : 'lines',
  );
}
