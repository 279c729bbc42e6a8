import type { Lunisolar } from '../../gnss/orbits/glonass.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Measurement } from '../../protocols/events.ts';
import type { Service } from '../../standards/services.ts';
import type { Track } from '../epoch.ts';
import type { Broadcast } from './broadcast.ts';
import { ionosphereFree, measurementsOf, observableOf } from './observables.ts';

/** A service's satellites at one epoch, in order of name. */
export function tracksOf(
  service: Service,
  measurements: readonly Measurement[],
  second: GpsTime,
  { statuses, dataSets }: Broadcast,
  lunisolar: Lunisolar = 'constant',
): Track[] {
  const { signals, message } = service;
  const partners = signals[1] && measurementsOf(signals[1], measurements);
  const tracks: Track[] = [];
  for (const measurement of measurementsOf(signals[0], measurements).values()) {
    const { satellite } = measurement;
    const partner = partners?.get(satellite);
    const set = dataSets.current(message, satellite, second, statuses.freshFrom(service, satellite));
    // Without its group delays a range would be metres off, through no fault of the satellite.
    const groupDelayS = set ? service.groupDelayS(set, partner?.code) : 0;
    const ephemeris = Number.isNaN(groupDelayS) ? null : set;
    const isGlonass = ephemeris?.message === 'glonass-fdma';
    const channel = measurement.channel ?? (isGlonass ? ephemeris.channel : 0);
    let observed = observableOf(signals[0], measurement, channel);
    if (signals.length === 2) {
      if (!partner) continue;
      observed = ionosphereFree(observed, observableOf(signals[1], partner, channel), signals);
    }
    const { pseudorangeM, carrierM, slipped, frequencyHz, cn0DbHz } = observed;
    const { status, reason } = statuses.healthOf(service, satellite);
    const stale = !set && dataSets.isStale(message, satellite, second);
    const force =
      isGlonass && lunisolar !== 'constant'
        ? { lunisolar, neighbour: dataSets.before(ephemeris) }
        : undefined;
    tracks.push({
      satellite,
      status,
      reason,
      pseudorangeM,
      carrierM,
      slipped,
      frequencyHz,
      cn0DbHz,
      ephemeris,
      partnerCode: partner?.code,
      force,
      stale,
    });
  }
  return tracks.sort((a, b) => (a.satellite < b.satellite ? -1 : 1));
}
