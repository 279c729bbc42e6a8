// Drawing loads d3, so a command imports this file only when it is asked for a page.
import { entryOf } from '../../gnss/maps.ts';
import { type Blocks, type Document, factsIn, list, section, shownIn } from './document.ts';
import { type Content, type Html, html } from './markup.ts';
import { draw } from './plots/draw.ts';
import { columnsIn, type ShownColumn, type Table } from './table.ts';

const STYLE = html`<style>
@page { size: A4; margin: 16mm 14mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif } }
html { font: 14px/1.4 system-ui, sans-serif; color: #1a1a1a; background: #fff; print-color-adjust: exact }
body { max-width: 860px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.7em; margin: 0 0 .5em; overflow-wrap: anywhere }
h2 { font-size: 1.3em; margin: 1.6em 0 .5em; border-bottom: 2px solid }
h3 { font-size: 1.05em; margin: 1.3em 0 .4em }
h2, h3 { break-after: avoid }
tr, figure, li { break-inside: avoid }
table { border-collapse: collapse; width: 100%; margin: .6em 0; font-size: .88em }
th, td { padding: .2em .5em; text-align: left; vertical-align: top; border-bottom: 1px solid #ddd }
thead th { border-color: #555; vertical-align: bottom }
.number { text-align: right; font-variant-numeric: tabular-nums }
td.number, td.name, td.verdict { white-space: nowrap }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .15em 1.2em }
dt { font-weight: 600 }
dd { margin: 0; overflow-wrap: anywhere }
figure { margin: 1em 0 }
figcaption { font-size: .88em; margin-bottom: .2em }
.pair { display: grid; grid-template-columns: 1fr 1fr; align-items: end; gap: 0 1em }
.pass { color: #0a6b35 }
.fail { color: #b3261e; font-weight: 700 }
.inconclusive { color: #555 }
svg { display: block; width: 100%; font-size: 11px }
@media print { html { font-size: 9.5pt } body { margin: 0; padding: 0; max-width: none } }
</style>`;

const SIGNS: Record<string, string> = { pass: '✓', fail: '✗', inconclusive: '?' };

function cellHtml({ kind, cells }: ShownColumn, row: number): Html {
  const cell = cells[row] ?? '';
  if (kind === 'verdict') return html`<td class="verdict ${cell}">${SIGNS[cell]} ${cell}</td>`;
  return kind === 'name' || kind === 'number'
    ? html`<td class="${kind}">${cell}</td>`
    : html`<td>${cell}</td>`;
}

function tableHtml({ groups, ...table }: Table, level: number): Content {
  if (groups) {
    const rowsOf = new Map<string, Table['rows'][number][]>();
    for (const [at, row] of table.rows.entries()) entryOf(rowsOf, groups[at] ?? '', () => []).push(row);
    return Array.from(rowsOf, ([title, rows]) => blocksHtml(section(title, { ...table, rows }), level));
  }
  const columns = columnsIn('page', table);
  const head = columns.map(
    ({ kind, heading }) => html`<th scope="col"${kind === 'number' && html` class="number"`}>${heading}</th>`,
  );
  const body = table.rows.map((_, row) => html`<tr>${columns.map((column) => cellHtml(column, row))}</tr>\n`);
  return html`<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>\n`;
}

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
        return html`<p>${block.sentences.join(' ')}</p>\n`;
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
  const { title, body, notes = [] } = document;
  const facts = factsIn('page', document).map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`);
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
${STYLE}
</head>
<body>
<h1>${title}</h1>
${facts.length > 0 && html`<dl>${facts}</dl>`}
${blocksHtml([section('Notes', list(...notes)), body], 2)}
</body>
</html>
`.markup;
}
