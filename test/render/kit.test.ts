import { expect, it } from 'vitest';
import { errorAxis, linearAxis, timeAxis } from '../../src/render/kit/axes.ts';
import { csv } from '../../src/render/kit/csv.ts';
import { html } from '../../src/render/kit/html.ts';

const labels = ({ ticks }) => ticks.map(({ label }) => label);

it('escapes text once, and keeps markup', () => {
  const items = ['<a>', 0].map((text) => html`<li>${text}</li>`);
  expect(html`<ul title="${`"'&`}">${items}${null}${false}</ul>`.markup).toBe(
    '<ul title="&quot;&#39;&amp;"><li>&lt;a&gt;</li><li>0</li></ul>',
  );
});

it.each([
  ['=1+1', "'=1+1"],
  ['-1+1', "'-1+1"],
  [' @a', "' @a"],
  ['a;=1', `"a;'=1"`],
  ['a,"b"\nc', '"a,""b"" c"'],
  ['-1.50', '-1.50'],
  [-1.5, '-1.5'],
  [null, ''],
])('writes %j in CSV as %j', (cell, text) => expect(csv([[cell]])).toBe(`${text}\n`));

it('ends an axis on round numbers', () => {
  expect(labels(linearAxis('', [-0.13, 0.28]))).toEqual(['-0.2', '-0.1', '0', '0.1', '0.2', '0.3']);
  expect(linearAxis('', [100, 100]).share(100)).toBe(1);
  expect(linearAxis('', [null]).share(0)).toBe(0);
});

it('turns logarithmic only under a peak', () => {
  expect(errorAxis('m', [1, 2, 3, 20]).title).toBe('m');
  expect(labels(errorAxis('m', [1, 2, 3, 900]))).toEqual(['0', '1', '10', '100', '1000']);
});

it('marks midnight with the date', () => {
  expect(labels(timeAxis(86_400 - 3600, 86_400 + 3600))).toEqual([
    '23:00',
    '23:30',
    '1970-01-02',
    '00:30',
    '01:00',
  ]);
});
