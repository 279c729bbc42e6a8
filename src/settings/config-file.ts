import { dirname } from 'node:path';
import { z } from 'zod';
import { InputError } from '../gnss/input-error.ts';
import { readTomlFile } from './toml/read.ts';
import type { Keys, Parser } from './values.ts';

export const readConfigFile = <T>(path: string, keys: Keys<T>): Promise<T> =>
  readTomlFile(path, tableSchema(keys, dirname(path)) as unknown as z.ZodType<T>);

export function tableSchema(keys: object, folder: string): z.ZodObject {
  const shape = Object.entries(keys).map(([name, entry]: [string, Parser<unknown> | object]) => {
    const isTable = typeof entry === 'object';
    return [name, (isTable ? tableSchema(entry, folder) : valueSchema(entry, folder)).optional()];
  });
  return z.strictObject(Object.fromEntries(shape));
}

const valueSchema = (parse: Parser<unknown>, folder: string): z.ZodType =>
  z.unknown().transform((value, context) => {
    try {
      return parse(value, folder);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: 'custom', message: error.message });
      return z.NEVER;
    }
  });
