import { EMPTY_SAMPLE, horizontalM, type Sample } from '../../figures/sample.ts';
import { toLocal } from '../../gnss/geodesy.ts';
import { subtract } from '../../gnss/vector.ts';
import { DEFAULT_THRESHOLD_M } from '../../standards/services.ts';
import type { Disturbance, RangedEpoch } from '../epoch.ts';
import { placeOfFix } from '../ranging/moving-site.ts';

/** The `receiver` service: Annex C 4.4.1 on the receiver's own fixes, however it made them. */
export const fixSamplesOf = (
  epoch: RangedEpoch<unknown>,
  { interference, doubted }: Disturbance,
  thresholdM = DEFAULT_THRESHOLD_M,
): Sample[] =>
  epoch.fixes.map(({ epoch: fix, second, durationS }): Sample => {
    const place = placeOfFix(epoch, fix.time);
    const offsetM = place && fix.ecefM && toLocal(place, subtract(fix.ecefM, place.ecefM));
    const error = offsetM && {
      eastM: offsetM[0],
      northM: offsetM[1],
      upM: offsetM[2],
      pdop: fix.pdop ?? 0,
      satellites: [],
    };
    const isUnreliable = error !== null && horizontalM(error) > thresholdM;
    return Object.assign(
      {},
      EMPTY_SAMPLE as Omit<Sample, 'service' | 'second' | 'durationS' | 'measured' | 'class'>,
      {
        service: 'receiver' as const,
        second,
        durationS,
        measured: true,
        class: error ? (isUnreliable ? ('unreliable' as const) : ('good' as const)) : ('missed' as const),
        local: interference !== null || (doubted && isUnreliable),
        bestFour: error,
        allInView: error,
      },
    );
  });
