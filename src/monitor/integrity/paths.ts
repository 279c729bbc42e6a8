import { isTrusted } from '../../figures/sample.ts';
import { SPEED_OF_LIGHT_M_PER_S } from '../../gnss/constants.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import { type Satellite, type System, systemOf } from '../../gnss/satellite.ts';
import type { Code } from '../../gnss/signal.ts';
import { isWarned } from '../../navigation/data.ts';
import type { Measurement } from '../../protocols/events.ts';
import { type Band, WITNESSES } from '../../standards/integrity.ts';
import type { Service } from '../../standards/services.ts';
import { noiseFactor } from '../antenna.ts';
import type { Range, RangedEpoch, RangedService } from '../epoch.ts';
import { rangedAlone } from '../ranging/range-residuals.ts';
import type { Station } from '../station.ts';
import { isMerelyPreOperational } from '../status/l5-health.ts';
import { bestOf, observableOf } from '../status/observables.ts';
import { tracksOf } from '../status/tracks.ts';

/** What is left of a code and its carrier without geometry, troposphere and the satellite's clock. */
export interface Residuals {
  readonly codeM: number;
  readonly carrierM: number | null;
  readonly slipped: boolean;
}

export interface BandResiduals extends Residuals {
  readonly band: Band;
  /** Each way of tracking has its own delay in the receiver. */
  readonly code: Code;
  /** How far its delay in the satellite may be from what was taken off. */
  readonly biasM: number;
}

type Moment = Pick<RangedEpoch, 'broadcast' | 'second'>;

/** All that came along the way from one healthy satellite. The ionosphere is still in it. */
export class Path {
  readonly range: Range;
  readonly ephemeris: Ephemeris;
  readonly first: Residuals;
  readonly noiseFactor: number;
  readonly #bands: readonly Band[];
  readonly #measurements: readonly Measurement[];
  readonly #epoch: Moment;

  constructor(range: Range, ephemeris: Ephemeris, measured: BySatellite, epoch: Moment) {
    const { satellite, residualM, ionosphereM, carrierResidualM, track } = range;
    this.range = range;
    this.ephemeris = ephemeris;
    this.first = { codeM: residualM + ionosphereM, carrierM: carrierResidualM, slipped: track.slipped };
    this.noiseFactor = noiseFactor(range);
    this.#bands = WITNESSES[systemOf(satellite)].bands;
    this.#measurements = measured.get(satellite) ?? [];
    this.#epoch = epoch;
  }

  /** The best second frequency for a pair. */
  partner(): BandResiduals | null {
    for (const band of this.#bands) {
      const residuals = isPartner(band) ? this.#residuals(band) : null;
      if (residuals) return residuals;
    }
    return null;
  }

  /** Every frequency but the first. Only a suspect needs them all. */
  others(): BandResiduals[] {
    return this.#bands.flatMap((band) => this.#residuals(band) ?? []);
  }

  #residuals(band: Band): BandResiduals | null {
    const { range, ephemeris } = this;
    const measurement = bestOf(band.signal, this.#measurements);
    if (!measurement) return null;
    const health = band.flaggedBy && this.#epoch.broadcast.statuses.healthOf(band.flaggedBy, range.satellite);
    if (health && isWarned(health) && !isMerelyPreOperational(health)) return null;
    const { lagS, biasM } = this.#lagByCnav(band, measurement.code) ?? {
      lagS: band.lagS(ephemeris),
      biasM: band.biasM,
    };
    const channel = measurement.channel ?? ('channel' in ephemeris ? ephemeris.channel : 0);
    const { pseudorangeM, carrierM, slipped } = observableOf(band.signal, measurement, channel);
    const modelM = range.track.pseudorangeM - this.first.codeM;
    return {
      band,
      code: measurement.code,
      codeM: pseudorangeM - modelM - SPEED_OF_LIGHT_M_PER_S * lagS,
      biasM,
      carrierM: carrierM === null ? null : carrierM - modelM,
      slipped,
    };
  }

  #lagByCnav({ byCnav }: Band, code: Code): { lagS: number; biasM: number } | null {
    if (!byCnav) return null;
    const set = this.#epoch.broadcast.dataSets.current('gps-cnav', this.range.satellite, this.#epoch.second);
    const lagS = set?.message === 'gps-cnav' ? byCnav.lagS(set, code) : Number.NaN;
    return Number.isNaN(lagS) ? null : { lagS, biasM: byCnav.biasM };
  }
}

export type BySatellite = ReadonlyMap<Satellite, readonly Measurement[]>;

const none = (): Measurement[] => [];

export function bySatellite(measurements: readonly Measurement[]): BySatellite {
  const all = new Map<Satellite, Measurement[]>();
  for (const measurement of measurements) entryOf(all, measurement.satellite, none).push(measurement);
  return all;
}

/** A system's paths, whether or not any of its services is assessed. */
export function pathsOf(system: System, epoch: RangedEpoch, measured: BySatellite, station: Station): Path[] {
  const paths: Path[] = [];
  const served = new Set<Satellite>();
  for (const service of WITNESSES[system].services) {
    const { tracks, ranges } = rangedFor(service, epoch, station, served);
    for (const range of ranges) {
      const { ephemeris } = range.track;
      if (!ephemeris || !isTrusted(range) || served.has(range.satellite)) continue;
      paths.push(new Path(range, ephemeris, measured, epoch));
    }
    for (const track of tracks) if (track.ephemeris || isWarned(track)) served.add(track.satellite);
    if (served.size >= tracks.length) break;
  }
  return paths;
}

/** The ranges of an assessed service are at hand. */
function rangedFor(
  service: Service,
  epoch: RangedEpoch,
  station: Station,
  served: ReadonlySet<Satellite>,
): RangedService {
  const assessed = epoch.services.find(
    (current) => current.service.name === service.name && current.service.signals === service.signals,
  );
  if (assessed) return assessed;
  const { measurements, second, broadcast } = epoch;
  const wanted =
    served.size > 0 ? measurements.filter(({ satellite }) => !served.has(satellite)) : measurements;
  const tracks = tracksOf(service, wanted, second, broadcast, station.lunisolar);
  return rangedAlone({ service, tracks }, epoch, station);
}

/** Frequencies that are closer together would multiply the noise too much. */
export const isPartner = ({ gamma }: Band): boolean => gamma > 1.4;

/** IS-GPS-200, 20.3.3.3.3.3. */
export function ionosphereFree(first: Residuals, other: BandResiduals): Residuals {
  const combined = (a: number, b: number): number => a + (a - b) / (other.band.gamma - 1);
  return {
    codeM: combined(first.codeM, other.codeM),
    carrierM:
      first.carrierM === null || other.carrierM === null ? null : combined(first.carrierM, other.carrierM),
    slipped: first.slipped || other.slipped,
  };
}
