import { DEGREE } from '../gnss/constants.ts';
import type { CnavEphemeris, Ephemeris, NavigationMessage } from '../gnss/orbits/ephemeris.ts';
import type { System } from '../gnss/satellite.ts';
import { type Code, SIGNALS, type Signal, type SignalName } from '../gnss/signal.ts';
import type { HealthFlags } from '../navigation/data.ts';
import type { CnavSignal } from '../navigation/gps/cnav/messages.ts';

/** The conditions of every figure (Annex C 4.1). */
export const MASK_RAD = 5 * DEGREE;
export const PDOP_LIMIT = 6;

/** That of GPS (Annex C 4.3), for every system whose standard has none. */
export const DEFAULT_THRESHOLD_M = 500;

/** One constellation with one signal, or with the ionosphere-free combination of two. */
export interface Service {
  readonly name: SignalService;
  readonly system: System;
  readonly signals: readonly [Signal] | readonly [Signal, Signal];
  /** Whose data sets it ranges with. */
  readonly message: NavigationMessage;
  readonly flags: readonly HealthFlags[];
  /** Flags of another message, which count once they are raised, and need not be heard. */
  readonly warnedBy?: HealthFlags;
  /** What to take off the broadcast clock, given the code of a pair's second signal. NaN if the set does not say. */
  readonly groupDelayS: (ephemeris: Ephemeris, code?: Code) => number;
  /** A second with a larger horizontal error is unreliable. */
  readonly thresholdM: number;
}

type Row = Omit<Service, 'name' | 'system'>;

const { L1, L2, L2C, L5, E1, E5a, E5b, G1, G2, B1I, B3I } = SIGNALS;

/** How much more the ionosphere delays `b` than `a`. */
export const gamma = (a: Signal, b: Signal): number => (a.frequencyHz / b.frequencyHz) ** 2;

const broadcast =
  (name: SignalName, factor = 1) =>
  (ephemeris: Ephemeris): number =>
    'groupDelayS' in ephemeris ? factor * (ephemeris.groupDelayS[name] ?? 0) : 0;

/** The broadcast clock refers to this very signal or pair. */
const none = (): number => 0;

/** The clock refers to L1, and the pair holds Δτn with the weight of L2. */
const glonassPair = (ephemeris: Ephemeris): number =>
  'l2DelayS' in ephemeris ? -(ephemeris.l2DelayS ?? 0) / (gamma(G1, G2) - 1) : 0;

/** CNAV's inter-signal correction for a code of L2C or L5, or NaN. Code 5X tracks both components. */
export function correctionS({ iscS: { l2c, l5i5, l5q5 } }: CnavEphemeris, code: Code): number {
  if (code[0] === '2') return l2c ?? Number.NaN;
  const [inPhase, quadrature] = [l5i5 ?? Number.NaN, l5q5 ?? Number.NaN];
  return code === '5I' ? inPhase : code === '5Q' ? quadrature : (inPhase + quadrature) / 2;
}

/** IS-GPS-200, 30.3.3.3.1.1.2, and IS-GPS-705, 20.3.3.3.1.2.2. */
const cnavPair =
  (second: Signal) =>
  (set: Ephemeris, code = second.codes[0] as Code): number => {
    if (set.message !== 'gps-cnav') return Number.NaN;
    const ratio = gamma(L1, second);
    const pairS = (correctionS(set, code) - ratio * (set.iscS.l1ca ?? Number.NaN)) / (1 - ratio);
    return (set.groupDelayS.L1 ?? Number.NaN) - pairS;
  };

const GPS = { message: 'gps-lnav', flags: ['gps'], thresholdM: DEFAULT_THRESHOLD_M } as const;
const CNAV = { message: 'gps-cnav', warnedBy: 'gps', thresholdM: DEFAULT_THRESHOLD_M } as const;
const INAV = { message: 'galileo-inav', thresholdM: DEFAULT_THRESHOLD_M } as const;
const FNAV = { message: 'galileo-fnav', thresholdM: DEFAULT_THRESHOLD_M } as const;
const GLONASS = { message: 'glonass-fdma', flags: ['glonass'], thresholdM: 140 } as const;
const BEIDOU = { message: 'beidou-d', flags: ['beidou'], thresholdM: DEFAULT_THRESHOLD_M } as const;

/** Galileo's flags are those of table 5 of its SIS status definition; its delays, OS SIS ICD 5.1.5. */
const ROWS = {
  'gps-l1': { ...GPS, signals: [L1], groupDelayS: broadcast('L1') },
  'gps-l1l2': { ...GPS, signals: [L1, L2], groupDelayS: none },
  'gps-l1l2c': { ...CNAV, signals: [L1, L2C], flags: ['gps-l2c'], groupDelayS: cnavPair(L2C) },
  'gps-l1l5': { ...CNAV, signals: [L1, L5], flags: ['gps-l5'], groupDelayS: cnavPair(L5) },
  'galileo-e1': {
    ...INAV,
    signals: [E1],
    flags: ['galileo-e1b', 'galileo-sisa-e5b'],
    groupDelayS: broadcast('E5b'),
  },
  'galileo-e5a': {
    ...FNAV,
    signals: [E5a],
    flags: ['galileo-e5a', 'galileo-sisa-e5a'],
    groupDelayS: broadcast('E5a', gamma(E1, E5a)),
  },
  'galileo-e5b': {
    ...INAV,
    signals: [E5b],
    flags: ['galileo-e5b', 'galileo-sisa-e5b'],
    groupDelayS: broadcast('E5b', gamma(E1, E5b)),
  },
  'galileo-e1e5a': {
    ...FNAV,
    signals: [E1, E5a],
    flags: ['galileo-e1b', 'galileo-e5a', 'galileo-sisa-e5a'],
    groupDelayS: none,
  },
  'galileo-e1e5b': {
    ...INAV,
    signals: [E1, E5b],
    flags: ['galileo-e1b', 'galileo-e5b', 'galileo-sisa-e5b'],
    groupDelayS: none,
  },
  'glonass-l1': { ...GLONASS, signals: [G1], groupDelayS: none },
  'glonass-l1l2': { ...GLONASS, signals: [G1, G2], groupDelayS: glonassPair },
  'beidou-b1i': { ...BEIDOU, signals: [B1I], groupDelayS: broadcast('B1I') },
  'beidou-b1ib3i': {
    ...BEIDOU,
    signals: [B1I, B3I],
    groupDelayS: broadcast('B1I', gamma(B1I, B3I) / (gamma(B1I, B3I) - 1)),
  },
} satisfies Record<string, Row>;

type SignalService =
  | `gps-${'l1' | 'l1l2' | 'l1l2c' | 'l1l5'}`
  | `galileo-${'e1' | 'e5a' | 'e5b' | 'e1e5a' | 'e1e5b'}`
  | `glonass-${'l1' | 'l1l2'}`
  | `beidou-${'b1i' | 'b1ib3i'}`;

/** `receiver` is the receiver's own fix, which is assessed whenever there is one. */
export type ServiceName = SignalService | 'receiver';

const SIGNAL_SERVICES = Object.keys(ROWS) as SignalService[];

export const SERVICE_NAMES: readonly ServiceName[] = [...SIGNAL_SERVICES, 'receiver'];

export const SERVICES = Object.fromEntries(
  SIGNAL_SERVICES.map((name): [SignalService, Service] => [
    name,
    { name, system: ROWS[name].signals[0].system, ...ROWS[name] },
  ]),
) as Record<SignalService, Service>;

export const servicesOfSystem = (system: System): ServiceName[] =>
  SIGNAL_SERVICES.filter((name) => SERVICES[name].system === system);

/** The signals whose CNAV these services need. */
export const cnavSignalsOf = (services: readonly ServiceName[] = []): CnavSignal[] => [
  ...(services.includes('gps-l1l2c') ? (['L2C'] as const) : []),
  ...(services.includes('gps-l1l5') ? (['L5'] as const) : []),
];

export const DEFAULT_SERVICES: readonly ServiceName[] = ['gps-l1', 'galileo-e1', 'glonass-l1', 'beidou-b1i'];
