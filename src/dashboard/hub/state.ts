import { useRef } from 'preact/hooks';
import type { HubConstellation, HubEvent, HubState, HubStation } from '../../hub/api.ts';
import { posixOf } from '../common/format.ts';
import { usePolled } from '../common/polling.ts';

const MOST_EVENTS = 200;
const MOST_OPEN = 1_000;

/** The network's time may stand for this long, or for three of its steps. */
const FRESH_S = 10;
const LONGEST_STEP_S = 30;

/** What waited longer than this at the broker does not show the present. */
const LATE_S = 60;

/** `waiting` lasts until the network's time is seen to move, as what the hub holds may be of any age. */
export type Freshness = 'live' | 'waiting' | 'stopped' | 'behind' | 'no-broker' | 'no-hub';

export interface Network {
  readonly hub: HubState;
  readonly freshness: Freshness;
  readonly stations: readonly HubStation[];
  readonly constellation: HubConstellation['services'];
  /** Open ones first, then the newest. */
  readonly events: readonly HubEvent[];
  /** Those that are open, but for any that only silent stations have left open. */
  readonly current: readonly HubEvent[];
}

function useMotion(time: string | null): 'live' | 'waiting' | 'stopped' {
  const nowS = performance.now() / 1000;
  const last = useRef({ time, atS: nowS, stepS: 0 });
  if (time !== last.current.time) {
    const before = last.current.time;
    last.current = { time, atS: nowS, stepS: time && before ? posixOf(time) - posixOf(before) : 0 };
  }
  const { atS, stepS } = last.current;
  if (stepS <= 0) return nowS - atS > 3 * LONGEST_STEP_S ? 'stopped' : 'waiting';
  return nowS - atS > Math.max(FRESH_S, 3 * Math.min(stepS, LONGEST_STEP_S)) ? 'stopped' : 'live';
}

function trouble({ connected, lag }: HubState): Freshness | null {
  if (!connected) return 'no-broker';
  return lag.messages && (lag.seconds ?? 0) > LATE_S ? 'behind' : null;
}

/** Null until every route has answered once. */
export function useNetwork(): { network: Network | null; error: string | null } {
  const hub = usePolled<HubState>('hub', () => 'api/hub', 2);
  const stations = usePolled<HubStation[]>('stations', () => 'api/stations?brief=true', 5);
  const constellation = usePolled<HubConstellation>('sky', () => 'api/constellation', 3);
  const events = usePolled<HubEvent[]>('events', () => `api/events?limit=${MOST_EVENTS}`, 3);
  const time = hub.value?.time ?? null;
  // Asked for apart, since newer events would push a long fault out of the list.
  const since = () => `api/events?limit=${MOST_OPEN}${time ? `&from=${time}` : ''}`;
  const lasting = usePolled<HubEvent[]>('lasting', since, 2);
  const motion = useMotion(time);
  const error = hub.error ?? stations.error ?? constellation.error ?? events.error ?? lasting.error;
  if (!hub.value || !stations.value || !constellation.value || !events.value || !lasting.value)
    return { network: null, error };
  const open = lasting.value.filter(({ end }) => end === null).toReversed();
  const openIds = new Set(open.map(({ id }) => id));
  const silent = new Set(stations.value.filter(({ stale }) => stale).map(({ name }) => name));
  return {
    error,
    network: {
      hub: hub.value,
      freshness: error ? 'no-hub' : (trouble(hub.value) ?? motion),
      stations: stations.value,
      constellation: constellation.value.services,
      events: [...open, ...events.value.filter(({ id }) => !openIds.has(id)).toReversed()].slice(
        0,
        MOST_EVENTS,
      ),
      current: open.filter((event) => event.stations.some((name) => !silent.has(name))),
    },
  };
}
