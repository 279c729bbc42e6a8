import { z } from 'zod';
import { EVENT_KINDS } from '../../figures/event.ts';
import { SECOND_CLASSES } from '../../figures/seconds.ts';
import { systemOf } from '../../gnss/satellite.ts';
import { DAY_S } from '../../gnss/time.ts';
import { FAULT_KINDS, type Fault, type FaultKind } from '../../simulator/faults/fault.ts';
import { MODELS } from '../../simulator/models.ts';
import { tableSchema } from '../config-file.ts';
import { quantity, ratio } from '../quantities.ts';
import { service, system } from '../services.ts';
import { decimal, oneOf, text, wholeNumber, yesOrNo } from '../values.ts';
import { type Complaint, type Entry, entries } from './entries.ts';
import { SCENARIO_KEYS } from './keys.ts';
import { RECEIVER_EXPECT, RECEIVER_TABLES } from './receiver-schema.ts';
import { HIGHEST, offset, satelliteOrHighest as satellite, seconds } from './values.ts';

const anyNumber = decimal(-1e12, 1e12);
const DEADLINE = { at: seconds(0), within: seconds(0) };

const PARAMETERS = {
  satellite,
  system,
  flag: (value: unknown): string => text(value).toLowerCase(),
  metres: quantity('m', -1e6, 1e6),
  metresPerS: quantity('m/s', -1e3, 1e3),
  metresPerS2: quantity('m/s²', -10, 10),
  nanoseconds: quantity('ns', -4e5, 4e5),
  milliseconds: decimal(-50, 50),
  cycles: decimal(-1e6, 1e6),
  db: decimal(0, 60),
  offset,
  share: ratio,
  baud: wholeNumber(300, 12_000_000),
  week: wholeNumber(2, 65_535),
};

const ONLY_LENGTHEN: readonly FaultKind[] = ['ionospheric-storm', 'reflection'];

function checkFault(entry: Entry): Complaint {
  const fault = entry as unknown as Fault;
  const { needs, may = [] } = FAULT_KINDS[fault.kind];
  const missing = needs.find((name) => fault[name] === undefined);
  if (missing) return [missing, `is needed for ${fault.kind}`];
  const isHighest = fault.satellite === HIGHEST;
  const allowed: string[] = [...needs, ...may, ...(isHighest ? ['system'] : [])];
  const stray = Object.keys(PARAMETERS).find((name) => entry[name] !== undefined && !allowed.includes(name));
  if (stray) return [stray, `does not belong to ${fault.kind}`];
  if (ONLY_LENGTHEN.includes(fault.kind) && Number(fault.metres) < 0)
    return ['metres', `cannot be negative for ${fault.kind}, which only delays a code`];
  const struck = fault.satellite && !isHighest ? systemOf(fault.satellite) : fault.system;
  if (may.includes('system') && !struck && !isHighest)
    return ['satellite', `or system is needed for ${fault.kind}`];
  if (fault.satellite && fault.system && !isHighest) return ['system', 'cannot be given with a satellite'];
  const flags = struck && MODELS[struck].flags;
  if (fault.flag && flags && !flags.includes(fault.flag))
    return ['flag', `can only be ${flags.join(', ')} for this system`];
  return undefined;
}

const FIGURE = { service, name: text, min: anyNumber, max: anyNumber };

const checkBounds = ({ min, max }: Entry): Complaint =>
  (min ?? max) === undefined ? ['max', 'or min is needed'] : undefined;

const EXPECT = z.strictObject({
  event: entries(
    {
      kind: oneOf(EVENT_KINDS),
      satellite,
      service,
      cause: oneOf(['satellite', 'local', 'unknown']),
      ...DEADLINE,
      ends: seconds(0),
      several: yesOrNo,
      evidence: text,
    },
    ['kind', 'at', 'within'],
    {},
  ),
  status: entries(
    { satellite, status: oneOf(['healthy', 'marginal', 'unhealthy']), ...DEADLINE },
    ['satellite', 'status', 'at', 'within'],
    {},
  ),
  seconds: entries(
    {
      service,
      class: oneOf(SECOND_CLASSES),
      local: yesOrNo,
      from: seconds(0),
      to: seconds(1),
      share: ratio,
    },
    ['class', 'to'],
    { service: 'gps-l1', from: 0, share: 1 },
    ({ from, to }) => (Number(to) > Number(from) ? undefined : ['to', 'must be later than from']),
  ),
  figure: entries(FIGURE, ['name'], { service: 'gps-l1' }, checkBounds),
  reference: entries({ ...FIGURE, share: ratio }, ['name'], { share: 0.5 }, checkBounds),
  firstFix: entries({ service, within: seconds(0) }, ['within'], { service: 'gps-l1' }),
  ...RECEIVER_EXPECT,
  nothingElse: z.boolean().optional(),
});

const kind = oneOf(Object.keys(FAULT_KINDS) as FaultKind[]);

export const scenarioSchema = (folder: string): z.ZodType =>
  tableSchema({ ...SCENARIO_KEYS, ...RECEIVER_TABLES }, folder).extend({
    fault: entries(
      { kind, at: seconds(-7 * DAY_S), for: seconds(1), ...PARAMETERS },
      ['kind'],
      { at: 0 },
      checkFault,
    ),
    expect: EXPECT.optional(),
  });
