import { filePath, listOf, type Parser, refuse, text } from './values.ts';

export const isAddress = (source: string): boolean => /^(tcp|ntrips?):/i.test(source);

const source: Parser<string> = (value, folder) => {
  const typed = text(value);
  if (isAddress(typed)) return typed;
  if (typed.includes('://')) refuse('must be a file, a folder, or a tcp://, ntrip:// or ntrips:// address');
  return filePath(typed, folder);
};

/** One or a list. Text is never split, because a password or a path may hold a comma. */
export const navigationSources: Parser<string[]> = (value, folder) =>
  listOf(source)(Array.isArray(value) ? value : [value], folder);
