import { defer, filter, interval, map, merge, type Observable } from 'rxjs';
import type { HeartbeatMessage, LiveMessage } from './messages.ts';
import type { Feed } from './socket.ts';

/** The clients take three of these without a message for a lost connection. */
const HEARTBEAT_S = 5;

export interface BeatingFeed extends Feed {
  /** Asked every second, so it reads nothing from the database. */
  heartbeat(): HeartbeatMessage;
}

const stateOf = ({ link, stale, reason }: HeartbeatMessage): string => [link, stale, reason === null].join();

/** A feed's messages, with a heartbeat every few seconds, and within one second of a change in what it says. */
export const withHeartbeats = (feed: BeatingFeed): Observable<LiveMessage> =>
  defer(() => {
    let last = stateOf(feed.heartbeat());
    const beats = interval(1_000).pipe(
      map(() => feed.heartbeat()),
      filter((beat, tick) => {
        const before = last;
        last = stateOf(beat);
        return last !== before || (tick + 1) % HEARTBEAT_S === 0;
      }),
    );
    return merge(feed.messages, beats);
  });
