import type { z } from 'zod';
import { nearest } from './nearest.ts';

export type KeyPath = readonly (string | number)[];

/** The JSON Schema of a value, of which only the keys and the nesting matter here. */
type Outline = z.core.JSONSchema.JSONSchema;

/** A fault at a key. Whoever has the file's text adds the line. */
export class KeyFault extends Error {
  readonly path: KeyPath;

  constructor(path: KeyPath, cause: string) {
    const name = path.filter((step) => typeof step === 'string').join('.');
    super(`${name.slice(0, 60).replace(/\p{C}/gu, '?') || 'the file'} ${cause}`);
    this.path = path;
  }
}

/** Keys are the same if they differ only in letter case, hyphens and underscores. */
export const folded = (key: string): string => key.toLowerCase().replace(/[-_]/g, '');

export const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);

/** Outlines with their unions spread out. */
const alternatives = (outlines: readonly unknown[]): Outline[] =>
  (outlines.filter(isTable) as Outline[]).flatMap((outline) => [
    outline,
    ...alternatives([...(outline.anyOf ?? []), ...(outline.oneOf ?? []), ...(outline.allOf ?? [])]),
  ]);

/** The value with each key spelt as its schema spells it. A key that the schema lacks is a `KeyFault`. */
export function withKnownKeys(value: unknown, outlines: readonly unknown[], path: KeyPath = []): unknown {
  const options = alternatives(outlines);
  if (Array.isArray(value)) {
    const items = options.map((option) => option.items);
    return value.map((item, index) => withKnownKeys(item, items, [...path, index]));
  }
  if (!isTable(value)) return value;
  const known = options.flatMap((option) => Object.keys(option.properties ?? {}));
  const takesAnyKey = known.length === 0 || options.some((option) => isTable(option.additionalProperties));
  const entries = new Map<string, unknown>();
  for (const [typed, inner] of Object.entries(value)) {
    const here = [...path, typed];
    const key = known.find((key) => folded(key) === folded(typed)) ?? (takesAnyKey ? typed : undefined);
    if (key === undefined) throw new KeyFault(here, `is not a known key. ${advice(typed, known)}`);
    if (entries.has(key)) throw new KeyFault(here, 'is given twice');
    const inside = options.map((option) => option.properties?.[key] ?? option.additionalProperties);
    entries.set(key, withKnownKeys(inner, inside, here));
  }
  return Object.fromEntries(entries);
}

function advice(typed: string, known: readonly string[]): string {
  const meant = nearest(typed, known);
  return meant ? `Did you mean ${meant}?` : `The keys here are ${[...new Set(known)].join(', ')}`;
}
