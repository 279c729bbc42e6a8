import { satelliteOf } from '../../gnss/satellite.ts';
import { SIGNALS } from '../../gnss/signal.ts';
import { DAY_S, type GpsTime, HOUR_S, later, MINUTE_S } from '../../gnss/time.ts';
import { addHamming, STRING_BYTES } from '../../navigation/glonass/hamming.ts';
import {
  ALMANAC_SLOTS,
  almanacFirst,
  almanacSecond,
  FRAME_S,
  FRAMES,
  header,
  STRING_S,
  scheduledSlot,
  string1,
  string2,
  string3,
  string5,
} from '../../navigation/glonass/strings.ts';
import { fromMoscowS, PERIOD_DAYS, toMoscowS } from '../../navigation/glonass/time.ts';
import type { OnAir, SystemModel } from '../constellation.ts';
import { almanacElements } from './almanac.ts';
import {
  channelOf,
  DATA_SET_S,
  dataSet,
  dayOfPeriod,
  type GlonassSet,
  modulo,
  renewedAt,
  stringOf,
} from './data-set.ts';

/** A string's place in the message. */
interface Moment {
  readonly start: GpsTime;
  readonly moscowS: number;
  readonly tkS: number;
  readonly number: number;
}

const NO_ORBIT = { perigeeRad: 0, nodeTimeS: 0, deltaPeriodS: 0, channelCode: 0 };

/** Strings 1 to 4. */
function immediateString({ start, tkS, number }: Moment, onAir: OnAir<GlonassSet>): Uint8Array {
  const { craft, fleet, setAt } = onAir;
  // A leap second that only the fleet knows moves tb off the transmitter's set, along the same orbit.
  const from = renewedAt(start, fleet.leapSeconds);
  const { data, tbS, fourth } =
    from === renewedAt(start) ? setAt(start) : dataSet(craft, from, fleet.leapSeconds);
  const flag = craft.flagAt(start);
  switch (number) {
    case 1: {
      const secondsS = tkS % MINUTE_S;
      const minutesS = (tkS % HOUR_S) - secondsS;
      return stringOf(string1, { interval: 1, hoursS: tkS - (tkS % HOUR_S), minutesS, secondsS, x: data.x });
    }
    case 2:
      return stringOf(string2, { bn: flag === 'bn', tbIsOdd: true, tbS, y: data.y });
    case 3: {
      const hasFiveSlots = scheduledSlot(tkS, 15) <= ALMANAC_SLOTS;
      return stringOf(string3, { hasFiveSlots, gamma: data.gamma, ln: flag === 'ln', z: data.z });
    }
    default:
      return fourth.slice();
  }
}

/** Strings 5 to 15. */
function almanacString({ start, moscowS, tkS, number }: Moment, onAir: OnAir<GlonassSet>): Uint8Array {
  const { spacecraft, leapSeconds, utcOffsetS } = onAir.fleet;
  const ln = onAir.craft.flagAt(start) === 'ln';
  if (number === 5) {
    const period = modulo(Math.floor(moscowS / DAY_S / PERIOD_DAYS) + 1, 32);
    return stringOf(string5, {
      almanacDay: dayOfPeriod(moscowS),
      tauCS: -utcOffsetS(start),
      period,
      tauGpsS: 0,
      ln,
    });
  }
  const slot = scheduledSlot(tkS, number);
  const satellite = slot <= ALMANAC_SLOTS ? satelliteOf('R', slot) : undefined;
  const craft = satellite && spacecraft.get(satellite);
  const elements =
    craft && almanacElements(craft, fromMoscowS(moscowS - modulo(moscowS, DAY_S), leapSeconds));
  if (number % 2 === 1) return stringOf(almanacSecond, { ...(elements ?? NO_ORBIT), ln });
  if (!craft || !elements) return new Uint8Array(STRING_BYTES);
  return stringOf(almanacFirst, { ...elements, cn: craft.flagAt(start) !== 'almanac-cn' });
}

/** The FDMA message on L1. Its clock is that of L1, and Δτn is how much later L2 leaves (GLONASS ICD, 4.4). */
export const glonassModel: SystemModel<GlonassSet> = {
  bands: [
    { signal: SIGNALS.G1, code: '1C', weakerDb: 0, groupDelayS: () => 0 },
    { signal: SIGNALS.G2, code: '2C', weakerDb: 3, groupDelayS: ({ ephemeris }) => ephemeris.l2DelayS ?? 0 },
  ],
  flags: ['bn', 'ln', 'almanac-cn'],
  renewalS: DATA_SET_S,
  pageS: STRING_S,
  dataSetS: FRAME_S,
  almanacS: FRAMES * FRAME_S,
  renewedAt,
  dataSet,
  pagesEndingAt(time, onAir) {
    const start = later(time, -STRING_S);
    const moscowS = toMoscowS(start, onAir.fleet.leapSeconds);
    if (moscowS % STRING_S !== 0) return [];
    const intoFrameS = modulo(moscowS, FRAME_S);
    const number = intoFrameS / STRING_S + 1;
    const moment = { start, moscowS, number, tkS: modulo(moscowS, DAY_S) - intoFrameS };
    const bits = (number <= 4 ? immediateString : almanacString)(moment, onAir);
    header.write(bits, 0, { idle: false, number });
    const { satellite } = onAir.craft;
    return [{ kind: 'glonass-fdma', satellite, bits: addHamming(bits), channel: channelOf(satellite) }];
  },
};
