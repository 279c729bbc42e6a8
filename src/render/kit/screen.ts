import { type Blocks, paragraph } from './document.ts';
import { wrapped } from './terminal.ts';

export interface TitledList {
  readonly title: string;
  /** The gravest first. */
  readonly entries: readonly string[];
  /** Even its first entry gives way to those of the others. */
  readonly isMinor?: boolean;
}

const entryLines = (entry: string): string[] => wrapped(`- ${entry}`, '  ');

/** As much of the lists as fits so many lines of a terminal. The first entry of each is kept, unless it is minor. */
export function fitted(lists: readonly TitledList[], lines: number): { blocks: Blocks; leftOut: number } {
  const kept = new Map(lists.map((list): [TitledList, string[]] => [list, []]));
  let [room, leftOut] = [lines, 0];
  const take = (list: TitledList, at: number): void => {
    const [shown = [], entry] = [kept.get(list), list.entries[at]];
    if (entry === undefined) return;
    const needed = entryLines(entry).length + Number(at === 0);
    const isKept = (at === 0 && !list.isMinor) || (shown.length === at && needed <= room);
    if (isKept) [room, shown[at]] = [room - needed, entry];
    else leftOut++;
  };
  for (const list of lists) if (!list.isMinor) take(list, 0);
  for (const list of lists)
    for (let at = list.isMinor ? 0 : 1; at < list.entries.length; at++) take(list, at);
  const blocks = Array.from(
    kept,
    ([{ title }, shown]) => shown.length > 0 && paragraph(`${title}:`, ...shown.flatMap(entryLines)),
  );
  return { blocks, leftOut };
}
