import { SEMICIRCLE } from '../../gnss/constants.ts';
import { EARTH_MODELS } from '../../gnss/orbits/kepler.ts';
import { CNAV_HALF_FIT_S } from '../../gnss/orbits/validity.ts';
import { prnOf } from '../../gnss/satellite.ts';
import { SIGNALS } from '../../gnss/signal.ts';
import { type GpsTime, later, secondOfWeek, weekOf } from '../../gnss/time.ts';
import { HEALTH_BITS } from '../../navigation/gps/cnav/health.ts';
import {
  AXIS_REFERENCE_M,
  type CnavSignal,
  clockTerms,
  DELAYS_AT,
  delayTerms,
  EPOCH_S,
  header,
  MESSAGE_BYTES,
  MESSAGE_S,
  message10,
  message11,
  NODE_RATE_REFERENCE_RAD_PER_S,
  TYPES,
  withCrc,
} from '../../navigation/gps/cnav/messages.ts';
import { POOR_URA_INDEX } from '../../navigation/gps/health.ts';
import { PREAMBLE } from '../../navigation/gps/subframes.ts';
import { gamma } from '../../standards/services.ts';
import type { Band, OnAir, SystemModel } from '../constellation.ts';
import { DATA_SET_S, type LnavSet } from './data-set.ts';
import { gpsModel, tgdS } from './model.ts';

interface CnavSet extends LnavSet {
  readonly isUpload: boolean;
}

const ROUND = [TYPES.orbit, TYPES.orientation, TYPES.delays];

const HALF_STEP_RAD_PER_S = 2 ** -45 * SEMICIRCLE;

const OUT_OF_SERVICE = ['bad-data', 'signals-dead', 'temporarily-out'];

/** Real satellites' L5 corrections are some nanoseconds, and LNAV does not tell them. These are -3 to 4 ns. */
const l5CorrectionS = ({ ephemeris }: LnavSet): number =>
  1e-9 * (((5 * prnOf(ephemeris.satellite)) % 8) - 3.25);

const L5_BAND: Band<LnavSet> = {
  signal: SIGNALS.L5,
  code: '5Q',
  weakerDb: 0,
  groupDelayS: (set) => tgdS(set) - l5CorrectionS(set),
};

/** The orbit and clock of the LNAV set, about CNAV's own epoch. An upload's is a step earlier (30.3.4.5). */
function writeTerms(bits: Uint8Array, type: number, set: CnavSet, flag: string | null): void {
  const { ephemeris: lnav, isUpload } = set;
  const { gmM3PerS2, rotationRadPerS } = EARTH_MODELS.G;
  const from = later(lnav.toe, -DATA_SET_S);
  const toe = later(from, CNAV_HALF_FIT_S - (isUpload ? EPOCH_S : 0));
  const [shiftS, toeS, topS] = [toe - lnav.toe, secondOfWeek(toe), secondOfWeek(from)];
  if (type === TYPES.orbit) {
    const motionRadPerS = Math.sqrt(gmM3PerS2) / lnav.sqrtA ** 3 + lnav.deltaNRadPerS;
    message10.write(bits, header.bits, {
      ...lnav,
      week: weekOf(from) % 2 ** 13,
      health: HEALTH_BITS.L5 | (OUT_OF_SERVICE.includes(flag ?? '') ? HEALTH_BITS.L1 | HEALTH_BITS.L2 : 0),
      topS,
      uraEdIndex: flag === 'ura' ? POOR_URA_INDEX : 0,
      toeS,
      axisDifferenceM: lnav.sqrtA ** 2 - AXIS_REFERENCE_M,
      axisRateMPerS: 0,
      deltaNRateRadPerS2: 0,
      meanAnomalyRad: lnav.meanAnomalyRad + motionRadPerS * shiftS,
    });
  } else if (type === TYPES.orientation) {
    // Ω₀ refers to the start of the week, and the two epochs may lie in different ones.
    const weeksApartS = toeS - secondOfWeek(lnav.toe) - shiftS;
    message11.write(bits, header.bits, {
      ...lnav,
      toeS,
      nodeRad: lnav.nodeRad + lnav.nodeRateRadPerS * shiftS + rotationRadPerS * weeksApartS,
      inclinationRad: lnav.inclinationRad + lnav.inclinationRateRadPerS * shiftS,
      // A nominal orbit's node stands still, and rounding must not turn it eastwards, as no real one goes.
      nodeRateDifferenceRadPerS:
        Math.min(lnav.nodeRateRadPerS, -HALF_STEP_RAD_PER_S) - NODE_RATE_REFERENCE_RAD_PER_S,
    });
  } else {
    const accuracy = { uraNed0Index: -4, uraNed1Index: 2, uraNed2Index: 7 };
    const af0S = lnav.af0S + lnav.af1SPerS * shiftS;
    clockTerms.write(bits, header.bits, { ...lnav, ...accuracy, topS, tocS: toeS, af0S });
    const [l2c, l5] = [(1 - gamma(SIGNALS.L1, SIGNALS.L2)) * tgdS(set), l5CorrectionS(set)];
    delayTerms.write(bits, DELAYS_AT, { tgdS: tgdS(set), l1ca: 0, l2c, l5i5: l5, l5q5: l5 });
  }
}

function messageEndingAt(end: GpsTime, lengthS: number, { craft, setAt }: OnAir<CnavSet>): Uint8Array {
  const start = later(end, -lengthS);
  const flag = craft.flagAt(start);
  const type = flag === 'default-data' ? TYPES.default : (ROUND[(start / lengthS) % ROUND.length] as number);
  const bits = new Uint8Array(MESSAGE_BYTES);
  if (type === TYPES.default) bits.fill(0xaa);
  else writeTerms(bits, type, setAt(start), flag);
  const [prn, endS] = [prnOf(craft.satellite), secondOfWeek(end)];
  header.write(bits, 0, { preamble: PREAMBLE, prn, type, endS, alert: flag === 'alert' });
  return withCrc(bits);
}

/** GPS for a receiver that tracks L1 C/A and just these signals, and reads their CNAV. L5 is pre-operational. */
export const gpsModelWith = (signals: readonly CnavSignal[]): SystemModel<CnavSet> => ({
  ...gpsModel,
  bands: [
    ...gpsModel.bands.slice(0, signals.includes('L2C') ? 2 : 1),
    ...(signals.includes('L5') ? [L5_BAND] : []),
  ],
  dataSet: (craft, from) => ({ ...gpsModel.dataSet(craft, from), isUpload: craft.isUpload ?? false }),
  pagesEndingAt: (time, onAir) => [
    ...gpsModel.pagesEndingAt(time, onAir),
    ...signals
      .filter((signal) => time % MESSAGE_S[signal] === 0)
      .map((signal) => ({
        kind: 'gps-cnav' as const,
        satellite: onAir.craft.satellite,
        signal,
        bits: messageEndingAt(time, MESSAGE_S[signal], onAir),
      })),
  ],
});
