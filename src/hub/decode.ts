import { EVENT_KINDS } from '../figures/event.ts';
import { IONOSPHERE_MODELS } from '../figures/sample.ts';
import { LONGEST_INTERVAL_S, SECOND_CLASSES } from '../figures/seconds.ts';
import { SATELLITES } from '../gnss/satellite.ts';
import { SERVICE_NAMES, SERVICES, type ServiceName } from '../standards/services.ts';
import { INTEGRITY_BYTES } from '../store/integrity.ts';
import { RECORD_BYTES, STATUSES } from '../store/residuals.ts';
import {
  EVIDENCE,
  INTEGRITY,
  LONGEST_MESSAGE_BYTES,
  LONGEST_NAME,
  LONGEST_TEXT,
  type Message,
  MOST_OPEN,
  RESIDUALS,
  WIRE_VERSION,
} from '../uplink/wire.ts';

// The shape of each message, checked by hand because a hub checks thousands a second.

const MOST_ITEMS = 1_000;

type Check = (value: unknown) => boolean;
type Fields = Record<string, unknown>;

const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const finite: Check = Number.isFinite;
const within =
  (least: number, most: number): Check =>
  (value) =>
    typeof value === 'number' && value >= least && value <= most;
const whole =
  (least: number, most: number): Check =>
  (value) =>
    Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
const text =
  (longest: number): Check =>
  (value) =>
    typeof value === 'string' && value.length <= longest;
const orNull =
  (check: Check): Check =>
  (value) =>
    value === null || check(value);
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const list =
  (check: Check, most = MOST_ITEMS): Check =>
  (value) =>
    Array.isArray(value) && value.length <= most && value.every((item) => check(item));
const table =
  (key: Check, check: Check): Check =>
  (value) =>
    isObject(value) && Object.entries(value).every(([name, item]) => key(name) && check(item));
const tuple =
  (checks: readonly Check[]): Check =>
  (value) =>
    Array.isArray(value) && value.length === checks.length && checks.every((check, at) => check(value[at]));
const shape =
  (checks: Record<string, Check>): Check =>
  (value) =>
    isObject(value) && !wrongField(value, checks);

function oneOf(choices: readonly unknown[]): Check {
  const known = new Set(choices);
  return (value) => known.has(value);
}

const wrongField = (fields: Fields, checks: Record<string, Check>): boolean =>
  Object.keys(fields).some((name) => !Object.hasOwn(checks, name)) ||
  Object.entries(checks).some(([name, check]) => !check(fields[name]));

/** Up to the year 9999, the last that ISO 8601 writes with four digits. */
const LAST_SECOND = 253e9;
const time = within(0, LAST_SECOND);
const second = whole(0, LAST_SECOND);
const flag = whole(0, 1);
const milli = orNull(finite);
const service = oneOf(SERVICE_NAMES);
const satellite = oneOf(Object.values(SATELLITES).flat());
const figure: Check = (name) => /^[a-z][\w.-]{0,59}$/i.test(name as string) && !((name as string) in {});
const name: Check = (value) => text(LONGEST_NAME)(value) && /^\P{Cc}+$/u.test(value as string);
const satellites: Check = (value) =>
  text(1_000)(value) && (!value || (value as string).split(' ').every(satellite));

const FIRST_CELLS = [
  ...[second, service, finite, whole(1, LONGEST_INTERVAL_S), flag, oneOf(SECOND_CLASSES), flag],
  ...new Array<Check>(11).fill(milli),
  ...[flag, whole(0, IONOSPHERE_MODELS.length - 1), orNull(whole(0, 255)), satellites, text(2_000)],
];

const aggregate = shape({
  sums: table(figure, finite),
  maxima: table(figure, finite),
  spreads: table(figure, list(finite, 500_000)),
});

type Bodies = Record<string, Record<string, Check>>;

const BODIES: Bodies = {
  epochs: { rows: list(tuple([...FIRST_CELLS, orNull(satellites), orNull(text(1_000))])) },
  statuses: {
    changes: list(shape({ time, satellite, status: oneOf(STATUSES), reason: orNull(text(LONGEST_TEXT)) })),
  },
  events: {
    events: list(
      shape({
        type: oneOf(['event']),
        kind: oneOf(EVENT_KINDS),
        start: time,
        end: orNull(time),
        service: orNull(service),
        satellite: orNull(satellite),
        cause: oneOf(['satellite', 'local', 'unknown']),
        message: text(LONGEST_TEXT),
        sizeM: optional(finite),
        limitM: optional(finite),
        evidence: optional(list(text(EVIDENCE.longest), EVIDENCE.mostSentences)),
      }),
    ),
  },
  day: {
    day: second,
    extent: shape({ start: second, end: second }),
    storedS: whole(0, 86_401),
    summary: shape({ clean: aggregate, local: aggregate, satellites: table(satellite, aggregate) }),
  },
  station: {
    sites: list(
      shape({
        second,
        ecefM: tuple(new Array<Check>(3).fill(within(-1e8, 1e8))),
        origin: oneOf(['configured', 'rinex-header', 'rtcm', 'self-surveyed']),
        fixes: optional(second),
      }),
    ),
    limits: table(service, table(figure, within(0, 1e7))),
    leapSeconds: list(shape({ from: second, offsetS: whole(-1_000, 1_000) })),
    open: optional(list(text(200), MOST_OPEN)),
  },
};

const knownSender = optional(shape({ record: text(40), run: text(40) }));

const BY_VERSION = new Map<unknown, Bodies>([
  [1, { ...BODIES, epochs: { rows: list(tuple(FIRST_CELLS)) } }],
  [WIRE_VERSION, BODIES],
]);

/** What is wrong with a parsed message, or null. It turns sound rows into those of today's `samples`. */
function faultIn(
  { kind, station, service: serviceName, sender, ...body }: Fields,
  bodies: Bodies,
): string | null {
  const checks = typeof kind === 'string' && Object.hasOwn(bodies, kind) && bodies[kind];
  if (!checks) return 'its kind is unknown';
  if (!name(station)) return 'it names no station';
  if (!knownSender(sender)) return 'its sender cannot be read';
  if (!service(serviceName)) return 'its service is unknown';
  if (wrongField(body, checks)) return `it does not have the form of "${kind}"`;
  const rows = (body.rows ?? []) as unknown[][];
  return rows.every((row) => unpack(row, serviceName as ServiceName)) ? null : 'a sample is not consistent';
}

/** Null unless it is base64 and nothing else. */
function bytesOf(base64: unknown): Buffer | null {
  const bytes = Buffer.from(base64 as string, 'base64');
  return bytes.toString('base64') === base64 ? bytes : null;
}

function unpack(row: unknown[], service: ServiceName): boolean {
  const isWhole = (first: number): boolean =>
    row.slice(first + 1, first + 4).every((value) => (value === null) === (row[first] === null));
  const bytes = bytesOf(row[RESIDUALS]);
  if (row[1] !== service || !isWhole(7) || !isWhole(11)) return false;
  if (!bytes || bytes.length % RECORD_BYTES !== 0) return false;
  const known = service === 'receiver' ? [] : SATELLITES[SERVICES[service].system];
  for (let at = 0; at < bytes.length; at += RECORD_BYTES) {
    if (!known[(bytes.readUInt8(at) & 0x3f) - 1] || !Number.isFinite(bytes.readFloatLE(at + 5))) return false;
  }
  row[RESIDUALS] = bytes;
  if (row.length === FIRST_CELLS.length) row.push(null, null);
  if (row[INTEGRITY] === null) return true;
  const integrity = bytesOf(row[INTEGRITY]);
  row[INTEGRITY] = integrity;
  return integrity?.length === (bytes.length / RECORD_BYTES) * INTEGRITY_BYTES;
}

export type Decoded =
  | { readonly type: 'message'; readonly message: Message }
  | { readonly type: 'malformed' | 'unknown-version'; readonly reason: string };

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Never throws. A reason quotes nothing of the message but a version number. */
export function decode(bytes: Uint8Array): Decoded {
  if (bytes.length > LONGEST_MESSAGE_BYTES) return { type: 'malformed', reason: 'it is too long' };
  let parsed: Record<string, unknown>;
  try {
    parsed = Object(JSON.parse(UTF8.decode(bytes)));
  } catch {
    return { type: 'malformed', reason: 'it is not JSON' };
  }
  const { version, ...message } = parsed;
  if (!Number.isSafeInteger(version)) return { type: 'malformed', reason: 'it has no version' };
  const bodies = BY_VERSION.get(version);
  if (!bodies) return { type: 'unknown-version', reason: `it is of version ${version}` };
  const fault = faultIn(message, bodies);
  return fault ? { type: 'malformed', reason: fault } : { type: 'message', message: message as Message };
}
