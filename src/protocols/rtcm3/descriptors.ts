import { type Identity, type IdentityField, identityOf, latinText } from '../identity.ts';

export interface Descriptors {
  readonly kind: 'descriptors';
  readonly identity: Identity;
}

/** After the message's and the station's numbers. */
const FIRST_BYTE = 3;

/** Each text follows a byte with its length. 1007 has the first, 1008 two, and 1033 all (DF029 to DF033, DF227 to DF232). */
const TEXTS = ['antenna', 'antennaSerial', 'receiver', 'firmware', 'receiverSerial'] as const;

export function readDescriptors(payload: Uint8Array, count: 1 | 2 | 5): Descriptors | 'corrupt' {
  const fields: Partial<Record<IdentityField, string>> = {};
  let at = FIRST_BYTE;
  for (const field of TEXTS.slice(0, count)) {
    const end = at + 1 + (payload[at] ?? 0);
    fields[field] = latinText(payload.subarray(at + 1, end));
    // The antenna's set-up number lies between its name and its serial number.
    at = field === 'antenna' ? end + 1 : end;
  }
  return at > payload.length ? 'corrupt' : { kind: 'descriptors', identity: identityOf(fields) };
}
