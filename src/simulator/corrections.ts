import { crossProduct, unit } from '../analysis/orbits/axes.ts';
import { TGD1_FACTOR } from '../figures/orbit-error.ts';
import { SPEED_OF_LIGHT_M_PER_S } from '../gnss/constants.ts';
import type { Ephemeris } from '../gnss/orbits/ephemeris.ts';
import { satelliteState } from '../gnss/orbits/state.ts';
import { prnOf, SYSTEMS, type System, systemOf } from '../gnss/satellite.ts';
import { type GpsTime, later } from '../gnss/time.ts';
import { dot, subtract } from '../gnss/vector.ts';
import { ephemerisFrame } from '../protocols/rtcm3/ephemeris-writer.ts';
import { type SsrSatellite, ssrFrames } from '../protocols/rtcm3/ssr.ts';
import type { Dialect } from '../protocols/rtcm3/ssr-layouts.ts';
import { activeAt, sumAt } from './faults/fault.ts';
import { HEALTH_BITS } from './output/rtcm3.ts';
import type { VirtualReceiver } from './receiver.ts';
import type { Transmitter } from './transmitter.ts';

export const CORRECTION_FORMATS = { ssr: 'rtcm', 'igs-ssr': 'igs' } as const satisfies Record<
  string,
  Dialect
>;

export type CorrectionFormat = keyof typeof CORRECTION_FORMATS;

const [CORRECTIONS_EVERY_S, DATA_SETS_EVERY_S] = [5, 30];

/** A provider's clocks of each system share an offset that means nothing. */
const DATUM_M: Record<System, number> = { G: 0.3, E: -2, R: 7, C: -30 };

/** What a perfect provider would send of the virtual receiver's whole sky: corrections, and the sets they name. */
export class VirtualProvider {
  readonly #receiver: VirtualReceiver;
  readonly #dialect: Dialect;
  #time: GpsTime;

  constructor(receiver: VirtualReceiver, format: CorrectionFormat) {
    this.#receiver = receiver;
    this.#dialect = CORRECTION_FORMATS[format];
    this.#time = receiver.start;
  }

  /** The next second's bytes. */
  next(): Uint8Array {
    const { start, timeline, transmitters, leapSeconds } = this.#receiver;
    const time = this.#time;
    this.#time = later(time, 1);
    if ((time - start) % CORRECTIONS_EVERY_S !== 0 || activeAt(timeline.of('corrections-silence'), time))
      return new Uint8Array(0);
    const heard = transmitters.flatMap((transmitter) => {
      const { satellite, craft } = transmitter;
      const flag = craft.flagAt(time);
      const health = HEALTH_BITS[`${satellite[0]} ${flag}`];
      // A satellite whose warning RTCM cannot carry is left out, as is a silent one.
      if ((flag && !health) || activeAt(craft.faults.silences, time)) return [];
      return { transmitter, health, ephemeris: transmitter.broadcastSetAt(time).ephemeris };
    });
    const sets = (time - start) % DATA_SETS_EVERY_S === 0 ? heard : [];
    const sent = { dialect: this.#dialect, intervalS: CORRECTIONS_EVERY_S, content: 'combined' } as const;
    return Buffer.concat([
      ...sets.map(({ ephemeris, health }) => ephemerisFrame(ephemeris, health, leapSeconds)),
      ...SYSTEMS.flatMap((system) => {
        const rows = heard
          .filter(({ ephemeris }) => systemOf(ephemeris.satellite) === system)
          .map(({ transmitter, ephemeris }) => ({ ephemeris, ...this.#terms(transmitter, ephemeris, time) }));
        const source = { system, provider: 0, solution: 0, solutionIssue: 0 };
        return ssrFrames({ ...sent, ...source }, time, rows, leapSeconds);
      }),
    ]);
  }

  #terms(from: Transmitter, ephemeris: Ephemeris, time: GpsTime): Pick<SsrSatellite, 'orbit' | 'clock'> {
    const [truth, broadcast] = [from.state(time, 0), satelliteState(ephemeris, time)];
    // Unlike those of `orbits`, the format's axes rest on the Earth-fixed velocity.
    const along = unit(subtract(satelliteState(ephemeris, time, 0.01).positionM, broadcast.positionM));
    const cross = unit(crossProduct(broadcast.positionM, along));
    const errorM = subtract(broadcast.positionM, truth.positionM);
    const [radialM, alongM, crossM] = [crossProduct(along, cross), along, cross].map((one) =>
      dot(errorM, one),
    );
    // Precise BeiDou clocks are those of the B1I/B3I pair.
    const pairS = ephemeris.message === 'beidou-d' ? TGD1_FACTOR * (ephemeris.groupDelayS.B1I ?? 0) : 0;
    const jumpM = sumAt(
      this.#receiver.timeline.of('corrections-jump'),
      time,
      ({ metres = 0, share = 0 }) => metres * (1 + share * Math.sin(prnOf(from.satellite))),
    );
    const offsetM = DATUM_M[systemOf(from.satellite)] + jumpM;
    return {
      orbit: {
        ...{ radialM: radialM ?? null, alongM: alongM ?? null, crossM: crossM ?? null },
        ...{ radialMPerS: 0, alongMPerS: 0, crossMPerS: 0 },
      },
      clock: {
        c0M: SPEED_OF_LIGHT_M_PER_S * (truth.clockS - broadcast.clockS - pairS) + offsetM,
        c1MPerS: 0,
        c2MPerS2: 0,
      },
    };
  }
}
