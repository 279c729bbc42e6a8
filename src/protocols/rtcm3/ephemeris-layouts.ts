import { SEMICIRCLE } from '../../gnss/constants.ts';
import { HOUR_S, MINUTE_S } from '../../gnss/time.ts';
import { angle, type Field, flag, signed, signMagnitude, unsigned } from '../../navigation/fields.ts';
import { layout, spare } from '../../navigation/layout.ts';

// The broadcast's own fields and units, in another order (RTCM 10403.3, 3.5.8 and its like).

const opening = { number: unsigned(12), prn: unsigned(6) };
const angleRad = angle(32, SEMICIRCLE);
const rateRadPerS = (bits: number) => signed(bits, 2 ** -43 * SEMICIRCLE);

const orbit = (harmonicM: Field<number>, harmonicRad: Field<number>, toeS: Field<number>) =>
  layout({
    crsM: harmonicM,
    deltaNRadPerS: rateRadPerS(16),
    meanAnomalyRad: angleRad,
    cucRad: harmonicRad,
    eccentricity: unsigned(32, 2 ** -33),
    cusRad: harmonicRad,
    sqrtA: unsigned(32, 2 ** -19),
    toeS,
    cicRad: harmonicRad,
    nodeRad: angleRad,
    cisRad: harmonicRad,
    inclinationRad: angleRad,
    crcM: harmonicM,
    perigeeRad: angleRad,
    nodeRateRadPerS: rateRadPerS(24),
  });

export const gps1019 = layout({
  ...opening,
  week: unsigned(10),
  uraIndex: unsigned(4),
  codesOnL2: spare(2),
  inclinationRateRadPerS: rateRadPerS(14),
  issue: unsigned(8),
  tocS: unsigned(16, 16),
  af2SPerS2: signed(8, 2 ** -55),
  af1SPerS: signed(16, 2 ** -43),
  af0S: signed(22, 2 ** -31),
  iodc: unsigned(10),
  orbit: orbit(signed(16, 2 ** -5), signed(16, 2 ** -29), unsigned(16, 16)),
  tgdS: signed(8, 2 ** -31),
  health: unsigned(6),
  l2pAndFit: spare(2),
});

export const beidou1042 = layout({
  ...opening,
  week: unsigned(13),
  uraIndex: unsigned(4),
  inclinationRateRadPerS: rateRadPerS(14),
  issue: unsigned(5),
  tocS: unsigned(17, 8),
  af2SPerS2: signed(11, 2 ** -66),
  af1SPerS: signed(22, 2 ** -50),
  af0S: signed(24, 2 ** -33),
  aodc: spare(5),
  orbit: orbit(signed(18, 2 ** -6), signed(18, 2 ** -31), unsigned(17, 8)),
  tgd1S: signed(10, 1e-10),
  tgd2S: signed(10, 1e-10),
  satH1: flag,
});

const galileo = {
  ...opening,
  week: unsigned(12),
  issue: unsigned(10),
  sisaIndex: unsigned(8),
  inclinationRateRadPerS: rateRadPerS(14),
  tocS: unsigned(14, MINUTE_S),
  af2SPerS2: signed(6, 2 ** -59),
  af1SPerS: signed(21, 2 ** -46),
  af0S: signed(31, 2 ** -34),
  orbit: orbit(signed(16, 2 ** -5), signed(16, 2 ** -29), unsigned(14, MINUTE_S)),
  e5aDelayS: signed(10, 2 ** -32),
};

const signalFlags = layout({ shs: unsigned(2), dvs: flag });

export const fnav1045 = layout({ ...galileo, e5a: signalFlags, reserved: spare(7) });

export const inav1046 = layout({
  ...galileo,
  e5bDelayS: signed(10, 2 ** -32),
  e5b: signalFlags,
  e1b: signalFlags,
  reserved: spare(2),
});

const axis = layout({
  velocityMPerS: signMagnitude(24, 2 ** -20 * 1000),
  positionM: signMagnitude(27, 2 ** -11 * 1000),
  accelerationMPerS2: signMagnitude(5, 2 ** -30 * 1000),
});

export const glonass1020 = layout({
  ...opening,
  channelCode: unsigned(5),
  cn: flag,
  hasCn: flag,
  p1: spare(2),
  /** tk, to the minute. */
  hoursS: unsigned(5, HOUR_S),
  minutesS: unsigned(6, MINUTE_S),
  halfMinute: spare(1),
  bn: flag,
  p2: spare(1),
  tbS: unsigned(7, 15 * MINUTE_S),
  x: axis,
  y: axis,
  z: axis,
  p3: spare(1),
  gamma: signMagnitude(11, 2 ** -40),
  p: spare(2),
  ln: flag,
  tauS: signMagnitude(22, 2 ** -30),
  l2DelayS: signMagnitude(5, 2 ** -30),
  ageAndAccuracy: spare(10),
  /** NT, or 0. */
  day: unsigned(11),
  generation: unsigned(2),
  /** Whether the rest, which is from string 5, is filled in. */
  hasString5: flag,
  almanacDay: unsigned(11),
  tauC: spare(32),
  /** N4. */
  period: unsigned(5),
  tauGps: spare(22),
  lnAgain: flag,
  reserved: spare(7),
});
