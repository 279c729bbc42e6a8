import type { Route } from './answer.ts';

/** A parameter of the address, as OpenAPI describes it. */
export interface Parameter {
  readonly description: string;
  readonly schema: Readonly<Record<string, unknown>>;
  readonly required?: true;
}

/** What /api/openapi.json says of a route. The shape of a JSON answer comes from its handler's type. */
export interface About {
  readonly summary: string;
  /** The handler sees no others. */
  readonly parameters?: Readonly<Record<string, Parameter>>;
  /** The media types of an answer that is not JSON. */
  readonly media?: readonly string[];
  /** Further statuses that come with the usual answer rather than an error, and what each means. */
  readonly statuses?: Readonly<Record<number, string>>;
}

export type DeclaredRoute<Value = unknown> = [
  path: string,
  handler: Route<Value> & { readonly about: About },
];

/**
 * Declares a route. Write `path` as a literal, and the build finds the type that the handler gives to `json`:
 *
 *     route('/api/days', { summary: 'Finished days.', parameters: { count: count('How many.', DAYS) } }, reading(days))
 *     route('/api/report.csv', { summary: 'The report.', parameters: PERIOD, media: ['text/csv'] }, handler)
 */
export function route<Value>(path: string, about: About, handler: Route<Value>): DeclaredRoute<Value> {
  const own: Route<Value> = (parameters, left) => handler(parameters, left);
  return [path, Object.assign(own, { about })];
}

export const text = (description: string): Parameter => ({ description, schema: { type: 'string' } });

export const flag = (description: string): Parameter => ({ description, schema: { type: 'boolean' } });

export const count = (description: string, { usual, most }: { usual: number; most: number }): Parameter => ({
  description,
  schema: { type: 'integer', minimum: 1, maximum: most, default: usual },
});

export const oneOf = (description: string, choices: readonly string[]): Parameter => ({
  description,
  schema: { type: 'string', enum: choices },
});

/** Separated by commas. */
export const someOf = (description: string, choices?: readonly string[]): Parameter => ({
  description,
  schema: { type: 'array', items: { type: 'string', ...(choices && { enum: choices }) } },
});

export const required = (parameter: Parameter): Parameter => ({ ...parameter, required: true });

/** What `windowIn` and `chosenIn` read. */
export const PERIOD = {
  day: text('A UTC day such as 2024-09-12.'),
  month: text('A month such as 2024-09.'),
  quarter: text('A quarter such as 2024-Q3.'),
  from: text('The first day, or an instant such as 2024-09-12T10:30:00Z.'),
  to: text('The last day, or the instant at which the period ends.'),
} as const;
