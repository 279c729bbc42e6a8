import { z } from 'zod';
import { tableSchema } from '../config-file.ts';

export const MOST_ENTRIES = 1_000;

export type Entry = Record<string, unknown>;
export type Complaint = readonly [key: string, cause: string] | undefined;

/** `[[tables]]` with these keys, some of them needed and some with defaults. */
export function entries(
  keys: object,
  needed: readonly string[],
  defaults: Entry,
  check?: (entry: Entry) => Complaint,
): z.ZodType {
  const entry = tableSchema(keys, '.').transform((given, context) => {
    const missing = needed.find((key) => given[key] === undefined);
    const filled = { ...defaults, ...given };
    const [key, message] = missing ? [missing, 'is missing'] : (check?.(filled) ?? []);
    if (key && message) context.addIssue({ code: 'custom', path: [key], message });
    return filled;
  });
  return z.array(entry).max(MOST_ENTRIES).optional();
}
