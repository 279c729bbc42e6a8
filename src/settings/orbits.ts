import type { ComparisonSettings } from '../analysis/orbits/compare-orbits.ts';
import { InputError } from '../gnss/input-error.ts';
import { HOUR_S } from '../gnss/time.ts';
import { oneOf, type Parser, wholeNumber } from './values.ts';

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
    stepS: flag('step', wholeNumber(1, 6 * HOUR_S), 900),
    messages: {
      G: `gps-${flag('gps', oneOf(['lnav', 'cnav']), 'lnav')}`,
      E: `galileo-${flag('galileo', oneOf(['inav', 'fnav']), 'inav')}`,
      R: 'glonass-fdma',
      C: 'beidou-d',
    },
  };
}
