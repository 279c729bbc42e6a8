import { reportSite } from '../figures/report.ts';
import { horizontalM, isJudged, type PositionError, type SampledRange } from '../figures/sample.ts';
import { DEGREE } from '../gnss/constants.ts';
import { formatGpsAsUtc } from '../gnss/leap-seconds.ts';
import { median, rounded } from '../gnss/statistics.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { AssessedEpoch, CountedService, Track } from '../monitor/epoch.ts';
import type { Listed } from '../protocols/events.ts';
import type { ServiceName } from '../standards/services.ts';
import type { Last30Days } from './last-30-days.ts';
import type { EpochMessage, LiveError, LiveSatellite, LiveService } from './messages.ts';

export const liveError = (error: PositionError): LiveError => ({
  east: rounded(error.eastM, 3),
  north: rounded(error.northM, 3),
  up: rounded(error.upM, 3),
  horizontal: rounded(horizontalM(error), 3),
  pdop: error.pdop > 0 ? rounded(error.pdop, 2) : null,
});

const metres = (valueM: number | null | undefined): number | null =>
  valueM === null || valueM === undefined ? null : rounded(valueM, 3);

export const liveRange = (
  range: SampledRange | undefined,
): Omit<LiveSatellite, 'status' | 'reason' | 'cn0' | 'dataAge'> => ({
  azimuth: range ? rounded(range.azimuthRad / DEGREE, 2) : null,
  elevation: range ? rounded(range.elevationRad / DEGREE, 2) : null,
  residual: metres(range?.residualM),
  rangeError: metres(range?.errorM),
  smoothedError: metres(range?.smoothedErrorM),
  floor: metres(range?.floorM),
});

function liveSatellite(track: Track, { ranges }: CountedService, second: GpsTime): LiveSatellite {
  return {
    status: track.status,
    reason: track.reason,
    ...liveRange(ranges.find((one) => one.track === track)),
    cn0: track.cn0DbHz === null ? null : rounded(track.cn0DbHz, 2),
    dataAge: track.ephemeris && Math.round(second - track.ephemeris.toe),
  };
}

function liveIntegrity(ranges: readonly SampledRange[]): LiveService['integrity'] {
  const floorsM = ranges.filter(isJudged).map(({ floorM }) => floorM);
  if (floorsM.length === 0) return { satellites: 0, floorMedian: null, floorMax: null };
  return {
    satellites: floorsM.length,
    floorMedian: metres(median(floorsM)),
    floorMax: metres(Math.max(...floorsM)),
  };
}

type Today = Omit<LiveService, 'last30Days'>;

function liveService(current: CountedService, second: GpsTime): Today {
  const { bestFour, allInView, local, ionosphere, today, tracks } = current;
  return {
    class: current.class,
    local,
    bestFour: bestFour && { ...liveError(bestFour), satellites: bestFour.satellites },
    allInView: allInView && liveError(allInView),
    ionosphere,
    integrity: liveIntegrity(local ? [] : current.ranges),
    today,
    satellites: Object.fromEntries(
      tracks.map((track) => [track.satellite, liveSatellite(track, current, second)]),
    ),
  };
}

const listedSatellite = ({ azimuthRad, elevationRad, cn0DbHz, residualM }: Listed): LiveSatellite => ({
  status: 'unknown',
  reason: null,
  azimuth: azimuthRad === null ? null : rounded(azimuthRad / DEGREE, 2),
  elevation: elevationRad === null ? null : rounded(elevationRad / DEGREE, 2),
  cn0: cn0DbHz,
  residual: residualM,
  rangeError: null,
  smoothedError: null,
  floor: null,
  dataAge: null,
});

function liveReceiver(fix: AssessedEpoch['receiver'][number], sky: readonly Listed[]): Today {
  const error = fix.allInView && liveError(fix.allInView);
  return {
    class: fix.class,
    local: fix.local,
    bestFour: error && {
      ...error,
      satellites: sky.filter(({ used }) => used).map(({ satellite }) => satellite),
    },
    allInView: error,
    ionosphere: fix.ionosphere,
    integrity: liveIntegrity([]),
    today: fix.today,
    satellites: Object.fromEntries(sky.map((listed) => [listed.satellite, listedSatellite(listed)])),
  };
}

export function epochMessage(epoch: AssessedEpoch, month: Pick<Last30Days, 'countersOf'>): EpochMessage {
  const { second, site, radio } = epoch;
  const services: EpochMessage['services'] = {};
  const add = (name: ServiceName, live: Today): void => {
    services[name] = {
      ...live,
      last30Days: month.countersOf(name, live.today.excludingLocal, second, epoch.leapSeconds),
    };
  };
  for (const current of epoch.services) add(current.service.name, liveService(current, second));
  const fix = epoch.receiver.at(-1);
  // Where there are measurements, they give the better sky.
  if (fix) add('receiver', liveReceiver(fix, epoch.services.length > 0 ? [] : epoch.sky));
  return {
    type: 'epoch',
    time: formatGpsAsUtc(second, epoch.leapSeconds),
    interval: epoch.durationS,
    site: site && reportSite(site),
    services,
    radio: radio && {
      jamming: radio.jamming,
      ...(radio.spoofing && { spoofing: radio.spoofing }),
      jammingLevel: radio.jammingLevel,
      gain: radio.gain,
      antenna: radio.antenna,
    },
    input: epoch.input,
  };
}
