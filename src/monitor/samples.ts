import { EMPTY_SAMPLE, type Sample } from '../figures/sample.ts';
import type { FlaggedEpoch } from './epoch.ts';

/** What is kept of an epoch: a sample of each service, after any stretches without coverage before it. */
export function samplesOf({ second, durationS, services, receiver }: FlaggedEpoch): Sample[] {
  const samples: Sample[] = [...receiver];
  for (const current of services) {
    const service = current.service.name;
    for (const { start, end } of current.uncovered) {
      samples.push({
        ...EMPTY_SAMPLE,
        service,
        second: start,
        durationS: end - start,
        measured: false,
        class: 'noCoverage',
      });
    }
    samples.push({
      service,
      second,
      durationS,
      measured: true,
      class: current.class,
      local: current.local,
      bestFour: current.bestFour,
      allInView: current.allInView,
      wpdop: current.wpdop,
      clockM: current.clockM,
      timeErrorM: current.timeErrorM,
      referenceClock: current.referenceClock,
      ionosphere: current.ionosphere,
      usable: current.usable,
      unfit: current.unfit,
      silent: current.silent,
      ranges: current.ranges,
    });
  }
  return samples;
}
