import type { Span } from '../../figures/seconds.ts';
import type { Warn } from '../../formats/content.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import type { Queries } from '../../store/queries.ts';

export type FileKind = 'raw' | 'rinex-obs' | 'rinex-nav' | 'csv';

/** A file that is being made. Its name and header come last, since they depend on what it holds. */
export interface Draft {
  add(piece: string | Uint8Array): void;
  finish(name: string, header?: string): void;
}

/** One export: what it reads, and where its files go. */
export interface ExportJob {
  readonly queries: Queries;
  readonly span: Span;
  readonly station: string | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly warn: Warn;
  readonly onProgress?: ((share: number) => void) | undefined;
  draft(kind: FileKind): Draft;
}

/** `roof-20240912T101915Z-20240912T102506Z`, which is safe on any disk and in an HTTP header. */
export function fileStem(station: string | undefined, span: Span | null): string {
  const name = station
    ?.normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .match(/[A-Za-z0-9]+/g)
    ?.join('-')
    .slice(0, 60);
  const times = span
    ? [span.start, span.end].map((time) => formatGpsAsUtc(time).replace(/[-:]/g, ''))
    : ['undated'];
  return [name || 'sismon', ...times].join('-');
}
