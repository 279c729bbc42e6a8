import manifest from '../../package.json' with { type: 'json' };
import type { Provenance, ProvenanceField } from '../figures/provenance.ts';
import type { Span } from '../figures/seconds.ts';
import { type LeapSeconds, utcDayOf } from '../gnss/leap-seconds.ts';
import { DAY_S, type GpsTime } from '../gnss/time.ts';
import { IDENTITY_FIELDS, type Identity, type IdentityField } from '../protocols/identity.ts';
import type { Queries } from './queries.ts';

export const SOFTWARE = `sismon ${manifest.version}`;
/** Of one field: in a day's rows, and in a report. */
const MOST_VALUES = 12;

/** What the operator says, which outranks what the input does. */
export interface Declared {
  readonly operator?: string | undefined;
  readonly receiver?: string | undefined;
  readonly antenna?: string | undefined;
  /** Fit to be published: no password, and no folder. */
  readonly inputs?: readonly string[] | undefined;
}

/** Notes who measured and with what, for each UTC day to which a run adds samples. */
export class ProvenanceWriter {
  readonly #declared: Declared;
  #stated: Identity = { type: 'identity' };
  /** The day whose rows are up to date. */
  #day: Span | null = null;

  constructor(declared: Declared) {
    this.#declared = declared;
  }

  hear(identity: Identity): void {
    const stated = { ...this.#stated, ...identity };
    if (IDENTITY_FIELDS.some((field) => stated[field] !== this.#stated[field])) this.forget();
    this.#stated = stated;
  }

  /** For when the rows may be gone. */
  forget(): void {
    this.#day = null;
  }

  save(queries: Queries, second: GpsTime, leaps: LeapSeconds): void {
    if (this.#day && second >= this.#day.start && second < this.#day.end) return;
    const day = utcDayOf(second, leaps);
    const declared: Declared & Partial<Identity> = this.#declared;
    const rows = [
      ...IDENTITY_FIELDS.map((field) => [field, declared[field] ?? this.#stated[field]]),
      ...(declared.inputs ?? []).map((input) => ['input', input]),
      ['software', SOFTWARE],
    ];
    for (const [field = '', value = ''] of rows.filter(([, value]) => value))
      queries.run(
        `INSERT OR IGNORE INTO provenance SELECT ?, ?, ?, ?
         WHERE (SELECT COUNT(*) FROM provenance WHERE day_second = ? AND field = ?) < ${MOST_VALUES}`,
        ...[day.start, field, value, second, day.start, field],
      );
    this.#day = day;
  }
}

export function provenanceIn(queries: Queries, period: Span | null, leaps: LeapSeconds): Provenance {
  const valuesOf = (field: ProvenanceField): string[] => {
    if (!period) return [];
    const values = queries
      .arrays<[string]>(
        `SELECT value FROM provenance WHERE day_second >= ? AND day_second < ? AND second < ? AND field = ?
         GROUP BY value ORDER BY MIN(second), value LIMIT 10000`,
        ...[utcDayOf(period.start, leaps).start, period.end, period.end, field],
      )
      .flat();
    const kept = MOST_VALUES - 1;
    return values.length > MOST_VALUES ? [...values.slice(0, kept), `${values.length - kept} more`] : values;
  };
  const fields: ProvenanceField[] = [...IDENTITY_FIELDS, 'input', 'software'];
  const lists = Object.fromEntries(fields.map((field) => [field, valuesOf(field)]));
  return {
    ...(lists as Record<ProvenanceField, string[]>),
    issuedBy: SOFTWARE,
    issued: new Date().toISOString().slice(0, 10),
  };
}

/** A year of days, each with several values of every field. */
const MOST_ROWS = 20_000;

/** Who measured and with what on the days of a span, in order, each with the second from which it held. */
export const identitiesIn = (
  queries: Queries,
  { start, end }: Span,
): { field: IdentityField; value: string; second: GpsTime }[] =>
  queries.all(
    `SELECT field, value, second FROM provenance WHERE day_second > ? AND second < ?
     AND field NOT IN ('input', 'software') ORDER BY second LIMIT ${MOST_ROWS}`,
    ...[start - DAY_S, end],
  );
