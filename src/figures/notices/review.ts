// Holds the operators' notices against what a station saw in a period.
import { formatGpsAsUtc, type LeapSeconds } from '../../gnss/leap-seconds.ts';
import { entryOf } from '../../gnss/maps.ts';
import { type Satellite, SYSTEMS, type System, systemOf } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime, later, MINUTE_S } from '../../gnss/time.ts';
import { type MonitorEvent, type NoticedEvent, touches } from '../event.ts';
import { ALL_TIME, commonSpan, type Span } from '../seconds.ts';
import { type Down, merged, satelliteOutages, totalS } from './availability.ts';
import type { NoticeBoard } from './board.ts';
import {
  confirmed,
  isAnnounceable,
  isCovered,
  outageOf,
  type Placed,
  queried,
  SLACK_S,
  systemOfEvent,
} from './match.ts';
import { firstWord, LONGEST_OPEN_S, type Outage } from './outages.ts';
import type { Announcement, NoticesReport, OutageReport, SatelliteOutages, SystemNotices } from './report.ts';

/** What a station has on record. */
export interface Witness {
  /** The period's events that a notice may explain. */
  readonly events: readonly MonitorEvent[];
  readonly satellites: readonly Satellite[];
  /** Where its data ends, and with it what is known of an open event. */
  readonly seenUntil: GpsTime;
  /** When a satellite first turned healthy within a span. */
  healthyAt(satellite: Satellite, span: Span): GpsTime | null;
  /** For how long it, or any of a system, was tracked as healthy. Null if no second of the span is stored. */
  healthySeconds(of: Satellite | System, span: Span): number | null;
}

/** Left off each end of an outage, and the least tracking, before a station is said to have missed it. */
const EDGE_S = MINUTE_S;

const leadOf = (outage: Outage, start: number): number | null => {
  const { issued } = firstWord(outage);
  return issued === null || outage.start === null ? null : Math.round(start - issued);
};

export class NoticeReview {
  readonly #board: NoticeBoard;
  readonly #period: Span;
  readonly #witness: Witness;
  /** With the events of each. An event may have begun before the period, in an outage that ended before it. */
  readonly #placed = new Map<Placed, MonitorEvent[]>();
  readonly #candidates: readonly Placed[];
  readonly #unexplained = new Map<MonitorEvent, Announcement>();

  constructor(board: NoticeBoard, period: Span, witness: Witness) {
    this.#board = board;
    this.#period = period;
    this.#witness = witness;
    const from = witness.events.reduce((first, { start }) => Math.min(first, start), period.start as number);
    for (const outage of board.outages) {
      const placed = this.#place(outage);
      if (placed && placed.end + SLACK_S >= from && placed.start < period.end + DAY_S)
        this.#placed.set(placed, []);
    }
    this.#candidates = [...this.#placed.keys()];
    for (const event of witness.events.filter(isAnnounceable)) {
      const placed = outageOf(event, witness.seenUntil, this.#candidates);
      if (placed) this.#placed.get(placed)?.push(event);
      else if (event.satellite) this.#unexplained.set(event, this.#withoutNotice(event, event.satellite));
    }
  }

  /** The event with what the notices say of it. */
  readonly annotate = (event: MonitorEvent): NoticedEvent => {
    const placed = isAnnounceable(event)
      ? outageOf(event, this.#witness.seenUntil, this.#candidates)
      : undefined;
    if (placed) {
      const { outage, start } = placed;
      const leadTime = leadOf(outage, Math.min(start, event.start));
      const notice = { notice: outage.notice.number, announcement: 'announced', leadTime } as const;
      return { ...confirmed(event, outage), notice };
    }
    if (!event.satellite) return event;
    const announcement = isAnnounceable(event) ? this.#withoutNotice(event, event.satellite) : null;
    return { ...queried(event, this.#candidates), notice: { notice: null, announcement, leadTime: null } };
  };

  report(leaps: LeapSeconds): NoticesReport {
    const period = this.#period;
    const utc = (time: GpsTime): string => formatGpsAsUtc(time, leaps);
    const listed = [...this.#placed]
      .filter(([placed, events]) => events.length > 0 || touches(placed, period))
      .sort(([a], [b]) => a.start - b.start);
    const systems: NoticesReport['systems'] = {};
    for (const system of SYSTEMS) if (this.#board.counts[system]) systems[system] = this.#system(system, utc);
    const downs = this.#downs(listed, systems);
    return {
      from: utc(period.start),
      to: utc(period.end),
      systems,
      outages: listed.map(([placed, events]) => this.#outage(placed, events, utc)),
      satellites: Object.fromEntries(
        [...downs.keys()]
          .sort()
          .map((satellite) => [satellite, this.#outagesOf(satellite, downs.get(satellite) ?? [])]),
      ),
    };
  }

  /** A satellite that was flagged when this station first heard it counts from then: what came before is unknown. */
  #outagesOf(satellite: Satellite, downs: readonly Down[]): SatelliteOutages {
    const [first] = merged(
      downs.flatMap(({ spans }) => spans),
      this.#period,
    );
    const isFirstHeard =
      first &&
      downs.some(
        ({ kind, spans }) => /^un(announced|classified)$/.test(kind) && spans[0]?.start === first.start,
      ) &&
      this.#witness.healthyAt(satellite, { ...ALL_TIME, end: first.start }) === null;
    return satelliteOutages(downs, isFirstHeard ? { ...this.#period, start: first.start } : this.#period);
  }

  #place(outage: Outage): Placed | null {
    const start = outage.start ?? outage.end;
    if (start === null) return null;
    if (outage.end !== null) return { outage, start, end: outage.end };
    if (outage.state === 'cancelled') return { outage, start, end: start };
    const told = outage.notices.at(-1)?.issued ?? start;
    const coveredUntil = this.#board.covers
      .filter(({ system }) => system === outage.system)
      .sort((a, b) => a.start - b.start)
      .reduce((until, cover) => (cover.start <= until && cover.end > until ? cover.end : until), told);
    const from = Math.max(coveredUntil, start + SLACK_S) as GpsTime;
    const doubted = { start: from, end: later(from, LONGEST_OPEN_S) };
    const back = outage.satellite && this.#witness.healthyAt(outage.satellite, doubted);
    return { outage, start, end: back ?? doubted.end };
  }

  #withoutNotice(event: MonitorEvent, satellite: Satellite): Announcement {
    const before = { start: later(event.start, -DAY_S), end: event.start };
    const isOnsetSeen = (): boolean => !!this.#witness.healthySeconds(satellite, before);
    return isCovered(event, this.#board.covers, isOnsetSeen) ? 'unannounced' : 'not-covered';
  }

  #system(system: System, utc: (time: GpsTime) => string): SystemNotices {
    const covers = merged(
      this.#board.covers.filter((cover) => cover.system === system),
      this.#period,
    );
    const count = (wanted: Announcement): number =>
      [...this.#unexplained].filter(([event, said]) => said === wanted && systemOfEvent(event) === system)
        .length;
    const announced = [...this.#placed].flatMap(([{ outage }, events]) =>
      outage.system === system ? events : [],
    );
    return {
      notices: this.#board.counts[system] ?? 0,
      covered: totalS(covers) / (this.#period.end - this.#period.start),
      covers: covers.map(({ start, end }) => ({ from: utc(start), to: utc(end) })),
      events: {
        announced: announced.length,
        unannounced: count('unannounced'),
        notCovered: count('not-covered'),
      },
    };
  }

  #outage(placed: Placed, events: readonly MonitorEvent[], utc: (time: GpsTime) => string): OutageReport {
    const { outage } = placed;
    const { system, satellite, vehicle, signals, kind, state, start, end } = outage;
    const { number: firstNotice, issued } = firstWord(outage);
    return {
      ...{ system, satellite, vehicle, signals, kind, state },
      start: start === null ? null : utc(start),
      end: end === null ? null : utc(end),
      notice: outage.notice.number,
      notices: outage.notices.map(({ number, type }) => ({ number, type })),
      firstNotice,
      issued: issued === null ? null : utc(issued),
      leadTime: state === 'cancelled' ? null : leadOf(outage, placed.start),
      ...(state === 'cancelled' || events.length > 0
        ? { sighting: state === 'cancelled' ? null : 'seen', healthySeconds: 0 }
        : this.#unseen(placed)),
    };
  }

  #unseen({ outage, start, end }: Placed): Pick<OutageReport, 'sighting' | 'healthySeconds'> {
    const inside = commonSpan({ start: later(start, EDGE_S), end: later(end, -EDGE_S) }, this.#period);
    const healthyS =
      inside.end > inside.start
        ? this.#witness.healthySeconds(outage.satellite ?? outage.system, inside)
        : null;
    if (healthyS === null) return { sighting: 'no-data', healthySeconds: 0 };
    // Under the PRN of a vehicle that is not in service, it is another that was tracked.
    return healthyS >= EDGE_S && outage.kind !== 'not-in-service'
      ? { sighting: 'missed', healthySeconds: Math.round(healthyS) }
      : { sighting: 'not-tracked', healthySeconds: 0 };
  }

  /** Each satellite that is known to have been down, and the others where the notices cover the period at all. */
  #downs(
    listed: readonly [Placed, MonitorEvent[]][],
    systems: NoticesReport['systems'],
  ): Map<Satellite, Down[]> {
    const { satellites } = this.#witness;
    const spanOf = ({ start, end }: MonitorEvent): Span => ({ start, end: end ?? this.#witness.seenUntil });
    const downs = new Map<Satellite, Down[]>();
    for (const satellite of satellites) if (systems[systemOf(satellite)]?.covered) downs.set(satellite, []);
    for (const [placed, events] of listed) {
      const { system, satellite, kind, state, start, end } = placed.outage;
      if (state === 'cancelled') continue;
      // Work takes only a part of its forecast window, so there only what was seen counts.
      const isStated = start !== null && (state !== 'forecast' || end === null);
      for (const name of satellite ? [satellite] : satellites.filter((one) => systemOf(one) === system)) {
        const seen = events.filter((event) => event.satellite === name).map(spanOf);
        entryOf(downs, name, () => []).push({
          kind: kind === 'not-in-service' ? 'notInService' : (kind ?? 'unclassified'),
          spans: isStated ? [placed] : seen.map((span) => commonSpan(span, { ...span, end: placed.end })),
        });
      }
    }
    for (const [event, said] of this.#unexplained) {
      if (event.kind !== 'status-change' || event.cause !== 'satellite' || !event.satellite) continue;
      if (!systems[systemOf(event.satellite)]) continue;
      const kind = said === 'unannounced' ? said : 'unclassified';
      entryOf(downs, event.satellite, () => []).push({ kind, spans: [spanOf(event)] });
    }
    return downs;
  }
}
