import { type Html, html } from './markup.ts';

/** Any character may stand in a CSS string by its number, and none can then end the string. */
const cssText = (text: string): string =>
  text.replace(/[^\w ,.:-]/gu, (character) => `\\${character.codePointAt(0)?.toString(16)} `);

/** For a wide screen, then a phone, then A4. `footer` stands on each printed page. */
export const style = (footer: string): Html => html`<style>
@page { size: A4; margin: 15mm 15mm 17mm;
  @bottom-left { content: "${cssText(footer)}"; font: 8pt sans-serif; color: #555 }
  @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif; color: #555; white-space: nowrap } }
html { font: 15px/1.4 system-ui, sans-serif; color: #1a1a1a; background: #fff; print-color-adjust: exact }
body { max-width: 860px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word }
h1 { font-size: 1.7em; line-height: 1.2; margin: 0 0 .4em }
h2 { font-size: 1.3em; margin: 1.3em 0 .5em; border-bottom: 2px solid }
h3 { font-size: 1.08em; margin: 1.2em 0 .3em }
h4 { margin: 1em 0 .3em }
p, ul { margin: .5em 0 }
ul { padding-left: 1.3em }
li { margin: .2em 0 }
h2, h3, h4, p:has(+ .table) { break-after: avoid }
.table + .aside, .signature { break-before: avoid }
tr, figure, li, dl, .aside, .short, .signature { break-inside: avoid }
.lead { font-size: 1.12em; font-weight: 600; padding: .5em .7em; background: #f1f4f7; border-left: 4px solid #0072b2 }
.aside { font-size: .88em; color: #444 }
table { border-collapse: collapse; width: 100%; margin: .5em 0; font-size: .88em }
th, td { padding: .2em .45em; text-align: left; vertical-align: top; border-bottom: 1px solid #ddd }
thead th { border-color: #555; vertical-align: bottom }
.number { text-align: right; font-variant-numeric: tabular-nums }
td.number + :not(.number), th.number + :not(.number) { padding-left: .9em }
td.number, td.name, td.verdict { white-space: nowrap }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .1em 1.2em; margin: .5em 0 }
dt { font-weight: 600 }
dd { margin: 0 }
figure { margin: .8em 0 }
figcaption { font-size: .88em }
.pair { display: grid; grid-template-columns: 1fr 1fr; align-items: end; gap: 0 1em }
.pass { color: #0a6b35 }
.fail { color: #b3261e; font-weight: 700 }
.inconclusive { color: #555 }
.signature { display: none }
.plot { font-size: 11px; padding: 0 30px 0 72px; margin-top: 4px }
.keys { display: flex; flex-wrap: wrap; gap: 0 14px; margin-bottom: 4px }
.keys svg { width: 22px; height: 14px; margin-right: 4px; vertical-align: -3px }
.area { position: relative }
.area > svg { position: absolute; width: 100%; height: 100% }
.area svg { overflow: visible }
.area path, .area circle { vector-effect: non-scaling-stroke }
.turned { writing-mode: vertical-rl; text-anchor: start }
.along { text-align: center; padding-top: 19px }
.along.named { padding-top: 30px }
.plot:has(+ .plot) .along em { display: none }
@media screen { .table { overflow-x: auto } }
@media screen and (max-width: 640px) {
  body { margin: 1em auto; padding: 0 .8em }
  h1 { font-size: 1.4em }
  dl { grid-template-columns: 6.5em minmax(0, 1fr); column-gap: .6em }
  .pair { display: block }
  .plot { font-size: 10px; padding: 0 22px 0 64px }
  .spare { display: none }
  .turned { font-size: 8px }
  .table:not(.cards) { background: linear-gradient(to left, #fff 40%, #fff0) right / 40px 100% no-repeat local,
    linear-gradient(to left, #0004, #0000) right / 14px 100% no-repeat }
  .table:not(.cards) :is(td, th):first-child { position: sticky; left: 0; background: #fff; white-space: normal }
  .table:not(.cards) table { font-size: .78em }
  .cards thead, .cards td:empty { display: none }
  .cards tr { display: flex; flex-wrap: wrap; gap: 0 1em; padding: .45em 0; border-bottom: 1px solid #ddd }
  .cards tr td:is(td, .number + *) { padding: 0; border: 0; text-align: left; white-space: normal }
  .cards td:first-child { font-weight: 600 }
  .cards td:first-child, .cards td:not([class]) { width: 100% }
  .cards td[data-heading]::before { content: attr(data-heading) ": "; color: #555; font-weight: 400 }
}
@media print {
  html { font-size: 9.5pt }
  body { margin: 0; padding: 0; max-width: none }
  .plot { font-size: 10px }
  th, td { padding-block: .12em }
  .cards table { font-size: .82em }
  .cards :is(th, td) { padding-inline: .35em }
  .cards td:not([class]):is(:first-child, :last-child) { min-width: 17em }
  .pair .plot { max-width: 200px }
  .signature { display: flex; gap: 2em; margin-top: 3em; font-size: .88em }
  .signature span { flex: 1; border-top: 1px solid }
}
</style>`;
