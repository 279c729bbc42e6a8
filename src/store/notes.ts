import { coveringSpan, overlapS, type Span } from '../figures/seconds.ts';
import type { Queries } from './queries.ts';
import { propertyOf, saveProperty } from './station.ts';

// Advice that the reader of a report needs too. Each topic keeps its latest words, and all the time that it has held.

type Notes = Record<string, Span & { readonly message: string }>;

const notesOf = (queries: Queries): Notes => JSON.parse(propertyOf(queries, 'notes') ?? '{}') as Notes;

export function saveNote(queries: Queries, topic: string, message: string, span: Span): void {
  const notes = notesOf(queries);
  const { start, end } = coveringSpan(notes[topic] ?? null, span) ?? span;
  saveProperty(queries, 'notes', JSON.stringify({ ...notes, [topic]: { start, end, message } }));
}

export function dropNote(queries: Queries, topic: string): void {
  const { [topic]: dropped, ...others } = notesOf(queries);
  if (dropped) saveProperty(queries, 'notes', JSON.stringify(others));
}

export const notesIn = (queries: Queries, period: Span): string[] =>
  Object.values(notesOf(queries)).flatMap((note) => (overlapS(note, period) > 0 ? note.message : []));
