import { setImmediate } from 'node:timers/promises';
import type { ServiceReports } from '../figures/report.ts';
import { commonSpan, coveringSpan, overlapS, type Span, withoutCoverage } from '../figures/seconds.ts';
import { reportService } from '../figures/service-report.ts';
import type { UtcDay } from '../gnss/leap-seconds.ts';
import { SATELLITES } from '../gnss/satellite.ts';
import type { Limits } from '../standards/limits.ts';
import { SERVICE_NAMES, SERVICES } from '../standards/services.ts';
import type { ByService, NetworkDay, NetworkService } from './api.ts';
import {
  type SiteCounts,
  serviceAvailability,
  signalAvailability,
  siteCounts,
} from './figures/availability.ts';
import type { Hub } from './hub.ts';
import { statusesOf } from './store/samples.ts';
import type { Station } from './store/stations.ts';
import { summaryOf, summedExtent } from './store/summaries.ts';
import { hasWrongSite } from './store/wrong-sites.ts';

export interface StationDay {
  /** As JSON, which takes far less memory than objects. */
  readonly services: string;
  readonly counts: ByService<SiteCounts>;
}

/** Reports on days. A station's last one is remembered until its summaries change. */
export class DayReports {
  readonly #hub: Hub;
  readonly #limits: Limits;
  readonly #known = new WeakMap<Station, StationDay & { key: string }>();

  constructor(hub: Hub, limits: Limits) {
    this.#hub = hub;
    this.#limits = limits;
  }

  async ofStations(stations: readonly Station[], day: UtcDay): Promise<StationDay[]> {
    this.#hub.sumUpIfAble(stations);
    const days: StationDay[] = [];
    for (const station of stations) {
      const key = `${day.start} ${station.revision}`;
      let known = this.#known.get(station);
      if (known?.key !== key) {
        known = { key, ...this.#read(station, day) };
        this.#known.set(station, known);
        await setImmediate();
      }
      days.push(known);
    }
    return days;
  }

  async ofNetwork(day: UtcDay): Promise<NetworkDay> {
    const days = await this.ofStations([...this.#hub.store.stations.byName.values()], day);
    const { votes, pairs } = this.#hub.store;
    const services: ByService<NetworkService> = {};
    for (const { name, system } of Object.values(SERVICES)) {
      const sites = days.flatMap(({ counts }) => counts[name] ?? []);
      if (sites.length === 0) continue;
      const needed = this.#limits[name]?.healthySatellites ?? null;
      const signals = signalAvailability(votes.within(day, name), SATELLITES[system], needed);
      services[name] = { ...signals, service: serviceAvailability(sites) };
    }
    return { day: day.name, services, pairs: pairs.on(day) };
  }

  #read(station: Station, day: UtcDay): StationDay {
    const { queries } = this.#hub.store;
    const extents = [...station.series.values()].map((series) => summedExtent(queries, series));
    const extent = extents.reduce<Span | null>(coveringSpan, null) ?? day;
    const site = station.sites.findLast(({ second }) => second < day.end);
    const isSurveyed =
      site !== undefined && site.origin !== 'self-surveyed' && !hasWrongSite(queries, station.name, day);
    const [services, counts]: [ServiceReports, ByService<SiteCounts>] = [{}, {}];
    for (const name of SERVICE_NAMES) {
      const series = station.series.get(name);
      const summary = series && summaryOf(queries, series, day);
      if (!series || !summary) continue;
      const statuses = statusesOf(queries, series, commonSpan(day, extent).end);
      const report = reportService(summary, overlapS(day, extent), statuses);
      services[name] = name === 'receiver' ? withoutCoverage(report) : report;
      counts[name] = siteCounts(summary, this.#limits[name] ?? {}, isSurveyed);
    }
    return { services: JSON.stringify(services), counts };
  }
}
