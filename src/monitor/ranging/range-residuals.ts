import type { OperatorFunction } from 'rxjs';
import { isTrusted } from '../../figures/sample.ts';
import { zenithTroposphereM } from '../../gnss/atmosphere/troposphere.ts';
import { SPEED_OF_LIGHT_M_PER_S } from '../../gnss/constants.ts';
import type { Place } from '../../gnss/geodesy.ts';
import { isOnEarth } from '../../gnss/geodesy.ts';
import { dayOfYear, type GpsTime } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';
import type { Notice, RangedEpoch, RangedService, TrackedEpoch, TrackedService } from '../epoch.ts';
import { eachEpoch, grown } from '../stage.ts';
import type { Station } from '../station.ts';
import { CarrierRates, type OpenRange } from './carrier-rates.ts';
import { ensembleOf, isWholeMilliseconds, OUTLIER_M } from './ensemble.ts';
import { type IonosphereCorrection, ionosphereFor } from './ionosphere.ts';
import { MovingSite } from './moving-site.ts';
import { type OwnFix, ownFix } from './own-fix.ts';
import { type Reception, rangeTerms, type Transmission, transmissionOf } from './range-model.ts';
import { SiteCheck } from './site-check.ts';

interface Signals {
  readonly tracked: TrackedService;
  readonly transmissions: readonly Transmission[];
  readonly ionosphere: IonosphereCorrection;
}

/** Adds the site, and each satellite's range residual and range error there (Annex C 3.2, steps 2 to 4). */
export const rangeResiduals = (
  station: Station = {},
): OperatorFunction<TrackedEpoch | Notice, RangedEpoch | Notice> =>
  eachEpoch((notify) => {
    const siteCheck = new SiteCheck(station, notify);
    const moving = station.route && new MovingSite(station.route, notify);
    const carriers: CarrierRates[] = [];
    return (epoch: TrackedEpoch): RangedEpoch => {
      const day = dayOfYear(epoch.time);
      const all = epoch.services.map((tracked) => signalsOf(tracked, epoch, station));
      const locate = (guessM: Vector | null = null): OwnFix | null =>
        all.length > 0 ? firstFix(all, day, guessM) : receiversFix(epoch);
      const where =
        moving?.update(epoch, locate, (tagged) => receiverClockS(all, tagged)) ??
        siteCheck.update(epoch, locate, () => receiversFix(epoch));
      const { place } = where;
      const zenithM = place ? zenithTroposphereM(place, day) : 0;
      const services = all.map((signals) => ranged(signals, place, zenithM));
      for (const [index, { ranges, clockM }] of services.entries()) {
        carriers[index] ??= new CarrierRates();
        // The carrier would show a trajectory's own errors as the satellites'.
        if (place && !moving && clockM !== null && epoch.durationS === 1)
          carriers[index].fill(ranges, epoch.second, clockM, place);
      }
      return grown(epoch, { ...where, services });
    };
  });

/** The ranges of a service that is not assessed. */
export const rangedAlone = (tracked: TrackedService, epoch: RangedEpoch, station: Station): RangedService =>
  ranged(
    signalsOf(tracked, epoch, station),
    epoch.place,
    epoch.place ? zenithTroposphereM(epoch.place, dayOfYear(epoch.time)) : 0,
  );

const signalsOf = (tracked: TrackedService, epoch: TrackedEpoch, station: Station): Signals => ({
  tracked,
  transmissions: transmissionsOf(tracked, epoch.time),
  ionosphere: ionosphereFor(tracked.service, epoch, station),
});

function transmissionsOf({ service, tracks }: TrackedService, time: GpsTime): Transmission[] {
  const transmissions: Transmission[] = [];
  for (const track of tracks) {
    if (track.ephemeris) transmissions.push(transmissionOf(service, track, track.ephemeris, time));
  }
  return transmissions;
}

/** Without measurements, the receiver's word has to do. */
function receiversFix({ fixes }: TrackedEpoch): OwnFix | null {
  const ecefM = fixes.at(-1)?.epoch.ecefM;
  return ecefM && isOnEarth(ecefM) ? { ecefM, scatterM: 0 } : null;
}

/** The fix of the first service that gives one. */
function firstFix(all: readonly Signals[], day: number, guessM: Vector | null): OwnFix | null {
  for (const { transmissions, ionosphere } of all) {
    const fix = ownFix(transmissions, ionosphere, day, guessM);
    if (fix) return fix;
  }
  return null;
}

/** To a microsecond, for which the atmosphere and a rough place do not matter. */
function receiverClockS(all: readonly Signals[], place: Place): number {
  for (const signals of all) {
    const { clockM } = ranged(signals, place, 0);
    if (clockM !== null) return clockM / SPEED_OF_LIGHT_M_PER_S;
  }
  return 0;
}

/** With fewer, the clock term could follow the glitch. */
const LEAST_FOR_GLITCH = 3;

function ranged(
  { tracked, transmissions, ionosphere }: Signals,
  place: Place | null,
  zenithM: number,
): RangedService & { ranges: OpenRange[] } {
  const reception = place && { place, zenithTroposphereM: zenithM, ionosphere: ionosphere.over(place) };
  const ranges: OpenRange[] = [];
  for (const transmission of transmissions) {
    const range = reception && rangeOf(transmission, reception);
    if (range) ranges.push(range);
  }
  const residualsM = ranges.filter(isTrusted).map((range) => range.residualM);
  const clockM = ensembleOf(residualsM, OUTLIER_M);
  for (const range of clockM === null ? [] : ranges) {
    range.errorM = range.residualM - (clockM ?? 0);
    range.glitch = residualsM.length >= LEAST_FOR_GLITCH && isWholeMilliseconds(range.errorM);
  }
  return { service: tracked.service, tracks: tracked.tracks, ranges, clockM, ionosphere: ionosphere.model };
}

function rangeOf(transmission: Transmission, reception: Reception): OpenRange | null {
  const terms = rangeTerms(transmission, reception);
  if (!terms) return null;
  const { track } = transmission;
  const { sighting, residualM, ionosphereM } = terms;
  return {
    track,
    satellite: track.satellite,
    status: track.status,
    cn0DbHz: track.cn0DbHz,
    azimuthRad: sighting.azimuthRad,
    elevationRad: sighting.elevationRad,
    lineOfSight: sighting.lineOfSight,
    residualM,
    ionosphereM,
    // Without the ionosphere model, whose steps are larger than the true ionosphere's change in a second.
    carrierResidualM:
      track.carrierM === null ? null : residualM + ionosphereM + (track.carrierM - track.pseudorangeM),
    errorM: null,
    glitch: false,
    rateMPerS: null,
    accelerationMPerS2: null,
    smoothedErrorM: null,
    floorM: null,
  };
}
