import { SEMICIRCLE } from '../../gnss/constants.ts';
import { angle, flag, signed, unsigned } from '../fields.ts';
import { layout, lower, spare, upper } from '../layout.ts';

// What a satellite says about itself in D1 and D2, check bits removed (BDS-SIS-ICD-B1I, 5.2 and 5.3).

export const PREAMBLE = 0b11100010010;

/** Both messages repeat their data set this often. */
export const DATA_SET_S = 30;
export const WEEK_PERIOD = 2 ** 13;

export const header = layout({
  preamble: unsigned(11),
  reserved: spare(4),
  subframe: unsigned(3),
  /** The second of BeiDou's week at which this subframe starts; in D2, its frame. */
  startS: unsigned(20),
});

/** Follows the header in subframe 1 of D2. */
export const d2PageNumber = unsigned(4);

/** Opens the data set in both messages. */
export const status = layout({ satH1: flag, aodc: spare(5), uraIndex: unsigned(4), week: unsigned(13) });

export const klobuchar = layout({
  alpha0: signed(8, 2 ** -30),
  alpha1: signed(8, 2 ** -27),
  alpha2: signed(8, 2 ** -24),
  alpha3: signed(8, 2 ** -24),
  beta0: signed(8, 2 ** 11),
  beta1: signed(8, 2 ** 14),
  beta2: signed(8, 2 ** 16),
  beta3: signed(8, 2 ** 16),
});

const opening = {
  status: spare(status.bits),
  tocS: unsigned(17, 8),
  tgd1S: signed(10, 1e-10),
  tgd2S: signed(10, 1e-10),
};

export const OPENING_BITS = layout(opening).bits;

const af0S = signed(24, 2 ** -33);
const af1SPerS = signed(22, 2 ** -50);
const af2SPerS2 = signed(11, 2 ** -66);
const harmonicRad = signed(18, 2 ** -31);
const harmonicM = signed(18, 2 ** -6);
const angleRad = angle(32, SEMICIRCLE);
const rateRadPerS = (bits: number) => signed(bits, 2 ** -43 * SEMICIRCLE);
const eccentricity = unsigned(32, 2 ** -33);
const sqrtA = unsigned(32, 2 ** -19);
const toeS = unsigned(17, 8);

/** Subframes 1 to 3 of D1, joined without their headers. */
export const d1DataSet = layout({
  ...opening,
  klobuchar: spare(klobuchar.bits),
  af2SPerS2,
  af0S,
  af1SPerS,
  issue: unsigned(5),
  // Subframe 2
  deltaNRadPerS: rateRadPerS(16),
  cucRad: harmonicRad,
  meanAnomalyRad: angleRad,
  eccentricity,
  cusRad: harmonicRad,
  crcM: harmonicM,
  crsM: harmonicM,
  sqrtA,
  // Subframe 3, from the third bit of toe
  toeS,
  inclinationRad: angleRad,
  cicRad: harmonicRad,
  nodeRateRadPerS: rateRadPerS(24),
  cisRad: harmonicRad,
  inclinationRateRadPerS: rateRadPerS(14),
  nodeRad: angleRad,
  perigeeRad: angleRad,
  reserved: spare(1),
});

/** Pages 1 to 10 of D2's subframe 1, joined: 72 bits of each, from its page number to the end of word 5. */
export const d2DataSet = layout({
  ...opening,
  endOfPage1: spare(12),
  klobuchar: spare(klobuchar.bits),
  endOfPage2: spare(8),
  reserved: spare(38),
  af0S,
  af1SPerS: upper(4, af1SPerS),
  endOfPage3: spare(6),
  af1Lower: lower(18, 'af1SPerS'),
  af2SPerS2,
  issue: unsigned(5),
  deltaNRadPerS: rateRadPerS(16),
  cucRad: upper(14, harmonicRad),
  endOfPage4: spare(8),
  cucLower: lower(4, 'cucRad'),
  meanAnomalyRad: angleRad,
  cusRad: harmonicRad,
  eccentricity: upper(10, eccentricity),
  endOfPage5: spare(8),
  eccentricityLower: lower(22, 'eccentricity'),
  sqrtA,
  cicRad: upper(10, harmonicRad),
  endOfPage6: spare(8),
  cicLower: lower(8, 'cicRad'),
  cisRad: harmonicRad,
  toeS,
  inclinationRad: upper(21, angleRad),
  endOfPage7: spare(8),
  inclinationLower: lower(11, 'inclinationRad'),
  crcM: harmonicM,
  crsM: harmonicM,
  nodeRateRadPerS: upper(19, rateRadPerS(24)),
  endOfPage8: spare(6),
  nodeRateLower: lower(5, 'nodeRateRadPerS'),
  nodeRad: angleRad,
  perigeeRad: upper(27, angleRad),
  endOfPage9: spare(8),
  perigeeLower: lower(5, 'perigeeRad'),
  inclinationRateRadPerS: rateRadPerS(14),
  endOfPage10: spare(53),
});
