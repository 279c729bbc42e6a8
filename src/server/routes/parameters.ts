import { commonSpan, overlapS, type Span } from '../../figures/seconds.ts';
import { choiceBy } from '../../figures/window.ts';
import { InputError } from '../../gnss/input-error.ts';
import { DAY_S, later } from '../../gnss/time.ts';
import { chosenWindow } from '../../store/choice.ts';
import { wholeExtent } from '../../store/days.ts';
import { presentOf } from '../../store/present.ts';
import type { Queries } from '../../store/queries.ts';

export const chosenIn = (parameters: URLSearchParams, queries: Queries): ReturnType<typeof chosenWindow> =>
  chosenWindow(
    queries,
    choiceBy((name) => parameters.get(name)),
  );

/** The window of `day`, `month` or `quarter`, or of `from` and `to`. Without them, the last `usualS` that are stored. */
export function windowIn(
  parameters: URLSearchParams,
  queries: Queries,
  usualS: number,
  mostDays: number,
): Span {
  const { window, now } = chosenIn(parameters, queries);
  const extent = wholeExtent(queries, window);
  if (!extent) return window;
  const present = presentOf(queries);
  const bounds = extent.start >= present.start && extent.end <= present.end ? present : window;
  if (now === undefined) return { start: later(extent.end, -usualS), end: bounds.end };
  if (overlapS(window, extent) > (mostDays + 0.5) * DAY_S)
    throw new InputError(`Ask for at most ${mostDays} days.`);
  return commonSpan(window, bounds);
}

export function countIn(parameters: URLSearchParams, name: string, usual: number, most: number): number {
  const count = Number(parameters.get(name) ?? usual);
  if (Number.isInteger(count) && count >= 1 && count <= most) return count;
  throw new InputError(`"${name}" must be a whole number from 1 to ${most}.`);
}
