import type { Satellite } from '../satellite.ts';
import type { SignalName } from '../signal.ts';
import type { GpsTime } from '../time.ts';
import type { Vector } from '../vector.ts';

/** The broadcast orbit of GPS, Galileo and BeiDou (IS-GPS-200, table 20-III). */
export interface KeplerOrbit {
  readonly satellite: Satellite;
  readonly toe: GpsTime;
  readonly sqrtA: number;
  readonly eccentricity: number;
  readonly inclinationRad: number;
  /** Ω₀: the longitude of the node at the start of the system's own week. */
  readonly nodeRad: number;
  readonly perigeeRad: number;
  readonly meanAnomalyRad: number;
  readonly deltaNRadPerS: number;
  readonly nodeRateRadPerS: number;
  readonly inclinationRateRadPerS: number;
  readonly cucRad: number;
  readonly cusRad: number;
  readonly crcM: number;
  readonly crsM: number;
  readonly cicRad: number;
  readonly cisRad: number;
}

export interface KeplerEphemeris extends KeplerOrbit {
  /** BeiDou's D1 and D2 carry the same data set, so both are `beidou-d`. */
  readonly message: 'gps-lnav' | 'galileo-inav' | 'galileo-fnav' | 'beidou-d';
  /** IODE, IODnav or AODE. */
  readonly issue: number;
  readonly toc: GpsTime;
  readonly af0S: number;
  readonly af1SPerS: number;
  readonly af2SPerS2: number;
  /** As broadcast: TGD under `L1`; BGD(E1,E5a) and BGD(E1,E5b) under `E5a` and `E5b`; TGD1 and TGD2 under `B1I` and `B2I`. */
  readonly groupDelayS: Partial<Record<SignalName, number>>;
  /** The accuracy that a GPS satellite promises for this set. */
  readonly uraIndex?: number;
}

/** GPS CNAV: the terms of LNAV and two rates more (IS-GPS-200, table 30-II). Its `issue` is top in units of 300 s. */
export interface CnavEphemeris extends Omit<KeplerEphemeris, 'message' | 'uraIndex'> {
  readonly message: 'gps-cnav';
  readonly axisRateMPerS: number;
  readonly deltaNRateRadPerS2: number;
  /** How much earlier than L1 P(Y) each code leaves the satellite. Null where that is not available. */
  readonly iscS: Readonly<Record<'l1ca' | 'l2c' | 'l5i5' | 'l5q5', number | null>>;
  readonly uraEdIndex: number;
  readonly uraNed0Index: number;
  readonly uraNed1Index: number;
  readonly uraNed2Index: number;
}

/** A state vector in PZ-90 (GLONASS ICD 5.1, table 4.5). */
export interface GlonassEphemeris {
  readonly message: 'glonass-fdma';
  readonly satellite: Satellite;
  /** tb, converted to GPS time. */
  readonly toe: GpsTime;
  /** −7 to 6. */
  readonly channel: number;
  readonly positionM: Vector;
  readonly velocityMPerS: Vector;
  /** The pull of the Sun and Moon. */
  readonly accelerationMPerS2: Vector;
  /** τn, which is system time less the satellite's: the opposite sign to af0. */
  readonly tauS: number;
  readonly gamma: number;
  /** Δτn, the delay of L2 after L1; null where the source leaves it out. */
  readonly l2DelayS: number | null;
}

/** One data set: what a satellite says about its own orbit and clock. */
export type Ephemeris = KeplerEphemeris | CnavEphemeris | GlonassEphemeris;

export type NavigationMessage = Ephemeris['message'];

/** A coarse orbit, good for geometry over days. The terms that an almanac lacks are zero. */
export interface Almanac extends KeplerOrbit {
  readonly message: 'almanac';
}

export type Orbit = Ephemeris | Almanac;

/** What turns the six elements and the node's rate into a whole `KeplerOrbit`. */
export const NO_PERTURBATIONS = {
  deltaNRadPerS: 0,
  inclinationRateRadPerS: 0,
  cucRad: 0,
  cusRad: 0,
  crcM: 0,
  crsM: 0,
  cicRad: 0,
  cisRad: 0,
} as const;

type Particular = 'message' | 'satellite' | 'toe' | 'toc' | 'groupDelayS';

/** Takes just the elements from a message's fields. Sets built alike are several times quicker to compute with. */
export const keplerEphemeris = (
  { message, satellite, toe, toc, groupDelayS }: Pick<KeplerEphemeris, Particular>,
  fields: Omit<KeplerEphemeris, Particular>,
): KeplerEphemeris => ({
  message,
  satellite,
  toe,
  toc,
  groupDelayS,
  uraIndex: message === 'gps-lnav' ? fields.uraIndex : undefined,
  issue: fields.issue,
  af0S: fields.af0S,
  af1SPerS: fields.af1SPerS,
  af2SPerS2: fields.af2SPerS2,
  sqrtA: fields.sqrtA,
  eccentricity: fields.eccentricity,
  inclinationRad: fields.inclinationRad,
  nodeRad: fields.nodeRad,
  perigeeRad: fields.perigeeRad,
  meanAnomalyRad: fields.meanAnomalyRad,
  deltaNRadPerS: fields.deltaNRadPerS,
  nodeRateRadPerS: fields.nodeRateRadPerS,
  inclinationRateRadPerS: fields.inclinationRateRadPerS,
  cucRad: fields.cucRad,
  cusRad: fields.cusRad,
  crcM: fields.crcM,
  crsM: fields.crsM,
  cicRad: fields.cicRad,
  cisRad: fields.cisRad,
});

export const inOneShape = (set: Ephemeris): Ephemeris =>
  set.message === 'glonass-fdma' || set.message === 'gps-cnav' ? set : keplerEphemeris(set, set);
