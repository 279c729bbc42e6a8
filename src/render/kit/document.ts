// What a document says, apart from how it looks. terminal.ts, html.ts and csv.ts write it out.
import type { Plot } from './plots/plot.ts';
import type { Medium, Table } from './table.ts';

export type Fact = readonly [name: string, value: string, only?: Medium];

export type Block =
  | Table
  | { readonly kind: 'section'; readonly title: string; readonly blocks: Blocks }
  | { readonly kind: 'paragraph'; readonly sentences: readonly string[]; readonly weight?: 'lead' | 'aside' }
  | { readonly kind: 'facts'; readonly facts: readonly Fact[] }
  | { readonly kind: 'signature'; readonly lines: readonly string[] }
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
  /** What each printed page says of itself, if not the title. */
  readonly footer?: string;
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

/** A paragraph that a page sets off, or sets small. A terminal runs its sentences on. */
export const prose = (weight: 'lead' | 'aside', ...sentences: (string | Nothing)[]): Block => ({
  kind: 'paragraph',
  sentences: sentences.flatMap((sentence) => sentence || []),
  weight,
});

export const facts = (...all: (Fact | Nothing)[]): Block => ({
  kind: 'facts',
  facts: all.filter((fact) => !!fact),
});

/** Lines to write on, which only paper shows. */
export const signature = (...lines: string[]): Block => ({ kind: 'signature', lines });

export const sentencesOf = (text: string): string[] => text.split(/(?<=\.) (?=[A-Z])/);

export const list = (...items: string[]): Block => ({ kind: 'list', items });

/** Only a page shows it. */
export const figure = (title: string, caption: string, ...plots: (Plot | Nothing)[]): Block => ({
  kind: 'figure',
  title,
  caption,
  plots: plots.flatMap((plot) => plot || []),
});

/** Square figures, two to a row. */
export const pair = (...blocks: Blocks[]): Block => ({ kind: 'pair', blocks });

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
    case 'facts':
      return [{ ...blocks, facts: factsIn(medium, blocks.facts) }];
    case 'signature':
      return medium === 'page' ? [blocks] : [];
    case 'list':
      return blocks.items.length > 0 ? [blocks] : [];
  }
}

export const factsIn = (medium: Medium, all: Document['facts'] = []): Fact[] =>
  all.filter((fact): fact is Fact => !!fact && (fact[2] ?? medium) === medium);
