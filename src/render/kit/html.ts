// Drawing loads d3, so a command imports this file only when it is asked for a page.
import { entryOf } from '../../gnss/maps.ts';
import { type Blocks, type Document, type Fact, factsIn, list, section, shownIn } from './document.ts';
import { type Content, type Html, html } from './markup.ts';
import { draw } from './plots/draw.ts';
import { style } from './style.ts';
import { columnsIn, type ShownColumn, type Table } from './table.ts';

/** A page gives a verdict in words, with a sign so that nothing rests on colour. */
const WORDS: Record<string, string> = { pass: 'met', fail: 'not met', inconclusive: 'cannot be said' };
const LOOKS: Record<string, readonly [style: string, sign: string]> = {
  met: ['pass', '✓'],
  'not met': ['fail', '✗'],
  'cannot be said': ['inconclusive', '?'],
  'not measured': ['inconclusive', '–'],
};
/** A table of up to so many rows is printed on one page. */
const SHORT_ROWS = 16;

/** `heading` is shown on a phone, where the row is a card. */
function cellHtml({ kind, cells }: ShownColumn, row: number, heading: string | false): Html {
  const cell = cells[row] ?? '';
  if (kind === 'verdict') {
    const words = WORDS[cell] ?? cell;
    const [look, sign] = LOOKS[words] ?? ['', '(✓)'];
    return html`<td class="verdict ${look}">${sign} ${words}</td>`;
  }
  const isShort = kind === 'name' || kind === 'number';
  return html`<td${isShort && html` class="${kind}"`}${heading && html` data-heading="${heading}"`}>${cell}</td>`;
}

function tableHtml({ groups, ...table }: Table, level: number): Content {
  if (groups) {
    const rowsOf = new Map<string, Table['rows'][number][]>();
    for (const [at, row] of table.rows.entries()) entryOf(rowsOf, groups[at] ?? '', () => []).push(row);
    return Array.from(rowsOf, ([title, rows]) => blocksHtml(section(title, { ...table, rows }), level));
  }
  const columns = columnsIn('page', table);
  const isCards = table.isProse ?? columns.some(({ kind }) => kind === 'reason');
  const head = columns.map(
    ({ kind, heading }) => html`<th scope="col"${kind === 'number' && html` class="number"`}>${heading}</th>`,
  );
  const body = table.rows.map((_, row) => {
    const cells = columns.map((column, at) =>
      cellHtml(column, row, isCards && at > 0 && column.kind !== 'reason' && column.heading),
    );
    return html`<tr>${cells}</tr>\n`;
  });
  const classes = ['table', isCards && ' cards', table.rows.length <= SHORT_ROWS && ' short'];
  return html`<div class="${classes}"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>\n`;
}

const factsHtml = (facts: readonly Fact[]): Content =>
  facts.length > 0 &&
  html`<dl>${facts.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>\n`;

function blocksHtml(blocks: Blocks, level: number): Content {
  return shownIn('page', blocks).map((block): Content => {
    switch (block.kind) {
      case 'section':
        return html`<h${level}>${block.title}</h${level}>${blocksHtml(block.blocks, level + 1)}`;
      case 'pair':
        return html`<div class="pair">${blocksHtml(block.blocks, level)}</div>\n`;
      case 'table':
        return tableHtml(block, level);
      case 'paragraph':
        return html`<p${block.weight && html` class="${block.weight}"`}>${block.sentences.join(' ')}</p>\n`;
      case 'facts':
        return factsHtml(block.facts);
      case 'signature':
        return html`<div class="signature">${block.lines.map((line) => html`<span>${line}</span>`)}</div>\n`;
      case 'list':
        return html`<ul>${block.items.map((item) => html`<li>${item}</li>`)}</ul>\n`;
      default: {
        const plots = block.plots.map((plot) => draw(block.title, plot));
        return html`<figure><figcaption><b>${block.title}.</b> ${block.caption}</figcaption>${plots}</figure>\n`;
      }
    }
  });
}

/** One self-contained page. Its policy forbids scripts and requests, wherever it is opened. */
export function toHtml(document: Document): string {
  const { title, body, notes = [], footer = title } = document;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
${style(footer)}
</head>
<body>
<h1>${title}</h1>
${factsHtml(factsIn('page', document.facts))}
${blocksHtml([section('Notes', list(...notes)), body], 2)}
</body>
</html>
`.markup;
}
