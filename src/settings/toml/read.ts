import { parse, TomlError } from 'smol-toml';
import { z } from 'zod';
import { InputError } from '../../gnss/input-error.ts';
import { KeyFault, type KeyPath, withKnownKeys } from './keys.ts';
import { lineOf } from './line.ts';
import { readText } from './text.ts';

/** A user's TOML file, checked by a schema. A fault names file, line and cause, and never quotes a value. */
export async function readTomlFile<T>(path: string, schema: z.ZodType<T>): Promise<T> {
  const source = await readText(path);
  const badDate = source.split('\n').findIndex(hasImpossibleDate);
  if (badDate >= 0)
    throw new InputError(`${path}, line ${badDate + 1}: the date is not a day of the calendar`);
  try {
    return check(parse(source), schema);
  } catch (error) {
    if (error instanceof TomlError) {
      throw new InputError(`${path}, line ${error.line}: ${syntaxCause(error, source)}`);
    }
    if (!(error instanceof KeyFault)) throw error;
    const line = lineOf(source, error.path);
    throw new InputError(`${path}${line ? `, line ${line}` : ''}: ${error.message}`);
  }
}

/** The parser would take a bare 2018-02-30 for the 2nd of March. */
function hasImpossibleDate(line: string): boolean {
  const day = /^[^"'#=]*=\s*(\d{4}-\d\d-\d\d)/.exec(line)?.[1];
  return day !== undefined && !new Date(day).toJSON()?.startsWith(day);
}

function check<T>(document: unknown, schema: z.ZodType<T>): T {
  const outline = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  const result = schema.safeParse(withKnownKeys(document, [outline]), { error: describe });
  if (result.success) return result.data;
  const [issue] = result.error.issues as [z.core.$ZodIssue];
  const path = [...issue.path, ...(issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [])];
  throw new KeyFault(path as KeyPath, issue.message);
}

const KINDS: Record<string, string> = {
  string: 'text in quotes',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a table',
};

/** The end of a sentence that starts with the key. A schema's own messages should read the same way. */
function describe(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return 'is missing';
  if (issue.code === 'invalid_type') return `must be ${KINDS[issue.expected] ?? `a ${issue.expected}`}`;
  if (issue.code === 'unrecognized_keys') return 'does not belong here';
  const standard = z.config().localeError?.(issue);
  return `is not valid (${typeof standard === 'string' ? standard : standard?.message})`;
}

const SYNTAX_HINTS: readonly [line: RegExp, cause: RegExp, hint: string][] = [
  [/^[^#]*[=[,]\s*[“”„‘’]/, /./, 'use straight quotes'],
  [/^\s*```/, /./, 'remove the lines of backticks'],
  [/\\/, /escape/, 'text with backslashes needs single quotes'],
  [/^\s*[\w-]+\s*:/, /key/, 'write key = value'],
  [/=\s*[+-]?\d+,\d+\s*(#|$)/, /./, 'use a decimal point, and no separator for thousands'],
  [/=\s*(#|$)/, /value/, 'give a value, or remove the line'],
  [/=\s*[^\s"']/, /value|number|date|end-of-line/, 'text needs quotes'],
];

function syntaxCause(error: TomlError, source: string): string {
  // The rest of the library's message is an excerpt of the file, where a password may stand.
  const cause = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '') ?? '';
  const line = source.split('\n')[error.line - 1]?.slice(0, 200) ?? '';
  const hint = SYNTAX_HINTS.find(([inLine, inCause]) => inLine.test(line) && inCause.test(cause))?.[2];
  return `not valid TOML (${cause})${hint ? `; ${hint}` : ''}`;
}
