import type { IdentityField } from '../protocols/identity.ts';

export type ProvenanceField = IdentityField | 'input' | 'software';

/** Who measured, and with what. Each list has every value of the period, the earliest first. */
export interface Provenance extends Readonly<Record<ProvenanceField, readonly string[]>> {
  /** The program that made this report, where `software` assessed the measurements. */
  readonly issuedBy: string;
  /** The UTC day, by the computer's clock. */
  readonly issued: string;
}
