import type { IonosphereModel } from '../../figures/sample.ts';
import { beidouKlobucharDelayM } from '../../gnss/atmosphere/beidou-klobuchar.ts';
import { klobucharDelayM } from '../../gnss/atmosphere/klobuchar.ts';
import { nequickG } from '../../gnss/atmosphere/nequick/nequick-g.ts';
import { ntcmG } from '../../gnss/atmosphere/ntcm-g.ts';
import type { Direction, Place } from '../../gnss/geodesy.ts';
import { SIGNALS } from '../../gnss/signal.ts';
import type { Vector } from '../../gnss/vector.ts';
import type { Service } from '../../standards/services.ts';
import type { TrackedEpoch } from '../epoch.ts';
import type { Station } from '../station.ts';

/** The delay times the square of the frequency, which is the same for every signal along one path. */
export type Slant = (direction: Direction, satelliteM: Vector) => number;

export interface IonosphereCorrection {
  readonly model: IonosphereModel;
  over(place: Place): Slant;
}

/** 40.3 m³/s² for each electron, and 10¹⁶ electrons a square metre in one TEC unit. */
const M_HZ2_PER_TECU = 40.3e16;

const L1_HZ2 = SIGNALS.L1.frequencyHz ** 2;
const B1I_HZ2 = SIGNALS.B1I.frequencyHz ** 2;

const uncorrected = (model: IonosphereModel): IonosphereCorrection => ({ model, over: () => () => 0 });

/** A system without its own coefficients borrows those of GPS. */
export function ionosphereFor(
  service: Service,
  { broadcast, time }: TrackedEpoch,
  { iono, nequick }: Station,
): IonosphereCorrection {
  if (service.signals.length === 2) return uncorrected('dual-frequency');
  const { G: gps, [service.system]: own } = broadcast.ionosphere;
  const chosen = iono === 'klobuchar' ? gps : (own ?? gps);
  if (!chosen) return uncorrected('none');
  if (chosen.system !== 'E') {
    const [model, delayM, hz2] =
      chosen.system === 'G'
        ? (['klobuchar', klobucharDelayM, L1_HZ2] as const)
        : (['beidou-klobuchar', beidouKlobucharDelayM, B1I_HZ2] as const);
    return { model, over: (place) => (direction) => hz2 * delayM(chosen, place, direction, time) };
  }
  return {
    model: nequick ? 'nequick-g' : 'ntcm-g',
    over(place: Place): Slant {
      if (nequick) {
        const tecuTo = nequickG(nequick, chosen.ai, place, time);
        return (_, satelliteM) => M_HZ2_PER_TECU * tecuTo(satelliteM);
      }
      const tecuAlong = ntcmG(chosen.ai, place, time);
      return (direction) => M_HZ2_PER_TECU * tecuAlong(direction);
    },
  };
}
