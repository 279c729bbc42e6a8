import { useEffect, useState } from 'preact/hooks';
import type { Period } from './axis.ts';
import { isoOf, posixOf } from './format.ts';

/** What follows the `#`: `/satellite/G05?from=…`. A fragment needs no route, and works behind any proxy. */
export interface Address {
  readonly path: readonly string[];
  readonly query: Readonly<Record<string, string | undefined>>;
}

function current(): Address {
  const [path = '', query] = location.hash.replace(/^#/, '').split('?');
  return {
    // Chat tools may escape a time's colons.
    path: path.replace(/%3A/gi, ':').split('/').filter(Boolean),
    query: Object.fromEntries(new URLSearchParams(query)),
  };
}

export function queryOf(query: Readonly<Record<string, string | null | undefined>>): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length > 0 ? `?${new URLSearchParams(given)}`.replaceAll('%3A', ':') : '';
}

export const hrefOf = (path: Address['path'], query: Address['query'] = {}): string =>
  `#/${path.join('/')}${queryOf(query)}`;

/** Changes the view's choices. The browser's Back undoes it. */
export function amend(changes: Address['query']): void {
  const { path, query } = current();
  location.hash = hrefOf(path, { ...query, ...changes });
}

export function useAddress(): Address {
  const [address, setAddress] = useState(current);
  useEffect(() => {
    const follow = (): void => setAddress(current());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  useEffect(() => scrollTo(0, 0), [address.path.join()]);
  return address;
}

/** So many seconds up to the latest data, or a period that stays put. */
export type Zoom = number | Period;

export function zoomIn({ query: { from = '', to = '', last } }: Address): Zoom | null {
  if (posixOf(from) < posixOf(to)) return [posixOf(from), posixOf(to)];
  return Number(last) >= 1 && Number(last) < 1e9 ? Math.round(Number(last)) : null;
}

export const zoomQuery = (zoom: Zoom | null): Address['query'] =>
  typeof zoom === 'number' || zoom === null
    ? { from: undefined, to: undefined, last: zoom?.toString() }
    : { from: isoOf(zoom[0]), to: isoOf(zoom[1]), last: undefined };

export const zoomTo = (zoom: Zoom | null): void => amend(zoomQuery(zoom));

export const periodOf = (zoom: Zoom, latestS: number): Period =>
  typeof zoom === 'number' ? [latestS - zoom, latestS] : zoom;
