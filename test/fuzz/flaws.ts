/** The path to a number that is not finite, or to a text that spells one. */
export function flawIn(value) {
  if (typeof value === 'number') return Number.isFinite(value) ? null : ` = ${value}`;
  if (typeof value === 'string') return /NaN|Infinity|undefined/.test(value) ? ` = ${value}` : null;
  if (typeof value !== 'object' || value === null) return null;
  for (const key in value) {
    const flaw = flawIn(value[key]);
    if (flaw) return `.${key}${flaw}`;
  }
  return null;
}
