import type { ComparisonSettings } from '../analysis/orbits/compare-orbits.ts';
import { InputError } from '../gnss/input-error.ts';
import { HOUR_S } from '../gnss/time.ts';
import { durationS } from './numbers.ts';
import { oneOf, type Parser, refuse } from './values.ts';

const MOST_STEP_S = 6 * HOUR_S;

const step: Parser<number> = (value) => {
  const stepS = durationS(value, 1);
  return Number.isInteger(stepS) && stepS >= 1 && stepS <= MOST_STEP_S
    ? stepS
    : refuse(`must be a whole number from 1 to ${MOST_STEP_S}, in seconds, or a time such as "15 min"`);
};

/** As they were typed. */
export type OrbitFlags = Readonly<Partial<Record<'db' | 'step' | 'gps' | 'galileo', string>>>;

export function orbitSettings(flags: OrbitFlags): Omit<ComparisonSettings, 'antennas'> {
  function flag<Value>(name: keyof OrbitFlags, parse: Parser<Value>, usual: Value): Value {
    try {
      return parse(flags[name] ?? usual);
    } catch (error) {
      throw new InputError(`--${name} ${(error as Error).message}.`);
    }
  }
  return {
    stepS: flag('step', step, 900),
    messages: {
      G: `gps-${flag('gps', oneOf(['lnav', 'cnav']), 'lnav')}`,
      E: `galileo-${flag('galileo', oneOf(['inav', 'fnav']), 'inav')}`,
      R: 'glonass-fdma',
      C: 'beidou-d',
    },
  };
}
