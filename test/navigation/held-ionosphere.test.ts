import { expect, it } from 'vitest';
import { Broadcast } from '../../src/monitor/status/broadcast.ts';
import { HeldIonosphere } from '../../src/navigation/held-ionosphere.ts';
import { kepler, labelled, navigationHeader, play, read, T0, text } from '../formats/fixtures.ts';
import { describeWith, shared } from '../support/needs.ts';

const setOf = (first) => ({ type: 'ionosphere', system: 'C', alpha: [first, 0, 0, 0], beta: [1, 0, 0, 0] });
const changesIn = (values) => values.filter((value, at) => at > 0 && value !== values[at - 1]).length;

it('holds one set while satellites disagree, and follows them when most have a new one', () => {
  const held = new HeldIonosphere();
  const hear = (sent, fromS) =>
    [...sent].map((first, at) => held.hear(setOf(Number(first)), T0 + fromS + at).alpha[0]);
  expect(new Set(hear('1212221121'.repeat(10), 0))).toEqual(new Set([1]));
  const later = hear('3333133333'.repeat(10), 100);
  expect([changesIn(later), later.at(-1)]).toEqual([1, 3]);
  expect(hear('4', 3_600)).toEqual([4]);
});

it("gives a header's marked sets at their hours", async () => {
  const line = (name, first, mark) =>
    labelled(
      `${name} ${[first, 0, 0, 0].map((one) => one.toFixed(4).padStart(12)).join('')} ${mark}`,
      'IONOSPHERIC CORR',
    );
  const sets = Object.entries({ 'W 02': 3, 'B 05': 1, 'M 06': 9, 'M 07': 2, 'M 08': 2 });
  const header = ['BDSA', 'BDSB'].map((name) => sets.map(([mark, first]) => line(name, first, mark)));
  const { events } = await play(
    text([navigationHeader(header), [2, 12, 23].map((hour) => kepler(`G${hour + 8}`, hour * 3_600))]),
  );
  const heard = events.flatMap((event, at) =>
    event.type === 'ionosphere' ? [[event.alpha[0], event.beta[0], (events[at - 1].time ?? T0) - T0]] : [],
  );
  expect(heard).toEqual([
    [1, 1, 0],
    [2, 2, 12 * 3_600 + 14],
    [3, 3, 22 * 3_600 + 14],
  ]);
});

describeWith(['shared'], 'subframes-only.ubx', () => {
  it("no longer flips between BeiDou's sets", async () => {
    const { of } = await read([shared('data/captures/subframes-only.ubx')]);
    const sent = of('ionosphere').filter(({ system }) => system === 'C');
    const broadcast = new Broadcast();
    const used = sent.map((set) => {
      broadcast.add(set, null);
      return JSON.stringify(broadcast.ionosphere.C);
    });
    expect(changesIn(sent.map((set) => JSON.stringify(set)))).toBe(278);
    // No set comes back once it has been given up.
    expect(changesIn(used)).toBe(new Set(used).size - 1);
  });
});
