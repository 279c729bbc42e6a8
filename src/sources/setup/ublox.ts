import { cfgItfm, ITFM_ENABLED, ITFM_KEY, SEC_SIG_KEY } from '../../protocols/ubx/config/detectors.ts';
import {
  ackAck,
  ackNak,
  cfgMsg,
  cfgPrt,
  joinId,
  monComms,
  PORT_IDS,
  poll,
  splitId,
} from '../../protocols/ubx/config/messages.ts';
import { BAUD_KEYS, OUTPUTS, type OutputName } from '../../protocols/ubx/config/outputs.ts';
import { writeRestart } from '../../protocols/ubx/config/reset.ts';
import { writeValset } from '../../protocols/ubx/config/valset.ts';
import { describeVersion, MON_VER, readVersion, takesKeys } from '../../protocols/ubx/config/version.ts';
import { ubxId, ubxPayload } from '../../protocols/ubx/frame.ts';
import type { UbxMessage } from '../../protocols/ubx/message.ts';
import { NAV_SAT_KEY, navSat } from '../../protocols/ubx/nav-sat.ts';
import type { SoundFrame } from '../link/serial/speed-detector.ts';
import type { Dialogue } from './dialogue.ts';
import type { Message } from './needed-messages.ts';
import type { Outcome, Receiver, Setting } from './set-up.ts';

/** The receiver takes the health of L1 for that of L5 (u-blox application note UBX-21038688, table 1). */
const L5_OVERRIDE_KEY = 0x10320001;

const payloadOf = ({ protocol, bytes }: SoundFrame, id: number): Uint8Array =>
  protocol === 'ubx' && ubxId(bytes) === id ? ubxPayload(bytes) : new Uint8Array(0);

/** What a frame says of the command with this ID, if anything. */
function verdictOn(id: number, frame: SoundFrame): Outcome | undefined {
  const [yes, no] = [ackAck, ackNak].map((ack) => ack.parse(payloadOf(frame, ack.id))?.head);
  if (yes && joinId(yes) === id) return 'accepted';
  return no && joinId(no) === id ? 'refused' : undefined;
}

async function command(dialogue: Dialogue, bytes: Uint8Array): Promise<Outcome> {
  return (await dialogue.ask(bytes, (frame) => verdictOn(ubxId(bytes), frame))) ?? 'no answer';
}

/** The poll's own acknowledgement follows its answer, and must not be taken for a later command's. */
async function askSetting<Head>(
  dialogue: Dialogue,
  message: UbxMessage<Head, never>,
): Promise<Head | undefined> {
  let head: Head | undefined;
  await dialogue.ask(poll(message.id), (frame) => {
    head ??= message.parse(payloadOf(frame, message.id))?.head;
    return verdictOn(message.id, frame);
  });
  return head;
}

/** For firmware that has dropped CFG-PRT. The kind of device is a last resort, as a bridge may hide a UART. */
async function askPortId(dialogue: Dialogue): Promise<number> {
  const answer = await dialogue.ask(poll(monComms.id), (frame) =>
    monComms.parse(payloadOf(frame, monComms.id)),
  );
  const stated = ((answer?.head.flags ?? 0) >> 2) & 0b111;
  if (stated > 0) return stated - 1;
  return dialogue.port.kind === 'usb' ? PORT_IDS.usb : PORT_IDS.uart1;
}

/** Keeps the receiver's own thresholds. */
async function enableOldMonitor(dialogue: Dialogue): Promise<Outcome> {
  const before = await askSetting(dialogue, cfgItfm);
  if (!before) return 'no answer';
  if (before.config >= ITFM_ENABLED) return 'accepted';
  return command(dialogue, cfgItfm.serialise({ ...before, config: before.config + ITFM_ENABLED }));
}

/** Firmware has SEC-SIG, or CFG-ITFM, or both, and then SEC-SIG depends on CFG-ITFM. It refuses what it lacks. */
async function enableDetectors(
  dialogue: Dialogue,
  portId: number,
  heard: ReadonlySet<Message>,
): Promise<Outcome> {
  const output = heard.has('SEC-SIG')
    ? 'accepted'
    : await command(dialogue, writeValset(SEC_SIG_KEY + portId, 1));
  const monitor = heard.has('jamming state') ? 'accepted' : await command(dialogue, writeValset(ITFM_KEY, 1));
  if (output === 'no answer') return output;
  return monitor === 'refused' ? output : monitor;
}

/** No setting outlasts a restart without CFG-CFG, or a layer other than RAM, and neither is ever sent. */
export async function findUblox(
  dialogue: Dialogue,
  heard: ReadonlySet<Message> = new Set(),
): Promise<Receiver | undefined> {
  const askVersion = () => dialogue.ask(poll(MON_VER), (frame) => readVersion(payloadOf(frame, MON_VER)));
  const version = await askVersion();
  if (!version) return undefined;
  const keyed = takesKeys(version);
  const port = await askSetting(dialogue, cfgPrt);
  const portId = port?.portId ?? (await askPortId(dialogue));
  const baudKey = BAUD_KEYS[portId];

  const turnOn = ({ id, key }: { id: number; key: number }): Promise<Outcome> =>
    command(dialogue, keyed ? writeValset(key + portId, 1) : cfgMsg.serialise({ ...splitId(id), rate: 1 }));

  const output = (name: OutputName, ...alike: Message[]): Setting => ({
    name,
    metBy: [name, ...alike],
    apply: () => turnOn(OUTPUTS[name]),
  });

  const detectors: Setting = {
    name: 'jamming detection',
    // A newer receiver that has a jamming state may still have SEC-SIG to give, for spoofing.
    metBy: keyed ? [] : ['jamming state'],
    apply: () => (keyed ? enableDetectors(dialogue, portId, heard) : enableOldMonitor(dialogue)),
  };

  const l5Override: Setting = {
    name: 'GPS L5 health override',
    metBy: [],
    onlyFor: 'unhealthy L5',
    apply: () => command(dialogue, writeValset(L5_OVERRIDE_KEY, 1)),
  };

  async function setBaud(key: number, baud: number): Promise<Outcome> {
    if (keyed) return command(dialogue, writeValset(key, baud));
    return port ? command(dialogue, cfgPrt.serialise({ ...port, baud })) : 'no answer';
  }

  return {
    description: describeVersion(version),
    settings: [
      output('NAV-PVT'),
      output('RXM-SFRBX'),
      output('RXM-RAWX'),
      keyed ? output('MON-RF', 'MON-HW') : output('MON-HW'),
      {
        name: 'NAV-SAT',
        metBy: [],
        onlyFor: 'used satellites',
        apply: () => turnOn({ id: navSat.id, key: NAV_SAT_KEY }),
      },
      detectors,
      ...(keyed ? [l5Override] : []),
    ],
    setBaud: baudKey === undefined ? undefined : (baud) => setBaud(baudKey, baud),
    restart: (kind) => command(dialogue, writeRestart(kind)),
    answers: async () => (await askVersion()) !== undefined,
  };
}
