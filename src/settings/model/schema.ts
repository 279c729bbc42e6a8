import { z } from 'zod';
import { ORBIT_KINDS } from '../../analysis/availability/model.ts';
import { DAY_S, HOUR_S } from '../../gnss/time.ts';
import { tableSchema } from '../config-file.ts';
import { durationS, plain } from '../numbers.ts';
import { quantity, ratio } from '../quantities.ts';
import { satellite, seconds } from '../scenario/values.ts';
import { system } from '../services.ts';
import { decimal, listOf, oneOf, type Parser, refuse, text, wholeNumber } from '../values.ts';

const MOST_ENTRIES = 200;

/** The unit is needed: the standards give these times in hours, days and years. */
const hours: Parser<number> = (value) => {
  // Here a lone "m" may as well be months.
  const totalH = /^[\d., ]+m$/i.test(plain(value)) ? Number.NaN : durationS(value, Number.NaN) / HOUR_S;
  if (Number.isNaN(totalH)) refuse('must be a time with its unit, such as "12 h", "30 d" or "4 y"');
  return totalH > 0 && totalH <= 1e7 ? totalH : refuse('must be above zero and under 1,000 years');
};

const within =
  (leastS: number, mostS: number, cause: string): Parser<number> =>
  (value) => {
    const totalS = seconds(1)(value);
    return totalS >= leastS && totalS <= mostS ? totalS : refuse(cause);
  };

const days: Parser<number[]> = (value) => {
  const counts = Array.isArray(value) ? value.map((count) => decimal(0, 1e5)(count)) : [];
  const last = counts.findLastIndex((count) => count > 0);
  if (last < 0) refuse('must list the days with 0, 1, 2… satellites out, such as [27, 3]');
  return counts.slice(0, last + 1);
};

type Parsers = Record<string, Parser<unknown>>;
type Values<P extends Parsers> = { [K in keyof P]: ReturnType<P[K]> };

/** A table with plain keys that are needed, plain keys that are not, and tables within it. */
function section<Needed extends Parsers, Optional extends Parsers, Inner extends z.ZodRawShape>(
  needed: Needed,
  optional: Optional,
  inner: Inner,
): z.ZodType<Values<Needed> & Partial<Values<Optional>> & z.output<z.ZodObject<Inner>>> {
  return tableSchema({ ...needed, ...optional }, '.')
    .extend(inner)
    .superRefine((given: Record<string, unknown>, context) => {
      const missing = Object.keys(needed).find((key) => given[key] === undefined);
      if (missing) context.addIssue({ code: 'custom', path: [missing], message: 'is missing' });
    }) as never;
}

const entries = <T>(entry: z.ZodType<T>): z.ZodOptional<z.ZodArray<z.ZodType<T>>> =>
  z.array(entry).max(MOST_ENTRIES).optional();

const count = wholeNumber(0, 200);
const metres = quantity('m', 0.001, 1e5);

const GROUP = section(
  {},
  {
    name: text,
    system,
    orbit: oneOf(ORBIT_KINDS),
    satellites: listOf(satellite),
    availability: ratio,
    mayLose: count,
  },
  { outage: entries(section({ every: hours, lasts: hours }, {}, {})) },
);

const SERVICE = section(
  {},
  {
    depth: wholeNumber(0, 6),
    solution: oneOf(['best-four', 'all-in-view']),
    grid: decimal(0.5, 45),
    step: seconds(1),
    duration: within(HOUR_S, 30 * DAY_S, 'must be from "1 h" to "30 d"'),
    mask: quantity('°', 0, 60),
    pdop: decimal(1, 100),
    sisre: metres,
    horizontal: metres,
    vertical: metres,
  },
  {},
);

const RELIABILITY = section({ failuresPerYear: decimal(0, 1_000), lasts: hours }, { affected: ratio }, {});

export const MODEL_FILE = section(
  {},
  { name: text, atLeast: count },
  {
    group: entries(GROUP),
    service: SERVICE.optional(),
    schedule: entries(section({ name: text, days }, {}, {})),
    reliability: RELIABILITY.optional(),
  },
);

export type ModelFile = z.output<typeof MODEL_FILE>;
export type GroupTable = z.output<typeof GROUP>;
export type ServiceTable = z.output<typeof SERVICE>;
