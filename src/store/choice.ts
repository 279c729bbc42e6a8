import type { Span } from '../figures/seconds.ts';
import { isChosen, type WindowChoice, windowOf } from '../figures/window.ts';
import { toGps } from '../gnss/leap-seconds.ts';
import type { GpsTime, UtcTime } from '../gnss/time.ts';
import type { Queries } from './queries.ts';
import { leapSecondsOf } from './station.ts';

/** A user's choice, by the computer's clock. `now` is for `queryReport`, and is left out if nothing was chosen. */
export function chosenWindow(
  queries: Queries,
  choice: WindowChoice,
): { window: Span; now: GpsTime | undefined } {
  const [now, leaps] = [Math.floor(Date.now() / 1000) as UtcTime, leapSecondsOf(queries)];
  return { window: windowOf(choice, leaps, now), now: isChosen(choice) ? toGps(now, leaps) : undefined };
}
