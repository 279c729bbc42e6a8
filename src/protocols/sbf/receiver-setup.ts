import { type Identity, identityOf, latinText } from '../identity.ts';

export const RECEIVER_SETUP = 5902;

/** The texts of ReceiverSetup and their bytes, in order, after two reserved bytes. */
const TEXTS = {
  marker: 60,
  markerNumber: 20,
  observer: 20,
  operator: 40,
  receiverSerial: 20,
  receiver: 20,
  firmware: 20,
  antennaSerial: 20,
  antenna: 20,
} as const;

/** Later revisions add the name under which the receiver is sold, after the antenna's offsets and two more texts. */
const PRODUCT = { gapBytes: 12 + 20 + 40, bytes: 40 } as const;

/** The marker's name as a receiver leaves the factory. */
const FACTORY_MARKER = 'SEPT';

export function readSetup(bytes: Uint8Array): Identity[] | 'corrupt' {
  const texts: Partial<Record<keyof typeof TEXTS, string>> = {};
  let at = 2;
  for (const [name, length] of Object.entries(TEXTS)) {
    texts[name as keyof typeof TEXTS] = latinText(bytes.subarray(at, at + length));
    at += length;
  }
  if (at > bytes.length) return 'corrupt';
  const { marker, markerNumber, observer, ...fields } = texts;
  const product = latinText(bytes.subarray(at + PRODUCT.gapBytes).subarray(0, PRODUCT.bytes));
  const receiver = product || fields.receiver;
  return [identityOf({ ...fields, receiver, marker: marker === FACTORY_MARKER ? '' : marker })];
}
