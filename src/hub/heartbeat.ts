import { formatGpsAsUtc } from '../gnss/leap-seconds.ts';
import { rounded } from '../gnss/statistics.ts';
import type { HeartbeatMessage } from '../server/messages.ts';
import type { HubConsumer } from './consumer.ts';
import { FRESH_S, presentSecond } from './live-status.ts';
import type { HubStore } from './store/store.ts';

function backlogOf({ lag: { messages, seconds } }: HubConsumer): string | null {
  const isBehind = (messages ?? 0) > 0 && (seconds ?? 0) > FRESH_S;
  return isBehind ? `The hub is ${messages} messages behind.` : null;
}

export const troubleOf = (consumer: HubConsumer): string | null => consumer.problem ?? backlogOf(consumer);

/** The data's age runs from when the network's present second last moved. */
export function hubHeartbeat(store: HubStore, consumer: HubConsumer): () => HeartbeatMessage {
  let second = presentSecond(store);
  let movedAtMs: number | null = null;
  return () => {
    const now = presentSecond(store);
    if (now !== second) [second, movedAtMs] = [now, performance.now()];
    const age = movedAtMs === null ? null : rounded((performance.now() - movedAtMs) / 1000, 1);
    const isSilent = age === null || age > FRESH_S;
    const silence = age === null ? 'No new data has arrived yet.' : `No new data for ${Math.round(age)} s.`;
    return {
      type: 'heartbeat',
      link: consumer.problem === null ? 'up' : 'down',
      time: now && formatGpsAsUtc(now, store.leaps),
      age,
      stale: isSilent || backlogOf(consumer) !== null,
      reason: troubleOf(consumer) ?? (isSilent ? silence : null),
    };
  };
}
