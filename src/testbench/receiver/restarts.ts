import type { Fix } from '../../protocols/events.ts';
import type { RestartKind } from '../../protocols/ubx/config/reset.ts';
import type { Check } from '../../settings/scenario/expectations.ts';
import type { ExpectedRestart } from '../../settings/scenario/receiver-expectations.ts';
import { isSolved, type OwnReport } from './own-reports.ts';
import { checkSeries } from './series.ts';

/** Sends the command, unless the receiver cannot take one now. */
export type Commander = (kind: RestartKind, onRefusal: () => void) => boolean;

/** A receiver stops within a second or two of the command, and a link queues less than that. */
const OBEYS_WITHIN_S = 10;

/** NMEA may tell of an epoch this long after a binary message has. */
const LAG_S = 2;

/** The fixes of a restart break off for longer than their interval by at least this. */
const LEAST_BREAK_S = 0.5;

/** A 1 Hz receiver that is silent for longer may have had its fix before it could tell of it. */
const SILENCE_S = 2.5;

/** One step alone may be a gap, and not the interval. */
const LEAST_STEPS = 2;

/** Its multiples fill the range from 0 to 1 evenly, however many there are. */
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

interface Series {
  readonly expected: ExpectedRestart;
  readonly timesS: number[];
  upperBounds: number;
  flaw?: string;
}

/**
 * Commands one restart after another, and times each on the caller's clock, as a receiver that restarts loses its
 * own. Fixes from before a restart are still on their way after the command, so only one after a break counts.
 */
export class Restarts {
  readonly #series: readonly Series[];
  readonly #command: Commander;
  #waitingSinceS: number | null = null;
  #commandedS: number | null = null;
  /** The unbroken run of fixes up to now: when it began, and its latest time and shortest step by the receiver. */
  #fixes: { sinceS: number; heardS: number; time: number; stepS: number; steps: number } | null = null;
  #isLost = false;
  #isHeld = false;
  #heardS = 0;
  #spokeAgainS = Number.NEGATIVE_INFINITY;

  constructor(expected: readonly ExpectedRestart[], command: Commander) {
    this.#series = expected.map((one) => ({ expected: one, timesS: [], upperBounds: 0 }));
    this.#command = command;
  }

  get isDone(): boolean {
    return this.#current === undefined;
  }

  get isAwaitingFix(): boolean {
    return this.#commandedS !== null;
  }

  get #current(): Series | undefined {
    return this.#series.find(({ expected, timesS, flaw }) => !flaw && timesS.length < expected.times);
  }

  add(report: OwnReport, nowS: number): void {
    if (report.type === 'fix') this.#addFix(report, nowS);
    if (report.type !== 'heard') return;
    if (nowS - this.#heardS > SILENCE_S) this.#spokeAgainS = nowS;
    this.#heardS = nowS;
  }

  /** To be called often, and after each batch of reports. */
  tick(nowS: number): void {
    const series = this.#current;
    if (!series) return;
    const { kind, hold, spread, timeout } = series.expected;
    const fixes = this.#fixes;
    this.#waitingSinceS ??= nowS;
    if (this.#commandedS !== null) {
      const waitedS = nowS - this.#commandedS;
      const wentOnS = (fixes?.heardS ?? 0) - this.#commandedS;
      if (
        !this.#isLost &&
        (wentOnS >= OBEYS_WITHIN_S || (waitedS > timeout && waitedS - wentOnS < SILENCE_S))
      )
        this.#giveUp(series, 'the fix went on unbroken, so the receiver did not restart', nowS);
      else if (waitedS > timeout) this.#giveUp(series, `no fix within ${timeout} s`, nowS);
      return;
    }
    const holdS = hold + spread * ((series.timesS.length * GOLDEN_SHARE) % 1);
    const isSteady =
      fixes !== null &&
      !this.#isLost &&
      fixes.steps >= LEAST_STEPS &&
      nowS - fixes.heardS < fixes.stepS + LEAST_BREAK_S &&
      nowS - fixes.sinceS >= holdS;
    const refused = (): void => this.#giveUp(series, 'the receiver refused the command', nowS);
    if (isSteady && this.#command(kind, refused)) this.#commandedS = nowS;
    else if (nowS - this.#waitingSinceS > timeout + holdS) this.#giveUp(series, this.#whyNot(isSteady), nowS);
  }

  checks(): Check[] {
    return this.#series.map(({ expected, timesS, upperBounds, flaw }) => {
      const { kind, times } = expected;
      const cause = flaw ?? (timesS.length < times ? 'the run ended first' : undefined);
      return checkSeries(
        `first fix after ${times} ${kind} ${times === 1 ? 'start' : 'starts'}`,
        expected,
        timesS,
        cause && `restart ${timesS.length + 1}: ${cause}`,
        upperBounds > 0
          ? `${upperBounds} may be shorter, as the receiver was silent until its fix`
          : undefined,
      );
    });
  }

  #addFix(fix: Fix, nowS: number): void {
    const before = this.#fixes;
    const stepS = fix.time - (before?.time ?? Number.NEGATIVE_INFINITY);
    // Two protocols give one epoch times that differ by their rounding.
    if (stepS < 0.02 && stepS >= -LAG_S) return;
    this.#isHeld = fix.isHeld === true;
    this.#isLost = !isSolved(fix);
    if (this.#isLost) return;
    const latest = { heardS: nowS, time: fix.time };
    if (before && stepS > 0 && stepS < before.stepS + Math.max(LEAST_BREAK_S, before.stepS / 2)) {
      this.#fixes = { ...before, ...latest, stepS: Math.min(before.stepS, stepS), steps: before.steps + 1 };
      return;
    }
    this.#fixes = { ...latest, sinceS: nowS, stepS: Number.POSITIVE_INFINITY, steps: 0 };
    const series = this.#current;
    if (!series || this.#commandedS === null) return;
    series.timesS.push(nowS - this.#commandedS);
    if (this.#spokeAgainS > this.#commandedS && nowS - this.#spokeAgainS < 1) series.upperBounds++;
    [this.#commandedS, this.#waitingSinceS] = [null, nowS];
  }

  #giveUp(series: Series, flaw: string, nowS: number): void {
    series.flaw = flaw;
    [this.#commandedS, this.#waitingSinceS] = [null, nowS];
  }

  #whyNot(isSteady: boolean): string {
    if (isSteady) return 'not sent, as the receiver did not answer as a make that sismon can restart';
    if (this.#isHeld) return 'not sent, as the receiver repeats a fixed position and makes no fix';
    return `not sent, as the receiver had ${this.#fixes ? 'no steady fix' : 'no fix'} to restart from`;
  }
}
