import type { CnavSignal } from '../../navigation/gps/cnav/messages.ts';
import type { RestartKind } from '../../protocols/ubx/config/reset.ts';
import { cnavSignalsOf, type ServiceName } from '../../standards/services.ts';
import type { Port } from '../link/serial/port.ts';
import { RAW_BAUD } from '../link/serial/speeds.ts';
import { type Message, meets } from './needed-messages.ts';

export type Outcome = 'accepted' | 'refused' | 'no answer' | 'no free stream' | 'port unknown';

/** For receivers that decode them. They carry the health flags, and a whole sky's are only about 3 kB. */
export const EPHEMERIS_INTERVAL_S = 10;

/** What only some runs need: a signal's CNAV, the use of L5 in spite of its health flag, or who is in the fix. */
export type Extra = CnavSignal | 'unhealthy L5' | 'used satellites';

export function extrasFor({
  services,
  assessL5,
}: {
  services?: readonly ServiceName[];
  assessL5?: boolean;
}): Extra[] {
  const signals = cnavSignalsOf(services);
  return assessL5 && signals.includes('L5') ? [...signals, 'unhealthy L5'] : signals;
}

export interface Setting {
  readonly name: string;
  /** Any of these, once heard, shows that it is not needed. */
  readonly metBy: readonly Message[];
  /** It is made only for a station that has this wish. */
  readonly onlyFor?: Extra;
  apply(): Promise<Outcome>;
}

/** A receiver that has answered, and the commands of its make. */
export interface Receiver {
  readonly description: string;
  readonly settings: readonly Setting[];
  /** Undefined where the receiver's port has no speed. */
  readonly setBaud: ((baud: number) => Promise<Outcome>) | undefined;
  answers(): Promise<boolean>;
  /** Clears navigation data only, never a setting. Some makes give no answer. Undefined for an unknown model. */
  readonly restart?: (kind: RestartKind) => Promise<Outcome>;
  /** It comes back from a restart with only its saved settings, which may leave it silent. */
  readonly restartsSilent?: boolean;
  /** It is a base whose stated position is an average of its own fixes. */
  readonly surveysItself?: boolean;
  /** What the user can do, and sismon may not, if the settings have no effect. */
  readonly remedy?: string;
}

export interface Wishes {
  readonly met: ReadonlySet<Message>;
  /** The least speed that the output needs; null if the speed is to stay. */
  readonly baud: number | null;
  readonly extras?: readonly Extra[];
}

/** Turns on what is missing, and lists what failed. Undefined if there was nothing to do. */
export async function setUp(receiver: Receiver, port: Port, wishes: Wishes): Promise<string[] | undefined> {
  const failures: string[] = [];
  const missing = receiver.settings.filter(
    ({ metBy, onlyFor }) =>
      (!onlyFor || wishes.extras?.includes(onlyFor)) && !metBy.some((message) => wishes.met.has(message)),
  );
  if (missing.length === 0 && (wishes.baud ?? 0) <= port.baud) return undefined;
  // The speed comes first: acknowledgements get lost on a full link.
  if (wishes.baud !== null) {
    const addsRaw =
      missing.some(({ metBy }) => meets(metBy, 'measurements')) && !meets(wishes.met, 'measurements');
    const baud = Math.max(wishes.baud, addsRaw ? RAW_BAUD : 0);
    const outcome = baud > port.baud ? await raiseSpeed(receiver, port, baud) : 'accepted';
    if (outcome !== 'accepted') failures.push(`${baud} baud (${outcome})`);
  }
  for (const { name, apply } of missing) {
    let outcome = await apply();
    if (outcome === 'no answer') outcome = await apply();
    if (outcome !== 'accepted') failures.push(`${name} (${outcome})`);
  }
  return failures;
}

/** The acknowledgement may come at either speed, so only an answer at the new one proves the change. */
async function raiseSpeed(receiver: Receiver, port: Port, baud: number): Promise<Outcome> {
  if (!receiver.setBaud) return 'accepted';
  const before = port.baud;
  const outcome = await receiver.setBaud(baud);
  if (outcome !== 'accepted' && outcome !== 'no answer') return outcome;
  await port.setBaud(baud);
  if ((await receiver.answers()) || (await receiver.answers())) return 'accepted';
  await port.setBaud(before);
  return 'no answer';
}
