const MAX_LENGTH = 60;

/** The word that `typed` is probably a slip for: a few letters away, or a longer or shorter form of it. */
export function nearest(typed: string, words: readonly string[]): string | undefined {
  const slip = typed.slice(0, MAX_LENGTH).toLowerCase();
  return words
    .map((word) => ({ word, edits: editDistance(slip, word.toLowerCase()) }))
    .filter(
      ({ word, edits }) => edits <= Math.ceil(word.length / 3) || slip.includes(word) || word.includes(slip),
    )
    .sort((a, b) => a.edits - b.edits)[0]?.word;
}

/** Levenshtein's: the fewest letters to add, drop or change. */
function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 0; row < from.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < to.length; column++) {
      const changed = (above[column] ?? 0) + (from[row] === to[column] ? 0 : 1);
      current.push(Math.min(changed, (above[column + 1] ?? 0) + 1, (current[column] ?? 0) + 1));
    }
    above = current;
  }
  return above[to.length] ?? 0;
}
