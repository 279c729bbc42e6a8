import type { About } from './route.ts';

export const IGNORED_HEADER = 'Sismon-Ignored-Parameters';

/** Keeps the header within the 4 kB that proxies allow for all of them. */
const MOST = { names: 8, characters: 24 } as const;

/** Parts an address's parameters into those that are declared, and a header that names the others. */
export function sifted(
  given: URLSearchParams,
  declared: About['parameters'] = {},
): { known: URLSearchParams; headers: Record<string, string> } {
  const isKnown = (name: string): boolean => Object.hasOwn(declared, name);
  const names = [...new Set(given.keys())]
    .filter((name) => !isKnown(name) && name !== 'token' && name !== '')
    .slice(0, MOST.names)
    .map((name) => encodeURIComponent([...name].slice(0, MOST.characters).join('')));
  return {
    known: new URLSearchParams([...given].filter(([name]) => isKnown(name))),
    headers: names.length > 0 ? { [IGNORED_HEADER]: names.join(', ') } : {},
  };
}
