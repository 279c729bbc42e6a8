import type { System } from '../gnss/satellite.ts';
import type { BeyondReach, Standard, StandardName } from './requirement.ts';
import { type ServiceName, servicesOfSystem } from './services.ts';

type Row = Omit<Standard, 'name' | 'service'>;

const standard = (name: StandardName, services: readonly ServiceName[], rows: readonly Row[]): Standard[] =>
  services.flatMap((service) => rows.map((row) => ({ name, service, ...row })));

const appended = (rows: readonly Row[]): Row[] => rows.map((row) => ({ ...row, isAppended: true }));

/** Thresholds that are part of a requirement (GPS 2020, table 3.4-1; Galileo, table 22). */
export const RELIABLE_RANGE_M = 30;
export const AVAILABLE_POSITION_M = { horizontal: 7.5, vertical: 15 } as const;

/** How many hours before an outage its first notice is due (GPS 2020, table 3.6-3; Galileo, table 30). */
export const NOTICE_LEAD_H: Partial<Record<System, Partial<Record<string, number>>>> = {
  G: { planned: 48 },
  E: { planned: 48, unplanned: -15 },
};

const NO_NOTICES = "It needs the operator's notices, given with --notices.";

const slots = (limit: number, clause: string): BeyondReach => ({
  ...{
    requirement: 'slotAvailability',
    title: 'Availability of an orbital slot',
    limit,
    unit: 'ratio',
    clause,
  },
  reason: NO_NOTICES,
});

const notices = (title: string, limit: number, clause: string): BeyondReach => ({
  ...{ requirement: 'noticeLeadTime', title, limit, unit: 'ratio', clause },
  reason: NO_NOTICES,
});

const GPS_1995: Row[] = [
  { clause: 'annex A, section 2.0', limits: { coverage: 0.969 } },
  { clause: 'annex A, section 3.0', limits: { availability: 0.8392, availability30Days: 0.9916 } },
  { clause: 'annex A, section 4.0', limits: { reliability365Days: 0.9979 } },
  {
    clause: 'annex A, section 5.0',
    limits: {
      horizontal95: 100,
      vertical95: 156,
      horizontal9999: 300,
      vertical9999: 500,
      repeatableHorizontal95: 141,
      repeatableVertical95: 221,
      timeTransfer95Ns: 340,
      rangeErrorMax: 150,
      rangeRateMax: 2,
      rangeAcceleration95: 0.008,
      rangeAccelerationMax: 0.019,
    },
  },
];

const GPS_2020_PDOP: Row = { clause: 'table 3.8-1', limits: { pdopAvailability: 0.88 } };

const GPS_2020_ACCURACY: Row = {
  clause: 'table 3.8-3',
  limits: { allInViewHorizontal95: 15, allInViewVertical95: 33, timeTransfer95Ns: 30 },
  isSignalInSpace: true,
};

/** Table 3.1-1 leaves the position and time of the newer signals to a later edition. */
const BORROWED = 'The standard sets this limit for L1 C/A alone, so here it is only a yardstick.';

const GPS_2020_SIGNAL: Row[] = appended([
  {
    clause: 'table 3.4-1',
    limits: { sisRangeError95: 7, sisRangeErrorOverAll95: 2 },
    // The ergodic period (section 3.4, note 2).
    failsOverDays: 30,
    isSignalInSpace: true,
  },
  { clause: 'table 3.4-1', limits: { sisRangeReliability: 0.9994 }, isSignalInSpace: true },
  {
    clause: 'table 3.4-2',
    limits: { sisRangeRate95: 0.006 },
    isSignalInSpace: true,
    beyondReach: [
      {
        requirement: 'sisRangeAcceleration95',
        title: 'Range acceleration error over 3 s, 95%',
        ...{ limit: 0.002, unit: 'm/s²', clause: 'table 3.4-3' },
        reason: 'sismon smooths acceleration over 15 s, which would hide errors that last 3 s.',
      },
      {
        requirement: 'sisIntegrity',
        title: 'Errors over 4.42 × IAURA without an alert, at most 1 in 100,000 hours',
        ...{ limit: null, unit: 'ratio', clause: 'table 3.5-1' },
        reason: 'So low a rate takes years of the whole constellation to show. Each fault seen is an event.',
      },
      notices('Planned outages announced 48 h ahead', 0.95, 'table 3.6-3'),
      slots(0.957, 'table 3.7-1'),
    ],
  },
]);

const GALILEO_MONTH = { days: 30, isSignalInSpace: true } as const;

const GALILEO: Row[] = appended([
  { ...GALILEO_MONTH, clause: 'table 9', limits: { sisRangeError95: 7 } },
  { ...GALILEO_MONTH, clause: 'table 10', limits: { sisRangeErrorRms95: 2 } },
  { clause: 'table 11', limits: { sisRangeErrorWorstPlace999: 20 }, isSignalInSpace: true },
  { ...GALILEO_MONTH, clause: 'table 12', limits: { sisRangeRate95: 0.005 } },
  { ...GALILEO_MONTH, clause: 'tables 13 and 15', limits: { timeTransfer95Ns: 30 } },
  { ...GALILEO_MONTH, clause: 'table 17', limits: { allInViewHorizontal95: 10, allInViewVertical95: 16 } },
  { days: 30, clause: 'table 20', limits: { pdopAvailability: 0.87 } },
  {
    ...GALILEO_MONTH,
    clause: 'table 22',
    limits: { positionAvailability: 0.87 },
    beyondReach: [
      slots(0.92, 'table 18'),
      {
        ...{ requirement: 'gpsTimeOffset95Ns', title: 'Offset to GPS time, 95%' },
        ...{ limit: 20, unit: 'ns', clause: 'table 24' },
        reason: "It needs a receiver whose delays are calibrated for each system's signals.",
      },
      notices('Notices 48 h ahead, or 15 h after an unplanned event', 1, 'table 30'),
    ],
  },
]);

export const SECOND_HAND = 'The limit is second-hand: it was not checked against the text of the standard.';

const BEIDOU: Row[] = appended([
  { days: 7, limits: { pdopAvailability: 0.88 }, remark: SECOND_HAND },
  { limits: { timeTransfer95Ns: 20 }, isSignalInSpace: true, remark: SECOND_HAND },
]);

const GOST: Row[] = [
  {
    clause: 'table 1',
    limits: { coverage: 0.98, availability60Days: 0.9964, reliability365Days: 0.9998 },
    remark: "The limit is for an average over the Earth, and this is one site's figure.",
  },
  {
    clause: 'table 1',
    // Table 1 prints 99%; the method and the annex have 99.99%.
    limits: {
      horizontal95: 28,
      vertical95: 60,
      horizontal9999: 140,
      vertical9999: 585,
      timeTransfer95Ns: 700,
    },
  },
];

export const PUBLISHED: readonly Standard[] = [
  ...standard('gps-sps-1995', ['gps-l1'], GPS_1995),
  ...standard('gps-sps-2020', ['gps-l1'], [GPS_2020_PDOP, GPS_2020_ACCURACY, ...GPS_2020_SIGNAL]),
  // Not every satellite sends these pairs, so the limit on PDOP is left to L1.
  ...standard('gps-sps-2020', ['gps-l1l2c', 'gps-l1l5'], [{ ...GPS_2020_ACCURACY, remark: BORROWED }]),
  ...standard('galileo-os-sdd-1.3', servicesOfSystem('E'), GALILEO).filter(
    // Table 11 leaves E5b out.
    ({ clause, service }) => clause !== 'table 11' || !service.endsWith('e5b'),
  ),
  ...standard('gost-r-52865', ['glonass-l1'], GOST),
  ...standard('bds-os-ps-3.0', servicesOfSystem('C'), BEIDOU),
];
