import type { KeplerEphemeris } from '../../gnss/orbits/ephemeris.ts';
import { type System, satelliteOf } from '../../gnss/satellite.ts';
import {
  BEIDOU_FIRST_WEEK,
  BEIDOU_LAG_S,
  GALILEO_FIRST_WEEK,
  type GpsTime,
  gpsTime,
  HOUR_S,
  nearestTime,
  unwrap,
  WEEK_S,
} from '../../gnss/time.ts';
import { beidouHealth } from '../../navigation/beidou/health.ts';
import { type Health, type HealthFlags, healthReport } from '../../navigation/data.ts';
import { galileoSignalHealth, galileoSisaHealth } from '../../navigation/galileo/health.ts';
import { gpsHealth } from '../../navigation/gps/health.ts';
import type { MessageOf } from '../../navigation/layout.ts';
import type { DataSet } from './data-set.ts';
import { beidou1042, fnav1045, gps1019, inav1046 } from './ephemeris-layouts.ts';

type KeplerSystem = Exclude<System, 'R'>;

export const CALENDARS: Record<KeplerSystem, { firstWeek: number; weeks: number; lagS: number }> = {
  G: { firstWeek: 0, weeks: 2 ** 10, lagS: 0 },
  E: { firstWeek: GALILEO_FIRST_WEEK, weeks: 2 ** 12, lagS: 0 },
  C: { firstWeek: BEIDOU_FIRST_WEEK, weeks: 2 ** 13, lagS: BEIDOU_LAG_S },
};

/** This near the turn of the week, some receivers give the week of toe and others that of reception. */
const TURN_OF_WEEK_S = 4 * HOUR_S;

type Shared = Omit<MessageOf<typeof beidou1042>, 'uraIndex' | 'tgd1S' | 'tgd2S' | 'satH1'>;

function dataSet(
  system: KeplerSystem,
  {
    number,
    prn,
    week,
    tocS,
    orbit: { toeS, ...orbit },
    issue,
    af0S,
    af1SPerS,
    af2SPerS2,
    inclinationRateRadPerS,
  }: Shared,
  own: Pick<KeplerEphemeris, 'message' | 'groupDelayS' | 'uraIndex'>,
  health: Partial<Record<HealthFlags, Health>>,
  isWhole = true,
): DataSet | 'corrupt' | 'unsupported' {
  const satellite = satelliteOf(system, prn);
  if (!satellite) return 'unsupported';
  if (toeS >= WEEK_S || tocS >= WEEK_S) return 'corrupt';
  const { firstWeek, weeks, lagS } = CALENDARS[system];
  const counted = gpsTime(firstWeek + week, toeS + lagS);
  const inEra = (era: GpsTime): GpsTime => unwrap(counted, weeks * WEEK_S, era) as GpsTime;
  return {
    kind: 'data-set',
    number,
    satellite,
    health: Object.entries(health).map(([flags, one]) => healthReport(satellite, flags as HealthFlags, one)),
    statedToe(era) {
      // A set for the first hour of a week may have been received in the week before.
      if (toeS < HOUR_S) return undefined;
      if (system !== 'G') return counted;
      return era === undefined ? undefined : inEra(era);
    },
    ephemeris(now) {
      const [stated, nearest] = [inEra(now), nearestTime(toeS + lagS, now)];
      const isAtTurn =
        Math.min(toeS, WEEK_S - toeS) <= TURN_OF_WEEK_S && Math.abs(stated - nearest) <= WEEK_S;
      const toe = isAtTurn ? nearest : stated;
      const clock = { toc: nearestTime(tocS + lagS, toe), af0S, af1SPerS, af2SPerS2 };
      const ephemeris = { ...own, satellite, issue, toe, ...clock, ...orbit, inclinationRateRadPerS };
      return isWhole ? ephemeris : 'mixed';
    },
  };
}

type Reading = ReturnType<typeof dataSet>;

export function read1019(payload: Uint8Array): Reading {
  const read = gps1019.read(payload);
  const own = { message: 'gps-lnav', groupDelayS: { L1: read.tgdS }, uraIndex: read.uraIndex } as const;
  return dataSet(
    'G',
    read,
    own,
    { gps: gpsHealth({ ...read, alert: false }) },
    read.issue === (read.iodc & 0xff),
  );
}

export function read1042(payload: Uint8Array): Reading {
  const read = beidou1042.read(payload);
  const own = { message: 'beidou-d', groupDelayS: { B1I: read.tgd1S, B2I: read.tgd2S } } as const;
  return dataSet('C', read, own, { beidou: beidouHealth(read) });
}

export function read1045(payload: Uint8Array): Reading {
  const read = fnav1045.read(payload);
  const own = { message: 'galileo-fnav', groupDelayS: { E5a: read.e5aDelayS } } as const;
  return dataSet('E', read, own, {
    'galileo-e5a': galileoSignalHealth(read.e5a),
    'galileo-sisa-e5a': galileoSisaHealth(read.sisaIndex),
  });
}

export function read1046(payload: Uint8Array): Reading {
  const read = inav1046.read(payload);
  const own = { message: 'galileo-inav', groupDelayS: { E5a: read.e5aDelayS, E5b: read.e5bDelayS } } as const;
  return dataSet('E', read, own, {
    'galileo-e1b': galileoSignalHealth(read.e1b),
    'galileo-e5b': galileoSignalHealth(read.e5b),
    'galileo-sisa-e5b': galileoSisaHealth(read.sisaIndex),
  });
}
