export const IDENTITY_FIELDS = [
  'marker',
  'operator',
  'receiver',
  'firmware',
  'receiverSerial',
  'antenna',
  'antennaSerial',
] as const;

export type IdentityField = (typeof IDENTITY_FIELDS)[number];

/** What an input says of its station and equipment. */
export type Identity = { readonly type: 'identity' } & Readonly<Partial<Record<IdentityField, string>>>;

/** What converters and receivers write where nobody filled the field in. */
const PLACEHOLDER = /^([-_?.0 ]*|-?unknown-?|none|n\/a|advnullantenna( none)?|unknown none)$/i;
const LONGEST_CHARACTERS = 120;

/** Fixed-width fields, tidied. Those that say nothing are left out. */
export function identityOf(fields: Partial<Record<IdentityField, string | undefined>>): Identity {
  const stated = Object.entries(fields).flatMap(([field, text = '']) => {
    const tidy = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
    return PLACEHOLDER.test(tidy) ? [] : [[field, tidy.slice(0, LONGEST_CHARACTERS)]];
  });
  return { type: 'identity', ...Object.fromEntries(stated) };
}

/** Up to the first NUL, in ISO 8859-1. */
export const latinText = (bytes: Uint8Array): string => String.fromCharCode(...bytes).split('\0')[0] ?? '';
