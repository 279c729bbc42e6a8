import type { Satellite } from '../gnss/satellite.ts';
import type { AssessedEpoch } from '../monitor/epoch.ts';
import type { Check } from '../settings/scenario/expectations.ts';
import type { Scenario } from '../settings/scenario/scenario.ts';
import type { Fault, FaultKind } from '../simulator/faults/fault.ts';
import type { ServiceName } from '../standards/services.ts';
import { endOf, faultText } from './unseen-faults.ts';

/** These leave the link or a satellite mute, so what counts is that it was heard at some other time. */
const MUTING: readonly FaultKind[] = [
  'silent',
  'link-silence',
  'restart',
  'jamming',
  'bit-errors',
  'lost-bytes',
];

/** These show in the navigation message. The satellite need not be ranged with. */
const BROADCAST: readonly FaultKind[] = ['health', 'stale', 'bad-upload', 'utc-offset'];

/** What a run gave the monitor to judge, so that nothing passes for want of data. */
export class Witness {
  /** The services that had a range, or a second other than `missed`. */
  readonly judged = new Set<ServiceName>();
  /** The time in which any had. A receiver's own fix counts only where it gives nothing else. */
  judgedS = 0;
  readonly #unseen: Set<Fault>;
  readonly #faults: readonly Fault[];

  constructor({ fault = [], corrected, expect }: Scenario, isVirtual: boolean) {
    // Corrections and the almanac tell of satellites that are out of view. That a virtual one falls mute
    // was proved before the run.
    const isToldOf = ({ kind, satellite }: Fault): boolean =>
      (isVirtual && (corrected || MUTING.includes(kind))) ||
      (kind === 'health' && !!expect?.status?.some((one) => one.satellite === satellite));
    this.#faults = fault;
    this.#unseen = new Set(fault.filter((one) => !isToldOf(one)));
  }

  /** Takes the epochs of the run itself, `atS` after its start. */
  add({ services, receiver, measurements, sky, durationS }: AssessedEpoch, atS: number): void {
    const judged = services.filter((one) => one.ranges.length > 0 || one.class !== 'missed');
    const hasFix = receiver.some((fix) => fix.class !== 'missed');
    for (const { service } of judged) this.judged.add(service.name);
    if (hasFix) this.judged.add('receiver');
    if (services.length > 0 ? judged.length > 0 : hasFix) this.judgedS += durationS;
    for (const fault of this.#unseen) {
      const isMuting = MUTING.includes(fault.kind);
      if (!isMuting && (atS < fault.at || atS >= endOf(fault, Number.POSITIVE_INFINITY))) continue;
      const isStruck = ({ satellite }: { satellite: Satellite }): boolean =>
        satellite.startsWith(fault.satellite ?? fault.system ?? '');
      const isSeen =
        !(fault.satellite ?? fault.system) ||
        (services.length === 0 && sky.some((one) => one.cn0DbHz !== null && isStruck(one))) ||
        (isMuting || BROADCAST.includes(fault.kind)
          ? measurements.some(isStruck)
          : services.some(({ ranges }) => ranges.some(isStruck)));
      if (isSeen) this.#unseen.delete(fault);
    }
  }

  /** A failure for each fault that nobody was there to see. `endS` is for a run whose length was not known beforehand. */
  checks(endS = Number.POSITIVE_INFINITY): Check[] {
    // One that mutes the link for good is itself the end.
    const isLate = ({ at, kind }: Fault): boolean => (MUTING.includes(kind) ? at > endS : at >= endS);
    const unseen = this.#faults.filter((fault) => isLate(fault) || this.#unseen.has(fault));
    return unseen.map((fault) => {
      const expected = `the fault ${faultText(fault)} could show`;
      if (isLate(fault))
        return { expected, observed: `the run, which has no duration, ended at ${endS} s`, passed: false };
      const isHeardOnly = MUTING.includes(fault.kind) || BROADCAST.includes(fault.kind);
      const lack = isHeardOnly ? 'was not tracked' : 'was not tracked with an ephemeris';
      return {
        expected,
        observed:
          (fault.satellite ?? fault.system)
            ? `${fault.satellite ?? 'the system'} ${lack}`
            : 'no epoch came then',
        passed: false,
      };
    });
  }
}
