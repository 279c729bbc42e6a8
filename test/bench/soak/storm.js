// What goes wrong, and when. Times are seconds after the start.
import { toGps } from '../../../src/gnss/leap-seconds.ts';
import { DAY_S, HOUR_S, MINUTE_S, utcFromCalendar, WEEK_S } from '../../../src/gnss/time.ts';
import { Random } from '../../../src/simulator/random.ts';
import { VirtualReceiver } from '../../../src/simulator/receiver.ts';

export const STEP_S = 30;
export const SERVICES = ['gps-l1', 'galileo-e1'];
export const SKY = {
  siteM: [3_582_105, 532_590, 5_232_755],
  start: toGps(utcFromCalendar(2025, 3, 1)),
  systems: ['G', 'E'],
};

/** The longest that an event lingers, or a station stays in doubt, is ten minutes; data sets may take as long. */
export const RECOVERY_S = 20 * MINUTE_S;

/** After this day one station runs on in one process, so that a leak can show. */
const LAST_DAY_OF_RESTARTS = 6;

const FALSE_DATES_S = [3_652 * DAY_S, -1_024 * WEEK_S, 6 * HOUR_S];

const onSatellite = (told, minutes, faultsOf) => (at, dice) => {
  const satellite = dice.highSatellite(at);
  const faults = faultsOf(at, 60 * minutes, satellite).map((fault) => ({ satellite, ...fault }));
  return { for: 60 * minutes, satellite, told, faults };
};

const flagged = (at, length, satellite) => ({
  kind: 'health',
  at,
  for: length,
  flag: satellite[0] === 'G' ? 'bad-data' : 'out-of-service',
});

/** Troubles of the sky and the receiver. `told` is the event that each must raise, and `may` any others. */
const INPUT_TROUBLES = {
  'range step': onSatellite('range-error', 15, (at, length) => [
    { kind: 'range-step', at, for: length, metres: 300 },
  ]),
  'health flag': onSatellite('status-change', 15, (...when) => [flagged(...when)]),
  'flapping flag': onSatellite('status-change', 18, (at, _, satellite) =>
    [0, 1, 2, 3, 4].map((turn) => flagged(at + 240 * turn, 120, satellite)),
  ),
  'wrong date': (_, dice) => ({ for: STEP_S, told: 'time-jump', shiftS: dice.pick(FALSE_DATES_S) }),
  'flapping time': (_, dice) => ({
    for: 10 * MINUTE_S,
    told: 'time-jump',
    shiftS: dice.pick(FALSE_DATES_S),
    everyS: 4 * STEP_S,
  }),
  'believed date': (_, dice) => ({
    for: 4 * STEP_S,
    told: 'time-jump',
    shiftS: dice.pick(FALSE_DATES_S.slice(0, 2)),
  }),
  unplug: (_, dice) => ({ for: dice.minutes(10, 40), told: 'link-down', isUnplugged: true }),
  'no measurements': (_, dice) => ({
    for: 20 * MINUTE_S,
    told: 'measurements-stopped',
    unmeasured: dice.pick(['GE', 'E']),
  }),
  // Galileo's data sets serve for four hours.
  'no navigation': (_, dice) => ({
    for: 5 * HOUR_S,
    told: 'data-sets-stopped',
    unheard: dice.pick(['GE', 'E']),
  }),
};

const spoofing = (at) => ({
  for: 2 * MINUTE_S,
  may: ['interference', 'site-mismatch'],
  faults: [{ kind: 'spoofing', at, for: 2 * MINUTE_S, offset: [1_000, 0, 0] }],
});

const RESTARTS = ['restart', 'kill', 'zeroed page', 'start on a full disk'];

function diceOf(seed) {
  const random = new Random(seed, 'storm');
  const below = (count) => Math.floor(random.between(0, count));
  return {
    below,
    pick: (choices) => choices[below(choices.length)],
    minutes: (least, most) => MINUTE_S * (least + below(most - least + 1)),
    /** Deals each choice once before any comes again. */
    deck(choices) {
      const left = [];
      return () => {
        if (left.length === 0) left.push(...choices);
        return left.splice(below(left.length), 1)[0];
      };
    },
    highSatellite(at) {
      const { tracked } = new VirtualReceiver({ ...SKY, seed, start: SKY.start + at }).step();
      return tracked.toSorted((a, b) => b.direction.elevationRad - a.direction.elevationRad)[below(4)]
        .satellite;
    },
  };
}

/** One bout after another: a trouble of the input, and often one of the host in the middle of it. */
export function stormOf(days, seed) {
  const dice = diceOf(seed);
  const nextInput = dice.deck([...Object.keys(INPUT_TROUBLES), 'spoofed start']);
  const nextHost = dice.deck([...RESTARTS, 'full disk', null]);
  const bouts = [];
  for (let at = HOUR_S; ; ) {
    const mayRestart = at < LAST_DAY_OF_RESTARTS * DAY_S;
    const name = nextInput();
    const input = { name, at, ...(INPUT_TROUBLES[name] ?? spoofing)(at, dice) };
    const isSpoofed = name === 'spoofed start';
    const dealt = isSpoofed ? 'restart' : nextHost();
    const middle = at + (isSpoofed ? -MINUTE_S : STEP_S * Math.floor(input.for / 2 / STEP_S));
    const length = dealt?.endsWith('full disk') ? dice.minutes(30, 180) : MINUTE_S;
    const host =
      dealt && (mayRestart || !RESTARTS.includes(dealt)) ? { name: dealt, at: middle, for: length } : null;
    const end = Math.max(at + input.for, host ? middle + length : 0);
    if (end + 2 * RECOVERY_S > days * DAY_S) return bouts;
    bouts.push({ input, host, start: Math.min(at, middle), end });
    at = end + RECOVERY_S + dice.minutes(10, 60);
  }
}

export const isOn = (trouble, time) => !!trouble && time >= trouble.at && time < trouble.at + trouble.for;
