import {
  ackAck,
  ackNak,
  cfgMsg,
  cfgPrt,
  joinId,
  PORT_IDS,
  poll,
  splitId,
} from '../../protocols/ubx/config/messages.ts';
import { BAUD_KEYS, OUTPUTS, type OutputName } from '../../protocols/ubx/config/outputs.ts';
import { writeValset } from '../../protocols/ubx/config/valset.ts';
import { describeVersion, MON_VER, readVersion, takesKeys } from '../../protocols/ubx/config/version.ts';
import { ubxId, ubxPayload } from '../../protocols/ubx/frame.ts';
import type { SoundFrame } from '../link/serial/speed-detector.ts';
import type { Dialogue } from './dialogue.ts';
import type { Need } from './needed-messages.ts';
import type { Outcome, Receiver, Setting } from './set-up.ts';

const payloadOf = ({ protocol, bytes }: SoundFrame, id: number): Uint8Array =>
  protocol === 'ubx' && ubxId(bytes) === id ? ubxPayload(bytes) : new Uint8Array(0);

/** What a frame says of the command with this ID, if anything. */
function verdictOn(id: number, frame: SoundFrame): Outcome | undefined {
  const [yes, no] = [ackAck, ackNak].map((ack) => ack.parse(payloadOf(frame, ack.id))?.head);
  if (yes && joinId(yes) === id) return 'accepted';
  return no && joinId(no) === id ? 'refused' : undefined;
}

/** Neither CFG-MSG nor CFG-PRT outlasts a restart without CFG-CFG, which is never sent. */
export async function findUblox(dialogue: Dialogue): Promise<Receiver | undefined> {
  const askVersion = () => dialogue.ask(poll(MON_VER), (frame) => readVersion(payloadOf(frame, MON_VER)));
  const command = async (bytes: Uint8Array): Promise<Outcome> =>
    (await dialogue.ask(bytes, (frame) => verdictOn(ubxId(bytes), frame))) ?? 'no answer';

  const version = await askVersion();
  if (!version) return undefined;
  const keyed = takesKeys(version);
  // The poll's own acknowledgement follows its answer, and must not be taken for a later command's.
  let port: ReturnType<typeof cfgPrt.parse>;
  await dialogue.ask(poll(cfgPrt.id), (frame) => {
    port ??= cfgPrt.parse(payloadOf(frame, cfgPrt.id));
    return verdictOn(cfgPrt.id, frame);
  });
  // The newest firmware has dropped CFG-PRT.
  const portId = port?.head.portId ?? (dialogue.port.kind === 'usb' ? PORT_IDS.usb : PORT_IDS.uart1);
  const baudKey = BAUD_KEYS[portId];

  function output(name: OutputName, need: Need): Setting {
    const { id, key } = OUTPUTS[name];
    const bytes = keyed ? writeValset(key + portId, 1) : cfgMsg.serialise({ ...splitId(id), rate: 1 });
    return { name, need, apply: () => command(bytes) };
  }

  async function setBaud(key: number, baud: number): Promise<Outcome> {
    if (keyed) return command(writeValset(key, baud));
    return port ? command(cfgPrt.serialise({ ...port.head, baud })) : 'no answer';
  }

  return {
    description: describeVersion(version),
    settings: [
      output('NAV-PVT', 'fix'),
      output('RXM-SFRBX', 'pages'),
      output('RXM-RAWX', 'measurements'),
      output(keyed ? 'MON-RF' : 'MON-HW', 'status'),
    ],
    setBaud: baudKey === undefined ? undefined : (baud) => setBaud(baudKey, baud),
    answers: async () => (await askVersion()) !== undefined,
  };
}
