import { PAGE_BODY_AT, utcPage } from '../../../navigation/beidou/almanac-pages.ts';
import { DATA_BYTES } from '../../../navigation/beidou/bch.ts';
import { readEphemeris } from '../../../navigation/beidou/ephemeris.ts';
import { D1 } from '../../../navigation/beidou/format.ts';
import { beidouHealth } from '../../../navigation/beidou/health.ts';
import { klobuchar } from '../../../navigation/beidou/subframes.ts';
import { readUtc } from '../../../navigation/beidou/time-offsets.ts';
import { healthReport } from '../../../navigation/data.ts';
import { layout, spare } from '../../../navigation/layout.ts';
import { i1, r4, r8, u1 } from '../../little-endian.ts';
import { asBroadcast, CLOCK_AND_ORBIT, dataSet, decodedBlock, klobucharBlock } from './block.ts';

/** Its times are in BeiDou's own scale. */
const nav = layout({
  reservedAndWeek: spare(24),
  uraIndex: u1,
  satH1: u1,
  aodc: spare(8),
  issue: u1,
  reserved: spare(16),
  tgd1S: r4,
  tgd2S: r4,
  ...CLOCK_AND_ORBIT,
});

/** The fields of D2 have the sizes and units of D1's, so those serve for both. */
export const bdsNav = decodedBlock('C', nav, (values, { satellite, sent }) => {
  const health = beidouHealth({ satH1: values.satH1 !== 0, uraIndex: values.uraIndex });
  // An unknown delay is written as −2e10.
  const tgd2S = Math.abs(values.tgd2S) < 1 ? values.tgd2S : 0;
  return dataSet(
    [healthReport(satellite, 'beidou', health)],
    readEphemeris(satellite, D1, D1.dataSet.encode({ ...values, tgd2S }), sent),
  );
});

/** A satellite that has no coefficients sends zeros. */
export const bdsIon = decodedBlock('C', klobucharBlock, (values) => {
  const { alpha0, alpha1, alpha2, alpha3, beta0, beta1, beta2, beta3 } = asBroadcast(klobuchar, values);
  const alpha = [alpha0, alpha1, alpha2, alpha3] as const;
  const beta = [beta0, beta1, beta2, beta3] as const;
  return [...alpha, ...beta].some(Boolean) ? [{ type: 'ionosphere', system: 'C', alpha, beta }] : [];
});

const utc = layout({
  reserved: spare(8),
  a1SPerS: r4,
  a0S: r8,
  offsetS: i1,
  leapWeek: u1,
  leapDay: u1,
  offsetAfterLeapS: i1,
});

export const bdsUtc = decodedBlock('C', utc, (values, { sent }) => {
  const page = new Uint8Array(DATA_BYTES);
  utcPage.write(page, PAGE_BODY_AT, values);
  return readUtc(page, sent);
});
