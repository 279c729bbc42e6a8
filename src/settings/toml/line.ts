import { parse } from 'smol-toml';
import { folded, isTable, type KeyPath } from './keys.ts';

/** Bounds the search. In a value with more lines than this, the line found may be a later one of them. */
const MAX_VALUE_LINES = 100;

/**
 * The line on which a key is set or, for a missing key, on which its table starts. The parser keeps no
 * positions, so this bisects for the shortest start of the file that has the key.
 */
export function lineOf(source: string, path: KeyPath): number | undefined {
  const steps = spelling(parse(source), path);
  if (steps.length === 0) return undefined;
  const lines = source.split('\n');
  let [without, within] = [0, lines.length];
  while (within - without > 1) {
    const middle = (without + within) >> 1;
    if (has(parseStart(lines, middle), steps)) within = middle;
    else without = middle;
  }
  return within;
}

/** The first `count` lines, and any more that it takes to finish a value. */
function parseStart(lines: readonly string[], count: number): unknown {
  for (let end = count; end < count + MAX_VALUE_LINES; end++) {
    try {
      return parse(lines.slice(0, end).join('\n'));
    } catch {
      // The cut fell inside a value.
    }
  }
  return undefined;
}

const childrenOf = (value: unknown): Record<string, unknown> =>
  Array.isArray(value) || isTable(value) ? (value as Record<string, unknown>) : {};

const has = (document: unknown, steps: readonly string[]): boolean =>
  steps.reduce((value, step) => childrenOf(value)[step], document) !== undefined;

/** As much of a path as the document has, spelt as the user spelt it. */
function spelling(value: unknown, [step, ...rest]: KeyPath): string[] {
  if (step === undefined) return [];
  const children = childrenOf(value);
  const keys = Object.keys(children);
  const key = keys.find((key) => key === step) ?? keys.find((key) => folded(key) === folded(String(step)));
  return key === undefined ? [] : [key, ...spelling(children[key], rest)];
}
