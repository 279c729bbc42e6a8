import type { LeapSeconds } from '../../gnss/leap-seconds.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import { prnOf, type Satellite, SYSTEMS, type System, satelliteOf } from '../../gnss/satellite.ts';
import { BEIDOU_LAG_S, DAY_S, type GpsTime, later, secondOfWeek, WEEK_S } from '../../gnss/time.ts';
import { readBits } from '../../navigation/bits.ts';
import { toMoscowS } from '../../navigation/glonass/time.ts';
import type { MessageOf } from '../../navigation/layout.ts';
import { messageNumber, rtcm3Frame } from './frame.ts';
import {
  type ClockTerms,
  codeBias,
  type Dialect,
  IGS_SSR,
  INTERVALS_S,
  NUMBERING,
  type OrbitTerms,
  type SsrContent,
  type SsrFormat,
  ssrFormat,
} from './ssr-layouts.ts';
import type { TimeTag } from './time-tag.ts';

export interface SsrSatellite {
  readonly satellite: Satellite;
  /** Names the data set that the orbit terms correct: see `hasIssue`. */
  readonly issue: number | null;
  readonly orbit: OrbitTerms | null;
  readonly clock: ClockTerms | null;
  readonly biases: readonly MessageOf<typeof codeBias>[];
}

interface SsrKind {
  readonly dialect: Dialect;
  readonly system: System;
  readonly content: SsrContent;
}

/** One message of orbit, clock or code-bias corrections. It does not say its week. */
export interface Ssr extends SsrKind {
  readonly type: 'ssr';
  /** As `ssrName` gives it. */
  readonly kind: string;
  readonly tag: TimeTag;
  readonly intervalS: number;
  /** More messages of this epoch follow. */
  readonly more: boolean;
  /** The orbits are in a regional datum, not ITRF. */
  readonly isRegional: boolean;
  /** Orbits and clocks belong together only where all three agree. */
  readonly provider: number;
  readonly solution: number;
  readonly solutionIssue: number;
  readonly satellites: readonly SsrSatellite[];
}

const codeOf = ({ dialect, system, content }: SsrKind): number =>
  NUMBERING[dialect][system] + NUMBERING[dialect][content];

const nameOf = (dialect: Dialect, code: number): string =>
  dialect === 'igs' ? `rtcm3-${IGS_SSR}-${code}` : `rtcm3-${code}`;

const KINDS = new Map<string, SsrKind>();
for (const dialect of ['rtcm', 'igs'] as const)
  for (const system of SYSTEMS)
    for (const content of ['orbit', 'clock', 'combined', 'code-bias'] as const)
      KINDS.set(nameOf(dialect, codeOf({ dialect, system, content })), { dialect, system, content });

const formats = new Map<string, SsrFormat>();
const formatOf = ({ dialect, system, content }: SsrKind): SsrFormat =>
  entryOf(formats, dialect + system + content, () => ssrFormat(dialect, system, content));

/** What to count a message by: `rtcm3-1060`, or with its subtype `rtcm3-4076-23`. */
export function ssrName(payload: Uint8Array): string {
  const number = messageNumber(payload);
  return number === IGS_SSR ? nameOf('igs', readBits(payload, 15, 8)) : nameOf('rtcm', number);
}

/** IGS SSR tags every system in GPS time. RTCM uses each system's own, and for GLONASS the time of day. */
function tagOf({ dialect, system }: SsrKind, secondS: number): TimeTag {
  if (dialect === 'igs') return { system: 'G', secondS, periodS: WEEK_S };
  return { system, secondS, periodS: system === 'R' ? DAY_S : WEEK_S };
}

/** Null for a message that is no correction. */
export function readSsr(payload: Uint8Array): Ssr | 'corrupt' | 'unsupported' | null {
  const number = messageNumber(payload);
  if (number < NUMBERING.rtcm.G || (number > NUMBERING.rtcm.R + 3 && number < NUMBERING.rtcm.E)) return null;
  const name = ssrName(payload);
  const kind = KINDS.get(name);
  if (!kind) return number === IGS_SSR ? 'unsupported' : null;
  const { header, row } = formatOf(kind);
  const { secondS, interval, count, more, isRegional, provider, solution, solutionIssue } =
    header.read(payload);
  const satellites: SsrSatellite[] = [];
  let at = header.bits;
  for (let index = 0; index < count; index++) {
    const { prn, issue, orbit, clock, biasCount } = row.read(payload, at);
    const first = at + row.bits;
    const biases = Array.from({ length: biasCount }, (_, n) =>
      codeBias.read(payload, first + n * codeBias.bits),
    );
    at = first + biasCount * codeBias.bits;
    const satellite = satelliteOf(kind.system, prn);
    if (satellite) satellites.push({ satellite, issue, orbit, clock, biases });
  }
  const tag = tagOf(kind, secondS);
  if (at > 8 * payload.length || secondS > tag.periodS) return 'corrupt';
  // An early draft gave BeiDou's issue 16 bits more, and would read as nonsense.
  if (kind.system === 'C' && count > 0 && 8 * payload.length - at >= 16 * count) return 'unsupported';
  const intervalS = INTERVALS_S[interval] ?? 1;
  const source = { provider, solution, solutionIssue };
  return { type: 'ssr', kind: name, ...kind, tag, intervalS, more, isRegional, ...source, satellites };
}

/** The number by which a correction names a data set (IDF012). */
export function issueOf(ephemeris: Ephemeris, leaps?: LeapSeconds): number {
  if (ephemeris.message === 'glonass-fdma')
    return Math.round((toMoscowS(ephemeris.toe, leaps) % DAY_S) / 900) % 96;
  // BeiDou's AODE is an age, which many sets share.
  if (ephemeris.message === 'beidou-d')
    return Math.floor(secondOfWeek(later(ephemeris.toe, -BEIDOU_LAG_S)) / 720) % 240;
  return ephemeris.issue;
}

export function hasIssue(ephemeris: Ephemeris, issue: number, dialect: Dialect): boolean {
  const own = issueOf(ephemeris);
  if (ephemeris.message === 'glonass-fdma') return own === issue % 128;
  // A real stream is 120 off, as from counting toe on across weeks. That is a day, so no two live sets collide.
  if (ephemeris.message === 'beidou-d') return own % 120 === issue % 120;
  return (dialect === 'igs' ? own % 256 : own) === issue;
}

/** A frame holds so many of the longest rows. */
const MOST_ROWS = 36;

type Sent = SsrKind & Pick<Ssr, 'intervalS' | 'provider' | 'solution' | 'solutionIssue'>;

/** One epoch of orbits, clocks or both, in as many frames as it takes. */
export function ssrFrames(
  sent: Sent,
  time: GpsTime,
  sets: readonly (Pick<SsrSatellite, 'orbit' | 'clock'> & { readonly ephemeris: Ephemeris })[],
  leaps?: LeapSeconds,
): Uint8Array[] {
  const { header, row, issueBits } = formatOf(sent);
  const { system, periodS } = tagOf(sent, 0);
  const ownS = system === 'R' ? toMoscowS(time, leaps) : time - (system === 'C' ? BEIDOU_LAG_S : 0);
  const frames: Uint8Array[] = [];
  for (let first = 0; first < sets.length; first += MOST_ROWS) {
    const part = sets.slice(first, first + MOST_ROWS);
    const payload = new Uint8Array(Math.ceil((header.bits + part.length * row.bits) / 8));
    header.write(payload, 0, {
      ...sent,
      number: sent.dialect === 'igs' ? IGS_SSR : codeOf(sent),
      subtype: codeOf(sent),
      secondS: ownS % periodS,
      interval: INTERVALS_S.indexOf(sent.intervalS),
      more: first + MOST_ROWS < sets.length,
      isRegional: false,
      count: part.length,
    });
    for (const [index, { ephemeris, orbit, clock }] of part.entries()) {
      row.write(payload, header.bits + index * row.bits, {
        prn: prnOf(ephemeris.satellite),
        toeS: 8 * Math.floor((secondOfWeek(later(ephemeris.toe, -BEIDOU_LAG_S)) % 8_192) / 8),
        issue: issueOf(ephemeris, leaps) % 2 ** issueBits,
        orbit,
        clock,
        biasCount: 0,
      });
    }
    frames.push(rtcm3Frame(payload));
  }
  return frames;
}
