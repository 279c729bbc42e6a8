import { describe, expect, it } from 'vitest';
import { csvLine, toCsv } from '../../src/render/kit/csv.ts';
import { figure, only, paragraph, section } from '../../src/render/kit/document.ts';
import { toHtml } from '../../src/render/kit/html.ts';
import { html } from '../../src/render/kit/markup.ts';
import { fixed } from '../../src/render/kit/numbers.ts';
import { axisOf } from '../../src/render/kit/plots/axes.ts';
import { name, number, table } from '../../src/render/kit/table.ts';
import { toTerminal } from '../../src/render/kit/terminal.ts';

const linearAxis = (title, values) => axisOf({ kind: 'linear', title }, values);
const errorAxis = (title, values) => axisOf({ kind: 'error', title }, values);
const timeAxis = (from, to) => axisOf({ kind: 'time', from, to });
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
])('writes %j in CSV as %j', (cell, text) => expect(csvLine([cell])).toBe(`${text}\n`));

it('ends an axis on round numbers', () => {
  expect(labels(linearAxis('', [-0.13, 0.28]))).toEqual(['-0.2', '-0.1', '0', '0.1', '0.2', '0.3']);
  expect(linearAxis('', [100, 100]).scale(100)).toBe(1);
  expect(linearAxis('', [null]).scale(0)).toBe(0);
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

describe('one document', () => {
  const errors = table(
    [
      { station: '=<b>\x1b[2J', errorM: 1.2345, reason: 'Too short. No clock.' },
      { station: 'roof', errorM: null, reason: 'No clock.' },
    ],
    [
      name('Station', (row) => row.station),
      number('Error', (row) => row.errorM, fixed),
      { heading: 'Reason', kind: 'reason', of: (row) => row.reason },
    ],
  );
  const plot = {
    kind: 'bars',
    xTitle: 'x',
    yTitle: 'y',
    names: ['<i>'],
    series: [{ name: 'a', values: [1] }],
  };
  const document = {
    title: 'Errors',
    body: [
      section('By station', errors),
      section('Empty', table([], [name('Nothing', String)])),
      section('Plots', figure('Bars', 'One bar.', plot)),
      only('terminal', () => paragraph('Try --html.')),
    ],
    notes: ['Mind the mask.'],
  };

  it('is aligned in a terminal, with footnotes and without plots or control characters', () => {
    expect(toTerminal(document).split('\n')).toEqual([
      'Errors',
      '',
      'By station',
      'Station   Error',
      '=<b> [2J   1.23  [1][2]',
      'roof          -  [2]',
      '[1] Too short.',
      '[2] No clock.',
      '',
      'Try --html.',
      '',
      'Note: Mind the mask.',
    ]);
  });

  it('is a page with its plots, in which text stays text', () => {
    const page = toHtml(document);
    expect(page).toContain(
      '=&lt;b&gt; [2J</td><td class="number" data-heading="Error">1.23</td><td>Too short. No clock.</td>',
    );
    expect(page).toMatch(/<h2>Plots<\/h2><figure>.*<svg.*&lt;i&gt;/s);
    expect(page).not.toMatch(/Empty|Try --html|NaN|<i>/);
  });

  it('keeps the footer of each printed page within its CSS string', () => {
    const page = toHtml({ ...document, footer: 'Ø"}</style>\\' });
    expect(page).toContain('content: "\\d8 \\22 \\7d \\3c \\2f style\\3e \\5c ";');
  });

  it('has its numbers in full in CSV', () => {
    expect(toCsv(errors)).toBe(
      "Station,Error,Reason\n'=<b>\x1b[2J,1.2345,Too short. No clock.\nroof,,No clock.\n",
    );
  });
});
