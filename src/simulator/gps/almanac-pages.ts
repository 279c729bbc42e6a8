import { utcOffsetS } from '../../gnss/leap-seconds.ts';
import { SATELLITES, satelliteOf } from '../../gnss/satellite.ts';
import {
  DAY_S,
  GPS_EPOCH_POSIX_S,
  type GpsTime,
  gpsTime,
  later,
  secondOfWeek,
  weekOf,
} from '../../gnss/time.ts';
import {
  ALMANAC_INCLINATION_RAD,
  almanacPage,
  header,
  highHealthPage,
  ionosphereUtcPage,
  lowHealthPage,
  NOT_AVAILABLE,
  PAGE_BODY_AT,
  PAGE_IDS,
  pageHeader,
  SUBFRAME_DATA_BYTES,
  subframeData,
  TOA_STEP_S,
} from '../../navigation/gps/subframes.ts';
import type { Fleet, Spacecraft } from '../constellation.ts';
import { BROADCAST_IONOSPHERE } from '../ionosphere.ts';

/** Dummy and reserved pages hold alternating ones and zeros (IS-GPS-200, 20.3.3.5.1.2). */
const filler = (): Uint8Array => new Uint8Array(SUBFRAME_DATA_BYTES).fill(0xaa, PAGE_BODY_AT / 8);

/** The almanac is renewed daily, with a toa some days ahead, as the control segment does it. */
function toaAt(time: GpsTime): GpsTime {
  const ahead = later(time, 3 * DAY_S - (time % DAY_S));
  return gpsTime(weekOf(ahead), Math.floor(secondOfWeek(ahead) / TOA_STEP_S) * TOA_STEP_S);
}

function entryPage(craft: Spacecraft, toa: GpsTime): Uint8Array {
  const orbit = craft.orbitAt(toa);
  return subframeData(almanacPage, PAGE_BODY_AT, {
    ...orbit,
    toaS: secondOfWeek(toa),
    deltaInclinationRad: orbit.inclinationRad - ALMANAC_INCLINATION_RAD,
    dataHealth: 0,
    signalHealth: 0,
    af0S: craft.clockS.at(toa),
    af1SPerS: craft.clockS.ratePerS(toa),
  });
}

function ionosphereUtc(fleet: Fleet, time: GpsTime, toa: GpsTime): Uint8Array {
  const [alpha0, alpha1, alpha2, alpha3] = BROADCAST_IONOSPHERE.alpha;
  const [beta0, beta1, beta2, beta3] = BROADCAST_IONOSPHERE.beta;
  // The latest leap second, or one that is due within half a year.
  const horizon = GPS_EPOCH_POSIX_S + time + 180 * DAY_S;
  const leap = fleet.leapSeconds.findLast(({ from }) => from < horizon);
  const lastDay = (leap ? leap.from - GPS_EPOCH_POSIX_S - DAY_S : 0) as GpsTime;
  return subframeData(ionosphereUtcPage, PAGE_BODY_AT, {
    ...{ alpha0, alpha1, alpha2, alpha3, beta0, beta1, beta2, beta3 },
    a1SPerS: 0,
    a0S: fleet.utcOffsetS(time),
    referenceS: secondOfWeek(toa),
    referenceWeek: weekOf(toa) % 256,
    offsetS: utcOffsetS(time, fleet.leapSeconds),
    leapWeek: weekOf(lastDay) % 256,
    leapDay: secondOfWeek(lastDay) / DAY_S + 1,
    offsetAfterLeapS: leap?.offsetS ?? 0,
  });
}

/** The page that every satellite sends when `scheduledId` is due. */
export function almanacSubframe(scheduledId: number, fleet: Fleet, time: GpsTime): Uint8Array {
  const toa = toaAt(time);
  const slot = satelliteOf('G', scheduledId);
  const entry = slot && fleet.spacecraft.get(slot);
  const health = SATELLITES.G.map((satellite) => (fleet.spacecraft.has(satellite) ? 0 : NOT_AVAILABLE));
  const named = (id: number, data: Uint8Array): Uint8Array => {
    pageHeader.write(data, header.bits, { dataId: 1, id });
    return data;
  };
  switch (scheduledId) {
    case PAGE_IDS.ionosphereUtc:
      return named(scheduledId, ionosphereUtc(fleet, time, toa));
    case PAGE_IDS.lowHealth: {
      const page = { toaS: secondOfWeek(toa), week: weekOf(toa) % 256, health: health.slice(0, 24) };
      return named(scheduledId, subframeData(lowHealthPage, PAGE_BODY_AT, page));
    }
    case PAGE_IDS.highHealth:
      return named(scheduledId, subframeData(highHealthPage, PAGE_BODY_AT, { health: health.slice(24) }));
    default:
      if (entry) return named(scheduledId, entryPage(entry, toa));
      return named(scheduledId <= health.length ? PAGE_IDS.dummy : scheduledId, filler());
  }
}
