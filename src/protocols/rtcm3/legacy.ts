import { satelliteOf } from '../../gnss/satellite.ts';
import { flag, unsigned } from '../../navigation/fields.ts';
import { layout, spare } from '../../navigation/layout.ts';
import { absent, signedOrNull, unsignedOrNull } from './fields.ts';
import { legacyLock } from './lock.ts';
import type { Observation, Observations } from './observations.ts';
import { channelOf, LIGHT_MS_M } from './signals.ts';
import { dailyTag, readTag } from './time-tag.ts';

// Messages 1004 and 1012, and 1002 and 1010, which are the same without L2 (RTCM 10403.3, 3.5.1 and 3.5.4).

const header = (tagBits: number) =>
  layout({
    number: unsigned(12),
    station: unsigned(12),
    tag: unsigned(tagBits),
    more: flag,
    count: unsigned(5),
    smoothing: spare(4),
  });

/** Phases, and the range of L2, are given less the range of L1. */
const phase = signedOrNull(20, 0.0005);
const cn0 = unsignedOrNull(8, 0.25, 0);

const l1Fields = (isGlonass: boolean) => ({
  prn: unsigned(6),
  isPrecise: flag,
  channel: isGlonass ? unsignedOrNull(5, 1, 31) : absent,
  restM: unsigned(isGlonass ? 25 : 24, 0.02),
  phaseM: phase,
  lock: unsigned(7),
  wholeM: isGlonass ? unsigned(7, 2 * LIGHT_MS_M) : unsigned(8, LIGHT_MS_M),
  cn0DbHz: cn0,
});

const block = (isGlonass: boolean) =>
  layout({
    ...l1Fields(isGlonass),
    l2: layout({
      code: unsigned(2),
      rangeM: signedOrNull(14, 0.02),
      phaseM: phase,
      lock: unsigned(7),
      cn0DbHz: cn0,
    }),
  });

export const LEGACY = {
  G: {
    header: header(30),
    block: block(false),
    l1Block: layout(l1Fields(false)),
    l2Codes: ['2X', '2P', '2D', '2W'],
  },
  R: { header: header(27), block: block(true), l1Block: layout(l1Fields(true)), l2Codes: ['2C', '2P'] },
};

export function readLegacy(system: 'G' | 'R', payload: Uint8Array, hasL2 = true): Observations | 'corrupt' {
  const { header, block, l1Block, l2Codes } = LEGACY[system];
  const blockBits = hasL2 ? block.bits : l1Block.bits;
  const { number, count, more, tag: bits } = header.read(payload);
  const tag = system === 'R' ? dailyTag(bits) : readTag(system, bits);
  if (!tag || header.bits + count * blockBits > 8 * payload.length) return 'corrupt';

  const observations: Observation[] = [];
  for (let index = 0; index < count; index++) {
    const at = header.bits + index * blockBits;
    const row = hasL2 ? block.read(payload, at) : { ...l1Block.read(payload, at), l2: null };
    const satellite = satelliteOf(system, row.prn);
    if (!satellite || row.wholeM === 0) continue;
    const l1M = row.wholeM + row.restM;
    const signals = [
      { ...row, code: row.isPrecise ? '1P' : '1C', rangeM: 0 },
      ...(row.l2 ? [{ ...row.l2, code: l2Codes[row.l2.code] }] : []),
    ];
    for (const { code, rangeM, phaseM, lock, cn0DbHz } of signals) {
      if (!code || rangeM === null) continue;
      observations.push({
        satellite,
        code,
        pseudorangeM: l1M + rangeM,
        phaseM: phaseM === null ? null : l1M + phaseM,
        rateMPerS: null,
        cn0DbHz,
        channel: channelOf(row.channel),
        lock: legacyLock(lock),
        halfCycleUnknown: false,
        isLegacy: true,
      });
    }
  }
  return { kind: 'observations', number, tag, more, observations };
}
