import { basename } from 'node:path';

// A run's inputs as a report names them. A report is published, so they hold no login and no folder.

const ADDRESS = /^(?<scheme>[a-z]+:\/\/)(?:.*@)?(?<place>[^@?#]*)/is;
const MOST_FILES = 6;

export function inputName(source: string): string {
  const { scheme, place } = ADDRESS.exec(source)?.groups ?? {};
  if (scheme) return `${scheme}${place}`;
  return source === '-' ? 'standard input' : basename(source);
}

export function inputNames(sources: readonly string[]): string[] {
  const names = [...new Set(sources.map(inputName))].sort();
  return names.length > MOST_FILES ? [`${names.length} files, from ${names[0]} to ${names.at(-1)}`] : names;
}
