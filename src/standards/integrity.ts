import type { CnavEphemeris, Ephemeris } from '../gnss/orbits/ephemeris.ts';
import type { System } from '../gnss/satellite.ts';
import { type Code, SIGNALS, type Signal, type SignalName } from '../gnss/signal.ts';
import { URA_BOUNDS_M } from '../navigation/gps/health.ts';
import { correctionS, gamma, SERVICES, type Service } from './services.ts';

/** A larger range error is a major service failure (Annex A of the 1995 GPS SPS specification). */
export const MAJOR_FAILURE_M = 150;

/** GPS SPS Performance Standard 2020, table 3.5-1: the tolerance is this many times the URA index's bound. */
const GPS_TOLERANCE = 4.42;

/** 4.17 times the range accuracy that Galileo commits to for aviation: 6 m on two frequencies, 7.5 m on one. */
const GALILEO_M = { pair: 25, single: 31.3 } as const;

/** GLONASS and BeiDou publish none, so this is sismon's own figure. */
const OTHERS_M = 25;

/** A satellite that says it is healthy is at fault beyond this. */
export function faultLimitM(ephemeris: Ephemeris, isPair: boolean): number {
  if (ephemeris.message === 'gps-lnav') {
    const boundM = URA_BOUNDS_M[ephemeris.uraIndex ?? 0] ?? MAJOR_FAILURE_M;
    return Math.min(MAJOR_FAILURE_M, GPS_TOLERANCE * boundM);
  }
  if (ephemeris.satellite[0] === 'E') return isPair ? GALILEO_M.pair : GALILEO_M.single;
  return OTHERS_M;
}

/** A frequency beside a system's first. */
export interface Band {
  readonly name: SignalName;
  readonly signal: Signal;
  /** How much more the ionosphere delays it than the first. */
  readonly gamma: number;
  /** How much later than the first it leaves the satellite, as far as the data set says. */
  readonly lagS: (ephemeris: Ephemeris) => number;
  /** How much that lag differs from satellite to satellite beyond what the data set says. */
  readonly biasM: number;
  /** The lag by GPS's CNAV, or NaN, and the smaller bias that goes with it. */
  readonly byCnav?: { readonly lagS: (set: CnavEphemeris, code: Code) => number; readonly biasM: number };
  /** The service whose flags speak for it, where it has flags of its own. */
  readonly flaggedBy?: Service;
}

export interface Witnesses {
  /** The civil signal that every receiver has, with each message that can serve it, best first. */
  readonly services: readonly [Service, ...Service[]];
  readonly first: SignalName;
  /** The best partner for an ionosphere-free pair comes first. */
  readonly bands: readonly Band[];
}

const sent = (ephemeris: Ephemeris, name: SignalName): number =>
  'groupDelayS' in ephemeris ? (ephemeris.groupDelayS[name] ?? 0) : 0;

/** GPS and Galileo broadcast a delay that scales as the ionosphere does (IS-GPS-200, 20.3.3.3.3.2). */
function scaled(first: SignalName, name: SignalName, delay: SignalName, biasM: number): Band {
  const ratio = gamma(SIGNALS[first], SIGNALS[name]);
  return { name, signal: SIGNALS[name], gamma: ratio, lagS: (set) => (ratio - 1) * sent(set, delay), biasM };
}

/** BeiDou's delays are each against B3I (B1I ICD 3.0, 5.2.4.10). */
const beidou = (name: SignalName, delay: SignalName, biasM: number): Band => ({
  name,
  signal: SIGNALS[name],
  gamma: gamma(SIGNALS.B1I, SIGNALS[name]),
  lagS: (set) => sent(set, delay) - sent(set, 'B1I'),
  biasM,
});

/**
 * TGD says nothing of L5. Real lags run from -12 to 1 ns, and this is their middle. Against L1/L2 at three
 * stations, the pair is then off by up to 1.9 m RMS and 3.0 m at most; with CNAV, by up to 0.6 m RMS. Block IIF's
 * L5 clock also swings by some 0.2 m with the Sun. In the pair, these biases come to 2.0 m and 0.75 m.
 */
const L5: Band = {
  name: 'L5',
  signal: SIGNALS.L5,
  gamma: gamma(SIGNALS.L1, SIGNALS.L5),
  lagS: () => -4e-9,
  biasM: 1.6,
  byCnav: { lagS: (set, code) => (set.iscS.l1ca ?? Number.NaN) - correctionS(set, code), biasM: 0.6 },
  flaggedBy: SERVICES['gps-l1l5'],
};

/** E1 with F/NAV's clock, for an input that has no I/NAV. */
const E1_BY_FNAV: Service = {
  ...SERVICES['galileo-e5a'],
  signals: [SIGNALS.E1],
  groupDelayS: (set) => sent(set, 'E5a'),
};

/** What the integrity test listens to. The delays of E6 and BeiDou's new signals are in messages that it lacks. */
export const WITNESSES: Record<System, Witnesses> = {
  G: {
    services: [SERVICES['gps-l1']],
    first: 'L1',
    bands: [scaled('L1', 'L2', 'L1', 0), L5],
  },
  E: {
    services: [SERVICES['galileo-e1'], E1_BY_FNAV],
    first: 'E1',
    bands: [
      { ...scaled('E1', 'E5a', 'E5a', 0), flaggedBy: SERVICES['galileo-e5a'] },
      { ...scaled('E1', 'E5b', 'E5b', 0), flaggedBy: SERVICES['galileo-e5b'] },
      scaled('E1', 'E6', 'E5a', 2),
    ],
  },
  R: {
    services: [SERVICES['glonass-l1']],
    first: 'G1',
    bands: [
      {
        name: 'G2',
        signal: SIGNALS.G2,
        gamma: gamma(SIGNALS.G1, SIGNALS.G2),
        lagS: (set) => ('l2DelayS' in set ? (set.l2DelayS ?? 0) : 0),
        // Each channel has a delay of its own in the receiver.
        biasM: 1.5,
      },
    ],
  },
  C: {
    services: [SERVICES['beidou-b1i']],
    first: 'B1I',
    bands: [
      beidou('B3I', 'B3I', 0),
      beidou('B2I', 'B2I', 0),
      beidou('B2a', 'B3I', 4),
      beidou('B2b', 'B3I', 4),
      beidou('B1C', 'B1I', 1),
    ],
  },
};

/** A position that is this far off has moved. The ionosphere moves it up or down, but hardly sideways. */
export const MOVE_M = { horizontal: 20, whole: 60 } as const;

/** Reflections and storms move a position too, but leave its ranges in more disagreement than this allows. */
export const MOVE_OVER_SCATTER = 5;
