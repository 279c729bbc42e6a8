import { RESTART_KINDS } from '../../protocols/ubx/config/reset.ts';
import { durationS } from '../numbers.ts';
import { quantity, ratio } from '../quantities.ts';
import { oneOf, type Parser, refuse, wholeNumber, yesOrNo } from '../values.ts';
import { type Complaint, type Entry, entries, MOST_ENTRIES } from './entries.ts';
import { satelliteOrHighest as satellite, seconds } from './values.ts';

const limit: Parser<number> = (value) => {
  const limitS = durationS(value, 1);
  return limitS >= 0 && Number.isFinite(limitS) ? limitS : refuse('must be seconds, such as 2.5 or "1 min"');
};

const LIMITS = { median: limit, p95: limit, max: limit };

const needsLimit = ({ median, p95, max }: Entry): Complaint =>
  (median ?? p95 ?? max) === undefined ? ['max', 'or median or p95 is needed'] : undefined;

const risingTimes: Parser<number[]> = (value) => {
  const times = [value].flat().map((one) => seconds(1)(one));
  if (times.length === 0 || times.length > MOST_ENTRIES) refuse(`must hold 1 to ${MOST_ENTRIES} times`);
  return times.every((time, index) => time > (times[index - 1] ?? 0))
    ? times
    : refuse('must be in rising order');
};

const bound = quantity('m', 0, 1e6);

/** GPS repeats its ephemeris every 30 s: so long a hold renews it, and so wide a spread tries every phase of it. */
const FRAME_S = 30;

export const RECEIVER_EXPECT = {
  restart: entries(
    {
      kind: oneOf(RESTART_KINDS),
      times: wholeNumber(1, MOST_ENTRIES),
      hold: seconds(1),
      spread: seconds(0),
      timeout: seconds(1),
      ...LIMITS,
    },
    ['kind'],
    { times: 1, hold: FRAME_S, spread: FRAME_S, timeout: 300 },
    needsLimit,
  ),
  reacquisition: entries({ at: risingTimes, ...LIMITS }, ['at'], {}, needsLimit),
  drop: entries(
    { satellite, at: seconds(1), within: seconds(0), until: seconds(1) },
    ['satellite', 'at', 'within'],
    {},
    ({ at, within, until }) =>
      Number(until) <= Number(at) + Number(within) ? ['until', 'must be later than at + within'] : undefined,
  ),
  bounds: entries(
    { from: seconds(0), to: seconds(1), horizontal: bound, vertical: bound, share: ratio },
    ['to'],
    { from: 0, share: 1 },
    ({ from, to, horizontal, vertical }) => {
      if (Number(to) <= Number(from)) return ['to', 'must be later than from'];
      return (horizontal ?? vertical) === undefined ? ['horizontal', 'or vertical is needed'] : undefined;
    },
  ),
};

/** Nothing is split, trimmed or expanded. */
const command: Parser<string[]> = (value) => {
  if (!Array.isArray(value) || !value[0])
    refuse('must be a list of the program and its arguments, such as ["./generator", "start"]');
  if (value.some((word) => typeof word !== 'string')) refuse('must have each argument in quotes');
  return value.some((word) => word.includes('\0')) ? refuse('holds a NUL character') : value;
};

/** A timer can wait 24 days, and no generator needs more than this to start. */
const LONGEST_PROGRAM_S = 3_600;

const programTimeout: Parser<number> = (value) =>
  seconds(1)(value) <= LONGEST_PROGRAM_S ? seconds(1)(value) : refuse('must be an hour at most');

export const RECEIVER_TABLES = {
  programs: { before: command, after: command, timeout: programTimeout },
  virtualReceiver: {
    // With less, no epoch would lack a fix.
    hotStart: seconds(2),
    warmStart: seconds(2),
    coldStart: seconds(2),
    reacquisition: seconds(0),
    healthDelay: seconds(0),
    ignoresRestarts: yesOrNo,
    listsSatellites: yesOrNo,
  },
};
