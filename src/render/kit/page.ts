import { type Content, type Html, html } from './html.ts';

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
td.number, .whole { white-space: nowrap }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .15em 1.2em }
dt { font-weight: 600 }
dd { margin: 0; overflow-wrap: anywhere }
figure { margin: 1em 0 }
figcaption { font-size: .88em; margin-bottom: .2em }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0 1em }
.pass { color: #0a6b35 }
.fail { color: #b3261e; font-weight: 700 }
.inconclusive { color: #555 }
svg { display: block; width: 100%; font-size: 11px }
@media print { html { font-size: 9.5pt } body { margin: 0; padding: 0; max-width: none } }
</style>`;

/** A whole document. Its policy forbids scripts and requests, wherever it is opened. */
export const page = (title: string, body: Content): string =>
  html`<!doctype html>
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
${body}
</body>
</html>
`.markup;

export const facts = (pairs: readonly (readonly [name: string, value: Content])[]): Html =>
  html`<dl>${pairs.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>\n`;

export const list = (items: readonly Content[]): Html =>
  html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>\n`;

export const figure = (title: string, caption: Content, plot: Content): Html =>
  html`<figure><figcaption><b>${title}.</b> ${caption}</figcaption>${plot}</figure>\n`;

/** The columns that `textColumns` names hold text; the rest hold numbers. */
export function table(
  heading: readonly Content[],
  rows: readonly (readonly Content[])[],
  textColumns: readonly number[] = [0],
): Html {
  const style = (column: number): Content => !textColumns.includes(column) && html` class="number"`;
  const head = heading.map((cell, column) => html`<th scope="col"${style(column)}>${cell}</th>`);
  const body = rows.map(
    (row) => html`<tr>${row.map((cell, column) => html`<td${style(column)}>${cell}</td>`)}</tr>\n`,
  );
  return html`<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>\n`;
}

/** Keeps a date or a name on one line. */
export const whole = (text: Content): Html => html`<span class="whole">${text}</span>`;
