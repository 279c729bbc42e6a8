import { isSystem, type Satellite, satelliteOf } from '../../gnss/satellite.ts';
import { DAY_S } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';
import { durationS } from '../numbers.ts';
import { quantity } from '../quantities.ts';
import { type Parser, refuse, text } from '../values.ts';

const LONGEST_S = 3_660 * DAY_S;

/** Whole seconds, or text such as "90 s", "5 min" or "1h30m". */
export const seconds =
  (least: number): Parser<number> =>
  (value) => {
    const totalS = durationS(value, 1);
    if (!Number.isInteger(totalS)) refuse('must be whole seconds, or a time such as "5 min" or "1h30m"');
    return totalS >= least && totalS <= LONGEST_S ? totalS : refuse(`must be from ${least} s to ten years`);
  };

export const satellite: Parser<Satellite> = (value) => {
  const [, letter = '', prn] = /^([A-Z]) ?(\d\d?)$/.exec(text(value).toUpperCase()) ?? [];
  return (
    (isSystem(letter) && satelliteOf(letter, Number(prn))) ||
    refuse('must be a satellite such as "G05", "E11", "R24" or "C06"')
  );
};

/** Stands for a satellite until the scenario's sky is known. */
export const HIGHEST = 'highest' as Satellite;

export const satelliteOrHighest: Parser<Satellite> = (value) =>
  text(value).toLowerCase() === HIGHEST ? HIGHEST : satellite(value);

export const offset: Parser<Vector> = (value) =>
  Array.isArray(value) && value.length === 3
    ? (value.map((part) => quantity('m', -1e6, 1e6)(part)) as unknown as Vector)
    : refuse('must be [east, north, up] in metres');
