import { prnOf, type Satellite, type System, satelliteOf, systemOf } from '../../gnss/satellite.ts';
import type { Code } from '../../gnss/signal.ts';

export const GNSS_IDS: Record<System, number> = { G: 0, E: 2, C: 3, R: 6 };

const SYSTEM_BY_ID = new Map(Object.entries(GNSS_IDS).map(([system, id]) => [id, system as System]));

/** The RINEX code of each `sigId`. BeiDou has two IDs for a signal: with message D1, and with D2. */
const CODES: Record<System, Record<number, Code>> = {
  G: { 0: '1C', 3: '2L', 4: '2S', 6: '5I', 7: '5Q' },
  E: { 0: '1C', 1: '1B', 3: '5I', 4: '5Q', 5: '7I', 6: '7Q', 8: '6B', 9: '6C', 10: '6A' },
  C: { 0: '2I', 1: '2I', 2: '7I', 3: '7I', 4: '6I', 5: '1P', 6: '1D', 7: '5P', 8: '5D', 10: '6I' },
  R: { 0: '1C', 2: '2C' },
};

/** `freqId` is the GLONASS channel plus this. */
export const CHANNEL_BIAS = 7;

/** Undefined for SBAS, QZSS and NavIC, and for GLONASS satellite 255, whose slot is not yet known. */
export function ubxSatellite(gnssId: number, svId: number): Satellite | undefined {
  const system = SYSTEM_BY_ID.get(gnssId);
  return system && satelliteOf(system, svId);
}

export const ubxCode = (satellite: Satellite, sigId: number): Code | undefined =>
  CODES[systemOf(satellite)][sigId];

/** Each system's codes, in the places of their `sigId`. */
const CODE_LISTS = new Map(
  Object.entries(CODES).map(([system, codes]): [string, Code[]] => [system, Object.assign([], codes)]),
);

export function ubxSignal(satellite: Satellite, code: Code): { gnssId: number; svId: number; sigId: number } {
  const system = systemOf(satellite);
  const sigId = CODE_LISTS.get(system)?.indexOf(code) ?? -1;
  if (sigId < 0) throw new RangeError(`UBX has no signal ${code} for ${satellite}`);
  return { gnssId: GNSS_IDS[system], svId: prnOf(satellite), sigId };
}
