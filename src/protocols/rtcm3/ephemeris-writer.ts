import type { LeapSeconds } from '../../gnss/leap-seconds.ts';
import type { Ephemeris, GlonassEphemeris, KeplerEphemeris } from '../../gnss/orbits/ephemeris.ts';
import { prnOf, systemOf } from '../../gnss/satellite.ts';
import { DAY_S, HOUR_S, later, secondOfWeek, weekOf } from '../../gnss/time.ts';
import type { GalileoFlags } from '../../navigation/galileo/health.ts';
import { PERIOD_DAYS, toMoscowS } from '../../navigation/glonass/time.ts';
import { beidou1042, fnav1045, glonass1020, gps1019, inav1046 } from './ephemeris-layouts.ts';
import { rtcm3Frame } from './frame.ts';
import { CALENDARS } from './kepler.ts';
import { CHANNEL_BIAS } from './signals.ts';

const CLEAR: GalileoFlags = { shs: 0, dvs: false };

/** Those of a sound satellite. Each message takes the ones of its system. */
const SOUND = {
  health: 0,
  uraIndex: 0,
  satH1: false,
  sisaIndex: 107,
  e1b: CLEAR,
  e5a: CLEAR,
  e5b: CLEAR,
  bn: false,
  ln: false,
  cn: true,
};

export type HealthBits = Partial<typeof SOUND>;

/** Message 1019, 1020, 1042, 1045 or 1046, as the data set needs. */
export function ephemerisFrame(
  ephemeris: Ephemeris,
  health: HealthBits = {},
  leaps?: LeapSeconds,
): Uint8Array {
  if (ephemeris.message === 'gps-cnav') throw new RangeError('RTCM has no message for CNAV');
  const uraIndex = ('uraIndex' in ephemeris && ephemeris.uraIndex) || SOUND.uraIndex;
  const bits = { ...SOUND, uraIndex, ...health };
  return rtcm3Frame(
    ephemeris.message === 'glonass-fdma' ? glonass(ephemeris, bits, leaps) : kepler(ephemeris, bits),
  );
}

function kepler(ephemeris: KeplerEphemeris, bits: typeof SOUND): Uint8Array {
  const { satellite, issue, groupDelayS } = ephemeris;
  const { firstWeek, weeks, lagS } = CALENDARS[systemOf(satellite) as keyof typeof CALENDARS];
  const toe = later(ephemeris.toe, -lagS);
  const shared = {
    ...ephemeris,
    ...bits,
    prn: prnOf(satellite),
    week: (weekOf(toe) - firstWeek) % weeks,
    tocS: secondOfWeek(later(ephemeris.toc, -lagS)),
    orbit: { ...ephemeris, toeS: secondOfWeek(toe) },
    e5aDelayS: groupDelayS.E5a ?? 0,
  };
  switch (ephemeris.message) {
    case 'gps-lnav':
      return gps1019.encode({ ...shared, number: 1019, iodc: issue, tgdS: groupDelayS.L1 ?? 0 });
    case 'beidou-d':
      return beidou1042.encode({
        ...shared,
        number: 1042,
        tgd1S: groupDelayS.B1I ?? 0,
        tgd2S: groupDelayS.B2I ?? 0,
      });
    case 'galileo-fnav':
      return fnav1045.encode({ ...shared, number: 1045 });
    case 'galileo-inav':
      return inav1046.encode({ ...shared, number: 1046, e5bDelayS: groupDelayS.E5b ?? 0 });
  }
}

function glonass(ephemeris: GlonassEphemeris, bits: typeof SOUND, leaps?: LeapSeconds): Uint8Array {
  const moscowS = toMoscowS(ephemeris.toe, leaps);
  const [days, tbS] = [Math.floor(moscowS / DAY_S), moscowS % DAY_S];
  const day = (days % PERIOD_DAYS) + 1;
  const axis = (index: 0 | 1 | 2) => ({
    positionM: ephemeris.positionM[index],
    velocityMPerS: ephemeris.velocityMPerS[index],
    accelerationMPerS2: ephemeris.accelerationMPerS2[index],
  });
  return glonass1020.encode({
    ...ephemeris,
    ...bits,
    number: 1020,
    prn: prnOf(ephemeris.satellite),
    channelCode: ephemeris.channel + CHANNEL_BIAS,
    hasCn: true,
    hoursS: tbS - (tbS % HOUR_S),
    minutesS: tbS % HOUR_S,
    tbS,
    x: axis(0),
    y: axis(1),
    z: axis(2),
    l2DelayS: ephemeris.l2DelayS ?? 0,
    day,
    generation: 1,
    hasString5: true,
    almanacDay: day,
    period: Math.floor(days / PERIOD_DAYS) + 1,
    lnAgain: bits.ln,
  });
}
