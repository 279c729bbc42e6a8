import type { Satellite, System } from '../gnss/satellite.ts';
import type { Fault } from './faults/fault.ts';
import { VirtualReceiver, type VirtualReceiverOptions } from './receiver.ts';

/** A few faults for the demo's first minutes, on whichever satellites are highest then. */
export function demoFaults(options: VirtualReceiverOptions): Fault[] {
  const { tracked } = new VirtualReceiver({ ...options, warmStart: false }).step();
  const byHeight = tracked.toSorted((a, b) => b.direction.elevationRad - a.direction.elevationRad);
  const highest = (system: System): Satellite | undefined =>
    byHeight.find(({ satellite }) => satellite[0] === system)?.satellite;
  return [
    // A clock fault of twice the 10.6 m that GPS promises.
    { kind: 'range-step', at: 20, for: 30, satellite: highest('G'), metres: 20 },
    { kind: 'health', at: 60, for: 90, satellite: highest('E'), flag: 'out-of-service' },
    { kind: 'jamming', at: 210, for: 20, db: 18 },
  ];
}
