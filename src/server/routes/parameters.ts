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

/** Items between commas, or the parameter given again. Undefined when it names none. */
export function listIn(parameters: URLSearchParams, name: string): string[] | undefined {
  const items = parameters.getAll(name).flatMap((value) => value.split(',').map((item) => item.trim()));
  return items.some(Boolean) ? [...new Set(items.filter(Boolean))] : undefined;
}

export const choicesIn = <Item extends string>(
  parameters: URLSearchParams,
  name: string,
  choices: readonly Item[],
): Item[] | undefined =>
  listIn(parameters, name)?.map((item) => {
    const choice = choices.find((one) => one === item.toLowerCase());
    if (choice) return choice;
    throw new InputError(
      `"${name}" must be a list of ${choices.join(', ')}, not ${JSON.stringify(item.slice(0, 40))}.`,
    );
  });

export function flagIn(parameters: URLSearchParams, name: string): boolean | undefined {
  const value = parameters.get(name)?.toLowerCase();
  if (value === undefined) return undefined;
  if (value === 'true' || value === 'false') return value === 'true';
  throw new InputError(`"${name}" must be true or false.`);
}
