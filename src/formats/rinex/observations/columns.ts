import type { Satellite, System } from '../../../gnss/satellite.ts';
import type { Code, Signal } from '../../../gnss/signal.ts';
import type { Measurement } from '../../../protocols/events.ts';

/** RINEX 2 names no tracking mode, so each pseudorange gets the usual one. CA to CD are from 2.12. */
const RINEX_2_CODES: Record<System, Record<string, Code>> = {
  G: { C1: '1C', P1: '1W', P2: '2W', C2: '2X', C5: '5X', CA: '1C', CB: '1X', CC: '2X' },
  E: { C1: '1X', C5: '5X', C6: '6X', C7: '7X', C8: '8X' },
  R: { C1: '1C', P1: '1P', C2: '2C', P2: '2P', CA: '1C', CD: '2C' },
  C: { C1: '2I', C2: '2I', C6: '6I', C7: '7I' },
};

/** The column of an observation that the file lacks. No row reaches it. */
const ABSENT = 9_999;

/** Where one signal's observations stand in a satellite's record. */
interface SignalColumns {
  readonly code: Code;
  readonly range: number;
  readonly phase: number;
  readonly doppler: number;
  readonly strength: number;
}

/** The layout of one system's records. */
export interface Columns {
  readonly signals: readonly SignalColumns[];
  /** For each column, whether any of the signals needs it. */
  readonly wanted: readonly boolean[];
  /** For each column, what its written value is divided by. */
  readonly scales: readonly number[];
}

/** One satellite's record. As in RINEX itself, zero means missing. */
export interface Row {
  readonly values: Float64Array;
  /** Loss-of-lock indicators. */
  readonly locks: Uint8Array;
}

export const emptyRow = (columns: number): Row => ({
  values: new Float64Array(columns),
  locks: new Uint8Array(columns),
});

/** The code of a pseudorange's observation type; undefined for other types. */
function codeOf(system: System, type: string, version: number): Code | undefined {
  if (version < 3) return RINEX_2_CODES[system][type];
  if (type[0] !== 'C') return undefined;
  // B1I was band 1 for a while. From 3.03 on that is B1C, which has a mode X too.
  const isB1I = system === 'C' && (version < 3.03 ? /^C1[IQX]/ : /^C1[IQ]/).test(type);
  return isB1I ? `2${type[2]}` : type.slice(1);
}

export function signalColumns(
  system: System,
  types: readonly string[],
  version: number,
  only: readonly Signal[] | undefined,
): Pick<Columns, 'signals' | 'wanted'> {
  const all = types.flatMap((type, range): SignalColumns[] => {
    const code = codeOf(system, type, version);
    if (!code) return [];
    const column = (kind: string): number => {
      const index = types.indexOf(kind + type.slice(1));
      return index < 0 ? ABSENT : index;
    };
    return [{ code, range, phase: column('L'), doppler: column('D'), strength: column('S') }];
  });
  const asked = only?.filter((signal) => signal.system === system);
  const codes = asked?.flatMap((signal) => [...signal.codes, ...(signal.standIns ?? [])]);
  const chosen = all.filter(({ code }) => codes?.includes(code));
  // A system that has none of the codes asked for keeps its own, so that the monitor can say what it has.
  const signals = chosen.length > 0 || asked?.length === 0 ? chosen : all;
  const used = new Set(
    signals.flatMap(({ range, phase, doppler, strength }) => [range, phase, doppler, strength]),
  );
  return { signals, wanted: types.map((_, column) => used.has(column)) };
}

/** Adds a measurement for each signal in the row that has a pseudorange. */
export function addMeasurements(
  measurements: Measurement[],
  satellite: Satellite,
  channel: number | null,
  { signals, scales }: Columns,
  { values, locks }: Row,
): void {
  for (const { code, range, phase, doppler, strength } of signals) {
    const pseudorangeM = (values[range] ?? 0) / (scales[range] ?? 1);
    if (pseudorangeM === 0) continue;
    const carrierCycles = (values[phase] ?? 0) / (scales[phase] ?? 1) || null;
    measurements.push({
      satellite,
      code,
      pseudorangeM,
      carrierCycles,
      dopplerHz: (values[doppler] ?? 0) / (scales[doppler] ?? 1) || null,
      cn0DbHz: (values[strength] ?? 0) / (scales[strength] ?? 1) || null,
      slipped: carrierCycles !== null && ((locks[phase] ?? 0) & 1) === 1,
      channel,
    });
  }
}
