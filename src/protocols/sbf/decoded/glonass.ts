import { DAY_S, MINUTE_S } from '../../../gnss/time.ts';
import { healthReport } from '../../../navigation/data.ts';
import { glonassEphemeris } from '../../../navigation/glonass/ephemeris.ts';
import { glonassHealth } from '../../../navigation/glonass/health.ts';
import { string3, string4 } from '../../../navigation/glonass/strings.ts';
import { glonassTime } from '../../../navigation/glonass/time.ts';
import { layout, spare } from '../../../navigation/layout.ts';
import { isPossibleState } from '../../../navigation/vetting/orbits.ts';
import { r4, r8, scaled, u1, u2 } from '../../little-endian.ts';
import { CHANNEL_BIAS } from '../signals.ts';
import { asBroadcast, dataSet, decodedBlock } from './block.ts';

const kilometres4 = scaled(r4, 1_000);
const kilometres8 = scaled(r8, 1_000);

const nav = layout({
  frequencyNumber: u1,
  xM: kilometres8,
  yM: kilometres8,
  zM: kilometres8,
  xMPerS: kilometres4,
  yMPerS: kilometres4,
  zMPerS: kilometres4,
  xMPerS2: kilometres4,
  yMPerS2: kilometres4,
  zMPerS2: kilometres4,
  gamma: r4,
  tauS: r4,
  l2DelayS: r4,
  toeInGpsTime: spare(48),
  intervalAndAge: spare(24),
  /** Three bits. */
  bn: u1,
  tbS: u2(MINUTE_S),
  generationAndMode: spare(16),
  ln: u1,
});

export const gloNav = decodedBlock('R', nav, (values, { satellite, sent, leapSeconds }) => {
  const channel = values.frequencyNumber - CHANNEL_BIAS;
  if (values.tbS >= DAY_S || channel < -7 || channel > 13) return 'corrupt';
  // The three axes have the same fields.
  const third = (axis: 'x' | 'y' | 'z') =>
    asBroadcast(string3, {
      hasFiveSlots: false,
      ln: false,
      gamma: values.gamma,
      z: {
        positionM: values[`${axis}M`],
        velocityMPerS: values[`${axis}MPerS`],
        accelerationMPerS2: values[`${axis}MPerS2`],
      },
    });
  const ephemeris = glonassEphemeris(
    { satellite, toe: glonassTime(values.tbS, sent, leapSeconds), channel },
    {
      x: third('x').z,
      y: third('y').z,
      ...third('z'),
      ...asBroadcast(string4, { ...values, day: 0, slot: 0, generation: 0 }),
    },
  );
  const health = glonassHealth({ bn: (values.bn & 0b100) !== 0, ln: values.ln === 1 });
  return dataSet(
    [healthReport(satellite, 'glonass', health)],
    isPossibleState(ephemeris) ? ephemeris : 'impossible',
  );
});
