// What a document says, apart from how it looks. terminal.ts, html.ts and csv.ts write it out.
import type { Plot } from './plots/plot.ts';
import type { Medium, Table } from './table.ts';

export type Fact = readonly [name: string, value: string, only?: Medium];

export type Block =
  | Table
  | { readonly kind: 'section'; readonly title: string; readonly blocks: Blocks }
  | { readonly kind: 'paragraph'; readonly sentences: readonly string[] }
  | { readonly kind: 'list'; readonly items: readonly string[] }
  | {
      readonly kind: 'figure';
      readonly title: string;
      readonly caption: string;
      readonly plots: readonly Plot[];
    }
  | { readonly kind: 'pair'; readonly blocks: Blocks }
  | { readonly kind: 'varying'; readonly blocksFor: (medium: Medium) => Blocks };

type Nothing = null | undefined | false | '';

export type Blocks = Block | Nothing | readonly Blocks[];

export interface Document {
  /** In a terminal, the facts stand for it where there are any. */
  readonly title: string;
  readonly facts?: readonly (Fact | Nothing)[];
  readonly body: Blocks;
  /** Where the reader looks first: at the top of a page, and last in a terminal. */
  readonly notes?: readonly string[];
}

export interface DataDocument extends Document {
  /** What `--csv` writes. Programs read it, so its columns do not change with the body's. */
  readonly data: () => Table;
}

/** One with nothing to show is left out, title and all. */
export const section = (title: string, ...blocks: Blocks[]): Block => ({ kind: 'section', title, blocks });

/** A terminal gives each sentence a line. */
export const paragraph = (...sentences: (string | Nothing)[]): Block => ({
  kind: 'paragraph',
  sentences: sentences.flatMap((sentence) => sentence || []),
});

export const sentencesOf = (text: string): string[] => text.split(/(?<=\.) (?=[A-Z])/);

export const list = (...items: string[]): Block => ({ kind: 'list', items });

/** Only a page shows it. */
export const figure = (title: string, caption: string, ...plots: (Plot | Nothing)[]): Block => ({
  kind: 'figure',
  title,
  caption,
  plots: plots.flatMap((plot) => plot || []),
});

/** Two square figures, side by side. */
export const pair = (left: Blocks, right: Blocks): Block => ({ kind: 'pair', blocks: [left, right] });

/** For what differs with the medium, such as how many rows there is room for. */
export const varying = (blocksFor: (medium: Medium) => Blocks): Block => ({ kind: 'varying', blocksFor });

/** The other medium does not even compute these blocks. */
export const only = (medium: Medium, blocks: () => Blocks): Block =>
  varying((shown) => shown === medium && blocks());

export type ShownBlock = Exclude<Block, { kind: 'varying' }>;

/** The blocks that a medium shows, as one flat list. */
export function shownIn(medium: Medium, blocks: Blocks): ShownBlock[] {
  if (!blocks) return [];
  if (!('kind' in blocks)) return blocks.flatMap((inner) => shownIn(medium, inner));
  switch (blocks.kind) {
    case 'varying':
      return shownIn(medium, blocks.blocksFor(medium));
    case 'section':
    case 'pair': {
      const inner = shownIn(medium, blocks.blocks);
      return inner.length > 0 ? [{ ...blocks, blocks: inner }] : [];
    }
    case 'figure':
      return medium === 'page' && blocks.plots.length > 0 ? [blocks] : [];
    case 'table':
      return blocks.rows.length > 0 ? [blocks] : [];
    case 'paragraph':
      return blocks.sentences.length > 0 ? [blocks] : [];
    case 'list':
      return blocks.items.length > 0 ? [blocks] : [];
  }
}

export const factsIn = (medium: Medium, { facts = [] }: Document): Fact[] =>
  facts.filter((fact): fact is Fact => !!fact && (fact[2] ?? medium) === medium);
