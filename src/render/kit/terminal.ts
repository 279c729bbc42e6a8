import { type Blocks, type Document, type Fact, factsIn, list, sentencesOf, shownIn } from './document.ts';
import { columnsIn, type ShownColumn, type Table } from './table.ts';

/** Users' text may not steer the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

function aligned(columns: readonly Pick<ShownColumn, 'kind' | 'cells'>[]): string[] {
  const padded = columns.map(({ kind, cells }) => {
    const width = cells.reduce((most, { length }) => Math.max(most, length), 0);
    return cells.map((cell) => (kind === 'number' ? cell.padStart(width) : cell.padEnd(width)));
  });
  return (padded[0] ?? []).map((_, row) =>
    padded
      .map((cells) => cells[row])
      .join('  ')
      .trimEnd(),
  );
}

function tableLines(table: Table): string[] {
  const footnotes = new Map<string, string>();
  const markOf = (sentence: string): string => {
    const mark = footnotes.get(sentence) ?? `[${footnotes.size + 1}]`;
    footnotes.set(sentence, mark);
    return mark;
  };
  const marksOf = (reason: string): string => sentencesOf(reason).filter(Boolean).map(markOf).join('');
  const columns = columnsIn('terminal', table).map(({ kind, heading, cells }) => ({
    kind,
    cells: kind === 'reason' ? ['', ...cells.map(marksOf)] : [heading, ...cells],
  }));
  return [...aligned(columns), ...Array.from(footnotes, ([sentence, mark]) => `${mark} ${sentence}`)];
}

const SCREEN_COLUMNS = 80;

/** Breaks a text between words, but not before a unit, so that it fits a screen. Lines after the first begin with `indent`. */
export function wrapped(text: string, indent = ''): string[] {
  const lines: string[] = [];
  for (const word of text.split(/ (?!(?:m|km|s|min|h|d|ns|UTC)\b)/)) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(word);
    else if (last.length + word.length < SCREEN_COLUMNS) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(indent + word);
  }
  return lines;
}

const factLines = (facts: readonly Fact[]): string[] =>
  aligned([
    { kind: 'name', cells: facts.map(([name]) => name) },
    { kind: 'text', cells: facts.map(([, value]) => value) },
  ]);

/** A blank line follows each table, and comes before each title. */
function linesOf(blocks: Blocks): string[] {
  return shownIn('terminal', blocks).flatMap((block) => {
    switch (block.kind) {
      case 'section':
        return ['', block.title, ...linesOf(block.blocks)];
      case 'pair':
        return linesOf(block.blocks);
      case 'table':
        return [...tableLines(block), ''];
      case 'paragraph':
        return block.weight ? [...wrapped(block.sentences.join(' ')), ''] : block.sentences;
      case 'facts':
        return [...factLines(block.facts), ''];
      case 'list':
        return ['', ...block.items, ''];
      default:
        return [];
    }
  });
}

const joined = (lines: readonly string[]): string =>
  lines
    .map(printable)
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .replace(/^\n+|\n+$/g, '');

/** For output that is less than a document. It has no last line end. */
export const blocksToTerminal = (blocks: Blocks): string => joined(linesOf(blocks));

/** It has no last line end. */
export function toTerminal(document: Document): string {
  const { title, body, notes = [] } = document;
  const head = factLines(factsIn('terminal', document.facts));
  const noted = list(...notes.map((note) => `Note: ${note}`));
  return joined([...(head.length > 0 ? head : [title]), '', ...linesOf([body, noted])]);
}
