import type { Satellite, System } from '../../gnss/satellite.ts';
import { type GpsTime, later } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';

export interface Parameters {
  readonly satellite?: Satellite;
  readonly system?: System;
  readonly flag?: string;
  readonly metres?: number;
  readonly metresPerS?: number;
  readonly metresPerS2?: number;
  readonly nanoseconds?: number;
  readonly milliseconds?: number;
  readonly cycles?: number;
  readonly db?: number;
  /** East, north and up, in metres. */
  readonly offset?: Vector;
  readonly share?: number;
  readonly baud?: number;
  readonly week?: number;
}

type Name = keyof Parameters;

/** Each kind of fault, the parameters that it needs, and those that it may have. */
const KINDS = {
  'range-step': { needs: ['satellite', 'metres'] },
  'range-ramp': { needs: ['satellite', 'metresPerS'] },
  'range-acceleration': { needs: ['satellite', 'metresPerS2'] },
  'clock-jump': { needs: ['satellite', 'nanoseconds'] },
  'bad-upload': { needs: ['satellite', 'metres'], may: ['nanoseconds'] },
  health: { needs: ['flag'], may: ['satellite', 'system'] },
  silent: { needs: [], may: ['satellite', 'system'] },
  stale: { needs: [], may: ['satellite', 'system'] },
  'utc-offset': { needs: ['system', 'nanoseconds'] },
  'leap-second': { needs: [] },
  'week-rollover': { needs: [], may: ['week'] },
  'selective-availability': { needs: [] },
  'ionospheric-storm': { needs: ['metres'], may: ['metresPerS'] },
  reflection: { needs: ['satellite', 'metres'], may: ['db'] },
  jamming: { needs: ['db'] },
  spoofing: { needs: ['offset'] },
  'receiver-clock-step': { needs: ['milliseconds'] },
  'cycle-slip': { needs: ['satellite', 'cycles'] },
  'bit-errors': { needs: ['share'] },
  'lost-bytes': { needs: ['share'] },
  'link-silence': { needs: [] },
  'corrections-silence': { needs: [] },
  'corrections-jump': { needs: ['metres'], may: ['share'] },
  restart: { needs: [], may: ['baud'] },
} as const;

export type FaultKind = keyof typeof KINDS;

export const FAULT_KINDS: Record<
  FaultKind,
  { readonly needs: readonly Name[]; readonly may?: readonly Name[] }
> = KINDS;

/** As a scenario gives it: `at` seconds after the start, and for ever unless it says how long. */
export interface Fault extends Parameters {
  readonly kind: FaultKind;
  readonly at: number;
  readonly for?: number;
}

export interface Timed extends Fault {
  readonly from: GpsTime;
  readonly until: number;
}

/** How long a restart keeps the receiver away, unless its fault says. */
const RESTART_S = 15;

/** A scenario's faults, on the clock. */
export class Timeline {
  readonly #faults: readonly Timed[];

  constructor(faults: readonly Fault[], start: GpsTime) {
    this.#faults = faults.map((fault) => {
      const from = later(start, fault.at);
      return {
        ...fault,
        from,
        until: from + (fault.for ?? (fault.kind === 'restart' ? RESTART_S : Number.POSITIVE_INFINITY)),
      };
    });
  }

  of(kind: FaultKind): Timed[] {
    return this.#faults.filter((fault) => fault.kind === kind);
  }

  /** Those that strike this satellite, alone or with its whole system. */
  on(satellite: Satellite, ...kinds: FaultKind[]): Timed[] {
    return this.#faults.filter(
      (fault) =>
        kinds.includes(fault.kind) &&
        (fault.satellite ? fault.satellite === satellite : (fault.system ?? 'G') === satellite[0]),
    );
  }
}

export const isOn = ({ from, until }: Timed, time: number): boolean => time >= from && time < until;

export const activeAt = (faults: readonly Timed[], time: number): Timed | undefined =>
  faults.findLast((fault) => isOn(fault, time));

export function sumAt(
  faults: readonly Timed[],
  time: number,
  sizeOf: (fault: Timed) => number | undefined,
): number {
  let sum = 0;
  for (const fault of faults) if (isOn(fault, time)) sum += sizeOf(fault) ?? 0;
  return sum;
}
