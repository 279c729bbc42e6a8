/** Why a navigation record is left out. Each phrase follows a count of records. */
export const FLAWS = {
  epoch: 'with an epoch that the message cannot carry',
  mixed: 'with the clock of one data set and the orbit of another',
  orbit: 'with an orbit that the system does not have',
  clock: 'with a clock that the message cannot carry',
  semicircles: 'with angles that seem to be in semicircles',
  twin: 'with a twin that fits the other data sets better',
  misfiled: "with another satellite's orbit",
  misdated: 'with the orbit of another epoch',
  sign: 'with a flipped sign',
  stale: 'stored weeks ago',
} as const;

export type Flaw = keyof typeof FLAWS;

export type FlawCounts = Partial<Record<Flaw, number>>;

/** Null if nothing was left out. */
export function describeFlaws(counts: FlawCounts): string | null {
  const flaws = (Object.keys(FLAWS) as Flaw[]).filter((flaw) => counts[flaw]);
  if (flaws.length === 0) return null;
  return `navigation records are left out: ${flaws.map((flaw) => `${counts[flaw]} ${FLAWS[flaw]}`).join(', ')}`;
}
