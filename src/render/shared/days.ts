/** Products keep GPS time, so their first epoch lies some seconds before midnight UTC, and is no day of its own. */
export const withoutSliver = <Day>(from: string | null, days: readonly Day[]): readonly Day[] =>
  days.length > 1 && /T23:59:[3-5]/.test(from ?? '') ? days.slice(1) : days;
