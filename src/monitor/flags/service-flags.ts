import type { OperatorFunction } from 'rxjs';
import { horizontalM } from '../../figures/sample.ts';
import type { SecondClass } from '../../figures/seconds.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, later } from '../../gnss/time.ts';
import { isWarned } from '../../navigation/data.ts';
import type { Service } from '../../standards/services.ts';
import type {
  Disturbance,
  FlaggedEpoch,
  FlaggedService,
  Notice,
  PositionedService,
  RangedEpoch,
} from '../epoch.ts';
import { NOT_JUDGED } from '../integrity/judgement.ts';
import { eachEpoch, grown } from '../stage.ts';
import type { Station } from '../station.ts';
import { isPreOperational } from '../status/l5-health.ts';
import { InterferenceWatch } from './interference.ts';
import { isSpoiledLocally } from './local-cause.ts';
import { fixSamplesOf } from './receiver-fix.ts';
import { OpenSky, SilenceWatch } from './silence.ts';
import { givesFix, type InView, skyOf, uncoveredIn } from './sky.ts';
import { rangesOff } from './spoofing.ts';

/** Puts each second of each service into one of the five classes (Annex C 4.1 to 4.3), and marks local causes. */
export const serviceFlags = (
  station: Station = {},
): OperatorFunction<RangedEpoch<PositionedService> | Notice, FlaggedEpoch | Notice> =>
  eachEpoch(() => {
    const { limits, memory, disturbedAt } = station;
    const watch = new InterferenceWatch(disturbedAt);
    const openSky = new OpenSky();
    memory?.keep('open-sky', openSky);
    const silences = new Map<Service, SilenceWatch>();
    let previousEnd: GpsTime | null = null;
    return (epoch: RangedEpoch<PositionedService>): FlaggedEpoch => {
      const disturbance = watch.update(epoch);
      if (disturbance.doubted) epoch.integrity?.distrust();
      const gapStart = previousEnd ?? epoch.second;
      if (epoch.services.length > 0) previousEnd = later(epoch.second, epoch.durationS);
      const services = epoch.services.map((current) => {
        const silence = entryOf(silences, current.service, () => new SilenceWatch(openSky));
        const silent = epoch.place ? silence.update(current, epoch.place, epoch) : [];
        return flagged(current, epoch, gapStart, silent, disturbance);
      });
      const { interference, signs, doubted } = disturbance;
      return grown(epoch, {
        interference,
        signs,
        doubted,
        services,
        receiver: fixSamplesOf(epoch, disturbance, limits?.receiver?.threshold),
      });
    };
  });

function flagged(
  current: PositionedService,
  { second, place, broadcast, integrity = NOT_JUDGED }: RangedEpoch<unknown>,
  gapStart: GpsTime,
  silent: readonly Satellite[],
  { interference, doubted }: Disturbance,
): FlaggedService {
  const { service, tracks } = current;
  const unfit = [...silent];
  for (const track of tracks) if (track.stale || isWarned(track)) unfit.push(track.satellite);
  // A satellite that the station does not hear keeps its last status, or counts as usable (groundrule 2).
  const isUsable = ({ satellite }: { satellite: Satellite }): boolean =>
    !unfit.includes(satellite) && !isWarned(broadcast.statuses.healthOf(service, satellite));
  const skyAt = (time: GpsTime): InView[] | null =>
    place && skyOf(broadcast.orbits, service.system, place, time);
  const secondClass = classOf(current, () => skyAt(second), isUsable);
  const isTroubled = secondClass === 'unreliable' || secondClass === 'unavailable' || rangesOff(current) > 0;
  // A silent satellite may be behind a tree, so a hole that only it makes is not shown to be the system's.
  const isUnproven =
    secondClass === 'unavailable' &&
    givesFix(skyAt(second)?.filter((one) => silent.includes(one.satellite) || isUsable(one)) ?? []);
  const sound = broadcast.soundOnes(service, second);
  return grown(current, {
    class: secondClass,
    local:
      interference !== null ||
      (doubted && isTroubled) ||
      isUnproven ||
      isSpoiledLocally(current, secondClass, integrity),
    silent,
    unfit,
    usable: sound && sound.size - unfit.filter((satellite) => sound.has(satellite)).length,
    uncovered: uncoveredIn({ start: gapStart, end: second }, skyAt),
  });
}

function classOf(
  { service, tracks, bestFour }: PositionedService,
  skyNow: () => InView[] | null,
  isUsable: (inView: InView) => boolean,
): SecondClass {
  // Four healthy satellites in hand prove both coverage and availability.
  if (bestFour) return horizontalM(bestFour) > service.thresholdM ? 'unreliable' : 'good';
  const sky = skyNow();
  if (!sky) return 'missed';
  if (!givesFix(sky)) return 'noCoverage';
  // A receiver that hears nothing of a system has no sample of it.
  if (tracks.length === 0) return 'missed';
  // A service that is not yet offered cannot be lost.
  if (tracks.some(isPreOperational)) return 'missed';
  return givesFix(sky.filter(isUsable)) ? 'missed' : 'unavailable';
}
