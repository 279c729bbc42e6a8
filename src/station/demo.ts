import { Observable } from 'rxjs';
import { toGps } from '../gnss/leap-seconds.ts';
import type { UtcTime } from '../gnss/time.ts';
import { DEMO_SITE_M } from '../settings/defaults.ts';
import { loadSettings } from '../settings/settings.ts';
import { demoFaults } from '../simulator/demo.ts';
import { VirtualReceiver } from '../simulator/receiver.ts';
import { type LinkEvent, up } from '../sources/link/link.ts';
import { cnavSignalsOf } from '../standards/services.ts';
import type { RunningStation, StationOptions } from './api.ts';
import { NO_LOG } from './log.ts';
import { startOnLink } from './station.ts';

/** A link that delivers one second's bytes each second, without drifting. */
const pacedLink = (nextSecond: () => Uint8Array): Observable<LinkEvent> =>
  new Observable((subscriber) => {
    subscriber.next(up('Reading the built-in virtual receiver'));
    let dueMs = performance.now();
    const tick = (): void => {
      dueMs += 1000;
      timer = setTimeout(tick, dueMs - performance.now());
      subscriber.next({ type: 'bytes', bytes: nextSecond() });
    };
    let timer = setTimeout(tick);
    return () => clearTimeout(timer);
  });

export interface DemoOptions extends StationOptions {
  /** Play the faults of its first minutes. */
  readonly faults?: boolean;
}

/** A computer with no clock of its own starts in 1970, before there was GPS. */
const EARLIEST_MS = Date.UTC(2025, 0);

/** A station on the built-in virtual receiver. */
export async function startDemo(given: DemoOptions): Promise<RunningStation> {
  const settings = { site: DEMO_SITE_M, station: 'Demo', ...(await loadSettings(given)) };
  const start = toGps((Math.max(Date.now(), EARLIEST_MS) / 1000) as UtcTime);
  const options = {
    siteM: settings.site,
    start,
    seed: 1,
    warmStart: true,
    cnav: cnavSignalsOf(settings.services),
  };
  const receiver = new VirtualReceiver({ ...options, faults: given.faults ? demoFaults(options) : [] });
  // A station's configuration names its real database, broker and channels, which must never take virtual faults.
  return startOnLink(
    pacedLink(() => receiver.next()),
    {
      ...settings,
      db: given.db,
      inputs: ['the built-in virtual receiver: simulated signals, not measurements'],
      archive: false,
      nats: given.nats && settings.nats,
      webhooks: given.webhooks ? settings.webhooks : [],
    },
    given.log ?? NO_LOG,
  );
}
