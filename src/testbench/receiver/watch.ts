import { InputError } from '../../gnss/input-error.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Check } from '../../settings/scenario/expectations.ts';
import type { ReceiverExpectations } from '../../settings/scenario/receiver-expectations.ts';
import type { Scenario } from '../../settings/scenario/scenario.ts';
import type { VerifyOptions } from '../api.ts';
import { checkBounds, checkDrop, checkReacquisition } from './conduct-checks.ts';
import { FixLog, type Truth } from './fix-log.ts';
import { OwnReports } from './own-reports.ts';
import { type Commander, Restarts } from './restarts.ts';

/** Follows the receiver's own solution through a run, and restarts it where the scenario asks. */
export class ReceiverWatch {
  /** Set once there is a way to the receiver. */
  command: Commander = () => false;
  readonly hasRestarts: boolean;
  readonly needsLists: boolean;
  readonly #isWanted: boolean;
  readonly #expected: Required<ReceiverExpectations>;
  readonly #isOpenEnded: boolean;
  readonly #reports: OwnReports;
  readonly #log: FixLog;
  readonly #restarts: Restarts;

  constructor({ expect = {}, start, duration }: Scenario, truth: Truth, near = start) {
    const { restart = [], reacquisition = [], drop = [], bounds = [] } = expect;
    this.#expected = { restart, reacquisition, drop, bounds };
    this.hasRestarts = restart.length > 0;
    this.#isOpenEnded = this.hasRestarts && duration === undefined;
    this.needsLists = drop.length > 0;
    this.#isWanted = Object.values(this.#expected).some((entries) => entries.length > 0);
    this.#reports = new OwnReports(near);
    this.#log = new FixLog(truth, [...new Set(drop.map(({ satellite }) => satellite))]);
    this.#restarts = new Restarts(restart, (kind, onRefusal) => this.command(kind, onRefusal));
  }

  /** A scenario that has restarts and no duration ends with the last of them. */
  get isOver(): boolean {
    return this.#isOpenEnded && this.#restarts.isDone;
  }

  /** The receiver may well be silent now, and the restart has a timeout of its own. */
  get isAwaitingFix(): boolean {
    return this.#restarts.isAwaitingFix;
  }

  /** `nowS` is by a clock that a restart does not touch. */
  hear(bytes: Uint8Array, nowS = 0): void {
    if (!this.#isWanted) return;
    for (const report of this.#reports.push(bytes)) {
      this.#log.add(report);
      this.#restarts.add(report, nowS);
    }
  }

  tick(nowS: number): void {
    this.#restarts.tick(nowS);
  }

  checks(start: GpsTime | null): Check[] {
    const { reacquisition, drop, bounds } = this.#expected;
    const log = start === null ? [] : this.#log.since(start);
    return [
      ...this.#restarts.checks(),
      ...reacquisition.map((expected) => checkReacquisition(expected, log)),
      ...drop.map((expected) => checkDrop(expected, log)),
      ...bounds.map((expected) => checkBounds(expected, log)),
    ];
  }
}

/** Refuses restarts that nothing could obey. */
export function checkRestartable(
  { expect, format = 'ubx' }: Scenario,
  { port, source, capture, passive }: VerifyOptions,
): void {
  if (!expect?.restart?.length) return;
  const cause =
    (capture !== undefined && 'a capture cannot be restarted. Use --port') ||
    (source !== undefined && 'sismon sends no commands over a network. Use --port') ||
    (port !== undefined && passive && 'a passive link sends nothing. Leave out --passive') ||
    (port === undefined &&
      format !== 'ubx' &&
      'the virtual receiver takes commands only with format = "ubx"');
  if (cause) throw new InputError(`commands restarts, but ${cause}.`);
}
