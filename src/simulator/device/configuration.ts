import { cfgItfm, ITFM_ENABLED, ITFM_KEY } from '../../protocols/ubx/config/detectors.ts';
import { cfgMsg, cfgPrt, joinId, PORT_IDS } from '../../protocols/ubx/config/messages.ts';
import { BAUD_KEYS, OUTPUTS, type OutputName } from '../../protocols/ubx/config/outputs.ts';
import { CFG_VALSET, RAM_LAYER, readValset } from '../../protocols/ubx/config/valset.ts';
import type { Version } from '../../protocols/ubx/config/version.ts';
import { NAV_SAT_KEY, navSat } from '../../protocols/ubx/nav-sat.ts';

export type Generation = 8 | 9;
export type SettingName = OutputName | 'baud' | 'CFG-ITFM' | 'NAV-SAT';
export type Change = readonly [name: SettingName, value: number];

export const VERSIONS: Record<Generation, Version> = {
  8: {
    software: 'EXT CORE 3.01',
    hardware: '00080000',
    extensions: ['FWVER=TIM 1.10', 'PROTVER=22.00', 'MOD=VIRTUAL-M8'],
  },
  9: {
    software: 'EXT CORE 1.00',
    hardware: '00190000',
    extensions: ['FWVER=HPG 1.32', 'PROTVER=27.31', 'MOD=VIRTUAL-F9'],
  },
};

const PORT_ID = PORT_IDS.uart1;
const EIGHT_BITS_NO_PARITY = 0x08c0;
const UBX_AND_NMEA = 0b11;

export const OUTPUT_NAMES = Object.keys(OUTPUTS) as OutputName[];

export const outputWithId = (id: number): OutputName | undefined =>
  OUTPUT_NAMES.find((name) => OUTPUTS[name].id === id);

function settingWithKey(key: number): SettingName | undefined {
  if (key === ITFM_KEY) return 'CFG-ITFM';
  if (key === NAV_SAT_KEY + PORT_ID) return 'NAV-SAT';
  return key === BAUD_KEYS[PORT_ID]
    ? 'baud'
    : OUTPUT_NAMES.find((name) => OUTPUTS[name].key + PORT_ID === key);
}

/** Thresholds of 3 and 15 dB, and the fixed bits that the interface description asks for. */
export const writeMonitor = (isOn: boolean): Uint8Array =>
  cfgItfm.serialise({ config: 0x2d62acf3 + (isOn ? ITFM_ENABLED : 0), config2: 0x31e });

export const writePort = (baud: number): Uint8Array =>
  cfgPrt.serialise({
    portId: PORT_ID,
    txReady: 0,
    mode: EIGHT_BITS_NO_PARITY,
    baud,
    inProtocols: UBX_AND_NMEA,
    outProtocols: UBX_AND_NMEA,
    flags: 0,
  });

/** What a CFG message asks for. Undefined where this generation does not know all of it. */
export function readChanges(id: number, payload: Uint8Array, generation: Generation): Change[] | undefined {
  if (id === cfgMsg.id) {
    const head = payload.length === 3 ? cfgMsg.parse(payload)?.head : undefined;
    if (head && joinId(head) === navSat.id) return [['NAV-SAT', head.rate]];
    const name = head && outputWithId(joinId(head));
    return name && (name !== 'MON-RF' || generation === 9) ? [[name, head.rate]] : undefined;
  }
  if (id === cfgItfm.id) {
    const head = cfgItfm.parse(payload)?.head;
    return head && [['CFG-ITFM', Number(head.config >= ITFM_ENABLED)]];
  }
  if (id === cfgPrt.id) {
    const head = cfgPrt.parse(payload)?.head;
    return head?.portId === PORT_ID ? [['baud', head.baud]] : undefined;
  }
  const set = id === CFG_VALSET && generation === 9 ? readValset(payload) : undefined;
  // It has no other memory than RAM.
  if (set?.layers !== RAM_LAYER) return undefined;
  const changes = set.items.map(([key, value]) => [settingWithKey(key), value] as const);
  return changes.every((change): change is Change => change[0] !== undefined) ? changes : undefined;
}
