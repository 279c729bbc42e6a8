import { SPEED_OF_LIGHT_M_PER_S as LIGHT_M_PER_S } from '../gnss/constants.ts';
import type { Satellite } from '../gnss/satellite.ts';
import { frequencyHz, SIGNALS } from '../gnss/signal.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Measurement } from '../protocols/events.ts';
import type { Band } from './constellation.ts';
import type { Random } from './random.ts';

/** What all the signals of one satellite have in common, at one epoch. */
export interface Ray {
  readonly time: GpsTime;
  /** Geometry, both clocks and the troposphere: all that is the same on every frequency. */
  readonly rangeM: number;
  readonly rateMPerS: number;
  /** On L1. */
  readonly ionosphereM: number;
  readonly ionosphereMPerS: number;
  readonly sinElevation: number;
  /** How far jamming and a reflection have lowered the C/N0. */
  readonly fadeDb: number;
  /** A factor on the usual noise. */
  readonly noise: number;
  readonly glonassChannel: number | null;
}

/** What one signal has to itself. */
export interface Own {
  readonly groupDelayS: number;
  readonly reflectionM: number;
  readonly slippedCycles: number;
}

export interface Locked extends Measurement {
  readonly lockedS: number;
}

/** A survey antenna on L1: at the horizon, and how much more at the zenith. */
const CN0_DBHZ = { horizon: 36, gain: 14 } as const;

/** Below this, lock is lost. */
const WEAKEST_DBHZ = 20;

/** At the zenith. Noise doubles towards the horizon. */
const NOISE = { codeM: 0.15, carrierM: 0.0005, dopplerHz: 0.02, cn0DbHz: 0.3 } as const;

/** The receiver's tracking loops for one signal of one satellite, with their own noise and lock. */
export class Channel {
  readonly band: Band;
  readonly #satellite: Satellite;
  readonly #random: Random;
  readonly #ambiguityCycles: number;
  #lockedAt: GpsTime | null = null;

  constructor(satellite: Satellite, band: Band, random: Random) {
    this.band = band;
    this.#satellite = satellite;
    this.#random = random;
    this.#ambiguityCycles = Math.round(this.#random.between(-50, 50));
  }

  loseLock(): void {
    this.#lockedAt = null;
  }

  /** Undefined where the signal is too weak. */
  measure(ray: Ray, own: Own): Locked | undefined {
    const { time, sinElevation, fadeDb } = ray;
    const cn0DbHz = CN0_DBHZ.horizon + CN0_DBHZ.gain * sinElevation - this.band.weakerDb - fadeDb;
    if (cn0DbHz < WEAKEST_DBHZ) return void this.loseLock();
    this.#lockedAt ??= time;

    const carrierHz = frequencyHz(this.band.signal, ray.glonassChannel ?? 0);
    const wavelengthM = LIGHT_M_PER_S / carrierHz;
    const dispersion = (SIGNALS.L1.frequencyHz / carrierHz) ** 2;
    const rangeM = ray.rangeM + LIGHT_M_PER_S * own.groupDelayS;
    const ionosphereM = dispersion * ray.ionosphereM;
    const carrierMPerS = ray.rateMPerS - dispersion * ray.ionosphereMPerS;
    const random = this.#random;
    const roughness = ray.noise * (2 - sinElevation) * (fadeDb > 0 ? 10 ** (fadeDb / 20) : 1);
    const codeM = rangeM + ionosphereM + own.reflectionM + random.noise(roughness * NOISE.codeM);
    const carrierM = rangeM - ionosphereM + random.noise(roughness * NOISE.carrierM);
    return {
      satellite: this.#satellite,
      code: this.band.code,
      pseudorangeM: codeM,
      carrierCycles: carrierM / wavelengthM + this.#ambiguityCycles + own.slippedCycles,
      dopplerHz: -carrierMPerS / wavelengthM + random.noise(roughness * NOISE.dopplerHz),
      cn0DbHz: cn0DbHz + random.noise(NOISE.cn0DbHz * (2 - sinElevation)),
      slipped: time === this.#lockedAt,
      channel: ray.glonassChannel,
      lockedS: time - this.#lockedAt,
    };
  }
}
