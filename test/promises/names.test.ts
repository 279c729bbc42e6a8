import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.ts';
import { decodedKeys, flags, libraryFields, liveNames } from './offered.ts';
import { namesOf, releases } from './releases.ts';

// A program written against a release keeps working: all that the release named is still offered.

const KINDS = [
  ['flags', /^[a-z-]+ --/, flags],
  ['keys of decoded events', /^decode \w/, decodedKeys],
  ['exports and fields of the library', /^library(\.|$)/, libraryFields],
  ['routes, WebSocket keys, metrics and SQL columns', /^(\/|ws |sismon_|sql )/, liveNames],
];

describeWith(['shared'], 'the names of every release', () => {
  const promised = releases().flatMap((release) => namesOf(release).map((name) => ({ release, name })));
  const listed = (lines) => lines.map(({ release, name }) => `${release}: ${name}`);

  it('are each of a kind that is checked', () => {
    const unknown = promised.filter(({ name }) => !KINDS.some(([, pattern]) => pattern.test(name)));
    expect(listed(unknown), 'lines of an unknown kind').toEqual([]);
  });

  it.each(KINDS)('are still offered: %s', async (_, pattern, observe) => {
    const own = promised.filter(({ name }) => pattern.test(name));
    expect(own.length).toBeGreaterThan(0);
    const offered = new Set(await observe(own.map(({ name }) => name)));
    expect(listed(own.filter(({ name }) => !offered.has(name))), 'no longer offered').toEqual([]);
  });
});
