import type { System } from '../../gnss/satellite.ts';
import { type Field, flag, signed, unsigned } from '../../navigation/fields.ts';
import { type Layout, layout, type MessageOf } from '../../navigation/layout.ts';

// State-space corrections. IDF numbers are those of the IGS SSR format 1.00. RTCM's own messages hold the same
// fields, under another header and with widths that depend on the system.

export type Dialect = 'rtcm' | 'igs';
export type SsrContent = 'orbit' | 'clock' | 'combined' | 'code-bias';

export const IGS_SSR = 4076;

/** RTCM's message numbers and the IGS subtypes: where each system's begin, and each content's place. */
export const NUMBERING: Record<Dialect, Record<System | SsrContent, number>> = {
  rtcm: { G: 1057, R: 1063, E: 1240, C: 1258, orbit: 0, clock: 1, 'code-bias': 2, combined: 3 },
  igs: { G: 21, R: 41, E: 61, C: 101, orbit: 0, clock: 1, combined: 2, 'code-bias': 4 },
};

/** IDF004. */
export const INTERVALS_S: readonly number[] = [
  1, 2, 5, 10, 15, 30, 60, 120, 240, 300, 600, 900, 1_800, 3_600, 7_200, 10_800,
];

/** The ends of the range stand for "not available", "do not use" or "too large to send". All read as null. */
function bounded(bits: number, unit: number): Field<number | null> {
  const [field, most] = [signed(bits), 2 ** (bits - 1) - 1];
  return {
    bits,
    read(bytes, at) {
      const units = field.read(bytes, at);
      return Math.abs(units) >= most ? null : units * unit;
    },
    write: (bytes, at, value) =>
      field.write(bytes, at, value === null ? -most - 1 : Math.max(-most, Math.min(most, value / unit))),
  };
}

const fixed = <Value>(value: Value): Field<Value> => ({ bits: 0, read: () => value, write() {} });

/** IDF001. It is written as 1, and any is read: real streams say 3. */
const version: Field<unknown> = { ...unsigned(3), write: (bytes, at) => unsigned(3).write(bytes, at, 1) };

/** IDF013 to IDF018: broadcast less precise. */
const orbitTerms = layout({
  radialM: bounded(22, 1e-4),
  alongM: bounded(20, 4e-4),
  crossM: bounded(20, 4e-4),
  radialMPerS: bounded(21, 1e-6),
  alongMPerS: bounded(19, 4e-6),
  crossMPerS: bounded(19, 4e-6),
});

/** IDF019 to IDF021: precise less broadcast. */
const clockTerms = layout({
  c0M: bounded(22, 1e-4),
  c1MPerS: bounded(21, 1e-6),
  c2MPerS2: bounded(27, 2e-8),
});

export type OrbitTerms = MessageOf<typeof orbitTerms>;
export type ClockTerms = MessageOf<typeof clockTerms>;

/** IDF024 and IDF025. */
export const codeBias = layout({ signal: unsigned(5), biasM: bounded(14, 0.01) });

export interface SsrHeader {
  readonly number: number;
  readonly subtype: number;
  readonly secondS: number;
  readonly interval: number;
  readonly more: boolean;
  readonly isRegional: boolean;
  readonly solutionIssue: number;
  readonly provider: number;
  readonly solution: number;
  readonly count: number;
}

export interface SsrRow {
  readonly prn: number;
  /** BeiDou in RTCM only: toe modulo 8,192 s. The issue says the same. */
  readonly toeS: number;
  readonly issue: number | null;
  readonly orbit: OrbitTerms | null;
  readonly clock: ClockTerms | null;
  /** How many code biases follow. */
  readonly biasCount: number;
}

export interface SsrFormat {
  readonly header: Layout<SsrHeader>;
  readonly row: Layout<SsrRow>;
  readonly issueBits: number;
}

export function ssrFormat(dialect: Dialect, system: System, content: SsrContent): SsrFormat {
  const isRtcm = dialect === 'rtcm';
  const hasOrbit = content === 'orbit' || content === 'combined';
  const datum = hasOrbit ? flag : fixed(false);
  const timing = {
    secondS: unsigned(isRtcm && system === 'R' ? 17 : 20),
    interval: unsigned(4),
    more: flag,
  };
  const source = { solutionIssue: unsigned(4), provider: unsigned(16), solution: unsigned(4) };
  const [number, count] = [unsigned(12), unsigned(6)];
  const issueBits = isRtcm && system === 'E' ? 10 : 8;
  return {
    issueBits,
    header: isRtcm
      ? layout({ number, subtype: fixed(0), ...timing, isRegional: datum, ...source, count })
      : (layout({
          number,
          version,
          subtype: unsigned(8),
          ...timing,
          ...source,
          isRegional: datum,
          count,
        }) as Layout<SsrHeader>),
    row: layout({
      prn: unsigned(isRtcm && system === 'R' ? 5 : 6),
      toeS: isRtcm && system === 'C' && hasOrbit ? unsigned(10, 8) : fixed(0),
      issue: hasOrbit ? unsigned(issueBits) : fixed(null),
      orbit: hasOrbit ? orbitTerms : fixed(null),
      clock: content === 'clock' || content === 'combined' ? clockTerms : fixed(null),
      biasCount: content === 'code-bias' ? unsigned(5) : fixed(0),
    }) as Layout<SsrRow>,
  };
}
