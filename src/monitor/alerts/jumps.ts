import { type Cause, lengthOf, MAY_BE_FORGED, type MonitorEvent } from '../../figures/event.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import { type Jump, jumpBetween } from '../../gnss/orbits/jump.ts';
import { type Satellite, type System, systemOf } from '../../gnss/satellite.ts';
import { type GpsTime, HOUR_S } from '../../gnss/time.ts';
import { isRedatedCopy } from '../../navigation/vetting/twins.ts';
import type { DataSetJump, NewDataSet } from '../epoch.ts';
import type { Emit } from '../stage.ts';

/** Several times the largest jumps of ordinary days. */
const ABNORMAL_M: Record<System, Jump> = {
  G: { orbitM: 25, clockM: 20 },
  E: { orbitM: 15, clockM: 10 },
  R: { orbitM: 30, clockM: 20 },
  C: { orbitM: 25, clockM: 20 },
};

const SAME_FAULT_S = 2 * HOUR_S;

/** Receivers mistake one satellite for another, such as two of GLONASS that share a channel. */
const ANOTHER_SATELLITE_M = 2e6;

/** Holds each new data set against the one before it. */
export class JumpWatch {
  readonly #emit: Emit<DataSetJump | MonitorEvent>;
  readonly #jumpedAt = new Map<Satellite, GpsTime>();
  readonly #baselines = new Map<string, NewDataSet>();

  constructor(emit: Emit<DataSetJump | MonitorEvent>) {
    this.#emit = emit;
  }

  /** A set that comes while no satellite may be blamed could be forged: it is no baseline, and no statistic. */
  add(set: NewDataSet, blame: Cause): void {
    const { time, ephemeris } = set;
    const { satellite, message } = ephemeris;
    const old = this.#baselines.get(keyOf(ephemeris));
    // A receiver's bad copy may come before the good one, and the step between them is not the satellite's.
    const isCopy = old !== undefined && isRedatedCopy(old.ephemeris, ephemeris);
    const jump = old && !isCopy ? jumpBetween(old.ephemeris, ephemeris, time) : null;
    const isMisfiled = (jump?.orbitM ?? 0) > ANOTHER_SATELLITE_M;
    const isGenuine = !isMisfiled && blame === 'satellite';
    if (isGenuine) this.#baselines.set(keyOf(ephemeris), set);
    if (!old || !jump) return;
    // A satellite that warns its users may move as it likes.
    const healthy = old.healthy && set.healthy;
    if (isGenuine) this.#emit({ type: 'jump', time, satellite, message, healthy, ...jump });
    const limit = ABNORMAL_M[systemOf(satellite)];
    if (!healthy || (jump.orbitM <= limit.orbitM && Math.abs(jump.clockM) <= limit.clockM)) return;
    // The way back from a bad upload, or the same jump in a second message, is the same fault.
    const isSameFault = Math.abs(time - (this.#jumpedAt.get(satellite) ?? 0)) <= SAME_FAULT_S;
    this.#jumpedAt.set(satellite, time);
    if (isSameFault) return;
    const doubt = isMisfiled
      ? " It may be another satellite's, filed under the wrong name."
      : ` ${MAY_BE_FORGED}`;
    this.#emit({
      type: 'event',
      kind: 'data-set-jump',
      start: time,
      end: time,
      service: null,
      satellite,
      cause: isGenuine ? 'satellite' : 'unknown',
      message: `A new data set, flagged healthy, moves ${satellite} by ${lengthOf(jump.orbitM)} and its clock by ${lengthOf(jump.clockM)}.${isGenuine ? '' : doubt}`,
    });
  }
}

const keyOf = ({ message, satellite }: Ephemeris): string => `${message} ${satellite}`;
