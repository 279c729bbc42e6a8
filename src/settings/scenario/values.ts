import { parseUtc } from '../../figures/window.ts';
import { toGps } from '../../gnss/leap-seconds.ts';
import {
  isSystem,
  type Satellite,
  SYSTEM_NAMES,
  SYSTEMS,
  type System,
  satelliteOf,
} from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime, HOUR_S, MINUTE_S } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';
import { decimal, type Parser, refuse, text } from '../values.ts';

const UNITS_S: Record<string, number> = { '': 1, s: 1, m: MINUTE_S, min: MINUTE_S, h: HOUR_S, d: DAY_S };

const LONGEST_S = 3_660 * DAY_S;

/** Whole seconds, or text such as "90 s", "5 min" or "2 h". */
export const seconds =
  (least: number): Parser<number> =>
  (value) => {
    const [, number, unit = ''] =
      /^\s*([+-]?\d+(?:\.\d+)?)\s*([a-z]*)\s*$/.exec(String(value).toLowerCase()) ?? [];
    const totalS =
      Math.round(
        1e6 * Number(number) * (Object.hasOwn(UNITS_S, unit) ? (UNITS_S[unit] as number) : Number.NaN),
      ) / 1e6;
    if (!Number.isInteger(totalS)) refuse('must be whole seconds, or a time such as "5 min" or "2 h"');
    return totalS >= least && totalS <= LONGEST_S ? totalS : refuse(`must be from ${least} s to ten years`);
  };

export const instant: Parser<GpsTime> = (value) => {
  // A TOML date without quotes is a Date that prints as it was written.
  const time = parseUtc(value instanceof Date ? value.toISOString() : String(value));
  return time === null ? refuse('must be a UTC time such as 2025-01-15T12:00:00Z') : toGps(time);
};

export const satellite: Parser<Satellite> = (value) => {
  const [, letter = '', prn] = /^([A-Z]) ?(\d\d?)$/.exec(text(value).toUpperCase()) ?? [];
  return (
    (isSystem(letter) && satelliteOf(letter, Number(prn))) ||
    refuse('must be a satellite such as "G05", "E11", "R24" or "C06"')
  );
};

export const system: Parser<System> = (value) => {
  const typed = text(value).toLowerCase();
  const found = SYSTEMS.find((letter) =>
    [letter, SYSTEM_NAMES[letter]].some((name) => name.toLowerCase() === typed),
  );
  return found ?? refuse('can only be "gps", "galileo", "glonass" or "beidou"');
};

export const offset: Parser<Vector> = (value) =>
  Array.isArray(value) && value.length === 3
    ? (value.map((part) => decimal(-1e6, 1e6)(part)) as unknown as Vector)
    : refuse('must be [east, north, up] in metres');
