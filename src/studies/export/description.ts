import type { Site } from '../../figures/sample.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';
import { IDENTITY_FIELDS, type IdentityField } from '../../protocols/identity.ts';
import { identitiesIn } from '../../store/provenance.ts';
import { datedSites } from '../../store/station.ts';
import type { ExportJob } from './output.ts';

export type Named = Partial<Record<IdentityField, string | undefined>>;

export interface Description extends Named {
  readonly siteM: Vector | undefined;
  readonly origin: Site['origin'] | undefined;
}

/** What held at a time, or before the first of them, that one. */
const inForce = <Row extends { second: GpsTime }>(rows: readonly Row[], second: GpsTime): Row | undefined =>
  rows.findLast((row) => row.second <= second) ?? rows[0];

/** The station as the database says that it was at each time. `given` outranks that. */
export function describer(
  { queries, span, station }: ExportJob,
  given: Named,
): (second: GpsTime) => Description {
  const [sites, identities] = [datedSites(queries), identitiesIn(queries, span)];
  const changes = [...sites, ...identities].map(({ second }) => second);
  let known: { from: number; to: number; description: Description } | undefined;
  return (second) => {
    if (known && second >= known.from && second < known.to) return known.description;
    const site = inForce(sites, second);
    const fields = IDENTITY_FIELDS.flatMap((field) => {
      const stored = inForce(
        identities.filter((row) => row.field === field),
        second,
      )?.value;
      const value = given[field] ?? (field === 'marker' ? station : undefined) ?? stored;
      return value === undefined ? [] : [[field, value]];
    });
    known = {
      from: Math.max(...changes.filter((time) => time <= second)),
      to: Math.min(...changes.filter((time) => time > second)),
      description: { ...Object.fromEntries(fields), siteM: site?.ecefM, origin: site?.origin },
    };
    return known.description;
  };
}
