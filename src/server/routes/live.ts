import { json } from '../answer.ts';
import type { LiveAnswer } from '../api.ts';
import type { SnapshotMessage } from '../messages.ts';
import { type DeclaredRoute, route } from '../route.ts';
import { epochFor, SUBSCRIPTION, subscriptionIn } from '../subscription.ts';

const { services, satellites } = SUBSCRIPTION;

export const liveRoute = (snapshot: () => SnapshotMessage): DeclaredRoute =>
  route(
    '/api/live',
    { summary: 'The last epoch, and whether it is stale.', parameters: { services, satellites } },
    (parameters) => {
      const subscription = subscriptionIn(parameters);
      const { epoch, heartbeat } = snapshot();
      const { type: _, ...freshness } = heartbeat;
      return json<LiveAnswer>(
        epoch
          ? { ...freshness, ...epochFor(epoch, subscription) }
          : { type: 'epoch', ...freshness, services: {} },
      );
    },
  );
