import { isTrusted } from '../../figures/sample.ts';
import { SPEED_OF_LIGHT_M_PER_S } from '../../gnss/constants.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import type { Satellite, System } from '../../gnss/satellite.ts';
import type { Code } from '../../gnss/signal.ts';
import { isWarned } from '../../navigation/data.ts';
import type { Measurement } from '../../protocols/events.ts';
import { type Band, WITNESSES } from '../../standards/integrity.ts';
import type { Service } from '../../standards/services.ts';
import type { Range, RangedEpoch, RangedService } from '../epoch.ts';
import { rangedAlone } from '../ranging/range-residuals.ts';
import type { Station } from '../station.ts';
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
}

/** All that came along the way from one healthy satellite. The ionosphere is still in it. */
export interface Path {
  readonly range: Range;
  readonly ephemeris: Ephemeris;
  readonly first: Residuals;
  readonly others: readonly BandResiduals[];
}

export type BySatellite = ReadonlyMap<Satellite, readonly Measurement[]>;

export function bySatellite(measurements: readonly Measurement[]): BySatellite {
  const all = new Map<Satellite, Measurement[]>();
  for (const measurement of measurements) entryOf(all, measurement.satellite, () => []).push(measurement);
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
      paths.push(pathOf(range, ephemeris, WITNESSES[system].bands, measured, epoch));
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

function pathOf(
  range: Range,
  ephemeris: Ephemeris,
  bands: readonly Band[],
  measured: BySatellite,
  { broadcast }: RangedEpoch,
): Path {
  const { satellite, track } = range;
  const codeM = range.residualM + range.ionosphereM;
  const own = measured.get(satellite) ?? [];
  const others: BandResiduals[] = [];
  for (const band of own.length > 1 ? bands : []) {
    const measurement = bestOf(band.signal, own);
    if (!measurement || (band.flaggedBy && isWarned(broadcast.statuses.healthOf(band.flaggedBy, satellite))))
      continue;
    const channel = measurement.channel ?? ('channel' in ephemeris ? ephemeris.channel : 0);
    const { pseudorangeM, carrierM, slipped } = observableOf(band.signal, measurement, channel);
    others.push({
      band,
      code: measurement.code,
      codeM: codeM + (pseudorangeM - track.pseudorangeM) - SPEED_OF_LIGHT_M_PER_S * band.lagS(ephemeris),
      carrierM: carrierM === null ? null : codeM + (carrierM - track.pseudorangeM),
      slipped,
    });
  }
  const first = { codeM, carrierM: range.carrierResidualM, slipped: track.slipped };
  return { range, ephemeris, first, others };
}

/** Frequencies that are closer together would multiply the noise too much. */
export const isPartner = ({ band }: BandResiduals): boolean => band.gamma > 1.4;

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
