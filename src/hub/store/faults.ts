import {
  isByCorrections,
  isShownByCorrections,
  type MonitorEvent,
  servicesConcerned,
} from '../../figures/event.ts';
import type { Span } from '../../figures/seconds.ts';
import { type GpsTime, later, MINUTE_S } from '../../gnss/time.ts';
import { SERVICES, type ServiceName, servicesOfSystem } from '../../standards/services.ts';
import { allOf, among, type EventFilter, matching } from '../../store/event-filter.ts';
import { EVENT_COLUMNS, EVENT_FIELDS, type EventRow, eventOf, eventValues } from '../../store/event-row.ts';
import type { Queries } from '../../store/queries.ts';
import { settledAccount } from './account.ts';
import {
  ASKED_S,
  type CrossCheck,
  crossCheck,
  type FaultVerdict,
  NO_CROSS_CHECK,
  samplesOn,
  verdictOn,
  WITNESSED_KINDS,
} from './cross-check.ts';
import { lastSecondOf, type Station, type Stations } from './stations.ts';
import { hasWrongSite } from './wrong-sites.ts';

/** One or more stations' events of one kind and subject that overlap in time. */
export interface Fault extends MonitorEvent {
  readonly id: number;
  readonly stations: readonly string[];
  readonly verdict: FaultVerdict;
  /** Stored under this name. */
  readonly hearing: CrossCheck;
}

export interface FaultFilter extends EventFilter {
  readonly verdicts?: readonly FaultVerdict[];
  /** One of these reported it. */
  readonly stations?: readonly string[];
}

interface Origin {
  readonly station: string;
  readonly fault: number;
  tainted: number;
}

type Report = MonitorEvent & Origin;

/** Stations notice one fault this far apart, when one samples slowly or gets a message a frame later. */
const SLACK_S = MINUTE_S;

const REPORTS = `SELECT ${EVENT_FIELDS}, station, fault, tainted FROM hub_reports`;
const SAME_SUBJECT = 'kind = ? AND service = ? AND satellite = ?';
const subjectOf = ({ kind, service, satellite }: MonitorEvent): string[] => [
  kind,
  service ?? '',
  satellite ?? '',
];

/** Under which services another station may report the same fault, as JSON. Its system may have none there. */
const kindredOf = (event: MonitorEvent): string =>
  JSON.stringify([event.service ?? '', ...servicesConcerned(event), ...(event.satellite ? [''] : [])]);

const IN_LIST = 'IN (SELECT value FROM json_each(?))';

/** Merges stations' events into faults, and judges a fault again whenever there is news of it. */
export class Faults {
  readonly #queries: Queries;
  readonly #stations: Stations;

  constructor(queries: Queries, stations: Stations) {
    this.#queries = queries;
    this.#stations = stations;
  }

  report(station: Station, event: MonitorEvent): void {
    const queries = this.#queries;
    const key = [...subjectOf(event), event.start, station.name];
    const known = queries.one<EventRow & Origin>(
      `${REPORTS} WHERE ${SAME_SUBJECT} AND second = ? AND station = ?`,
      ...key,
    );
    // A repeat of its opening does not open it again.
    if (known && known.end !== null && event.end === null) return;
    const sharing = event.cause === 'local' ? [] : this.#overlapping(station, event);
    const [id = this.#open(event), ...others] = [...new Set([known?.fault ?? [], sharing].flat())].sort(
      (a, b) => a - b,
    );
    for (const other of others) {
      queries.run('UPDATE hub_reports SET fault = ? WHERE fault = ?', id, other);
      queries.run('DELETE FROM hub_faults WHERE id = ?', other);
    }
    queries.run(
      `INSERT OR REPLACE INTO hub_reports (${EVENT_COLUMNS}, station, fault, tainted)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      ...[...eventValues(event), station.name, id, known?.tainted ?? 0],
    );
    queries.run('UPDATE hub_faults SET due = ? WHERE id = ? AND due = 0', Date.now(), id);
  }

  /** New samples may bear witness, in any service of their system. */
  reopen(service: ServiceName, { start, end }: Span): void {
    if (service === 'receiver') return;
    this.#queries.run(
      `UPDATE hub_faults SET due = ? WHERE second > ? AND second < ? AND witnessed_service ${IN_LIST} AND due = 0`,
      ...[Date.now(), start - ASKED_S, end, JSON.stringify(servicesOfSystem(SERVICES[service].system))],
    );
  }

  /** Judges the fault that has waited longest. Null if none waits. */
  reviewNext(): { before: Fault | null; after: Fault } | null {
    const sql = 'SELECT id, fault FROM hub_faults WHERE due > 0 ORDER BY due LIMIT 1';
    const due = this.#queries.one<{ id: number; fault: string | null }>(sql);
    if (!due) return null;
    const before = JSON.parse(due.fault ?? 'null') as Fault | null;
    const after = this.#review(due.id, before?.hearing ?? NO_CROSS_CHECK);
    this.#queries.run(
      'UPDATE hub_faults SET second = ?, end_second = ?, due = 0, fault = ? WHERE id = ?',
      ...[after.start, after.end, JSON.stringify(after), due.id],
    );
    return { before, after };
  }

  /** The latest that touch a span, oldest first. */
  within({ start, end }: Span, limit: number, filter: FaultFilter = {}): Fault[] {
    const [isReporter, ...names] = allOf(among('reporter.value', filter.stations));
    const [condition, ...values] = allOf([
      matching(filter, (name) => `ifnull(fault ->> '${name}', '')`),
      ...among(`fault ->> 'verdict'`, filter.verdicts),
      ...(filter.stations
        ? [
            [
              `EXISTS (SELECT 1 FROM json_each(fault, '$.stations') AS reporter WHERE ${isReporter})`,
              ...names,
            ] as const,
          ]
        : []),
    ]);
    return this.#queries
      .arrays<[string]>(
        `SELECT fault FROM hub_faults WHERE second < ? AND (second >= ? OR end_second IS NULL OR end_second > ?)
         AND fault IS NOT NULL AND ${condition} ORDER BY second DESC, id DESC LIMIT ?`,
        ...[end, start, start, ...values, limit],
      )
      .map(([text]) => JSON.parse(text) as Fault)
      .reverse();
  }

  #open({ kind, service, start, cause }: MonitorEvent): number {
    const witnessed = cause !== 'local' && WITNESSED_KINDS.includes(kind) ? service : null;
    const sql = 'INSERT INTO hub_faults (second, witnessed_service, due) VALUES (?, ?, 0) RETURNING id';
    return (this.#queries.one(sql, start, witnessed) as { id: number }).id;
  }

  /** An open event reaches as far as its station's data, so that of a dead station swallows no later fault. */
  #overlapping(station: Station, event: MonitorEvent): number[] {
    const reach = (name: string, start: number, end: number | null): number => {
      const reporter = this.#stations.byName.get(name);
      return (end ?? Math.max(start, (reporter && lastSecondOf(reporter)) ?? 0)) + SLACK_S;
    };
    return this.#queries
      .arrays<[number, string, number, number | null]>(
        `SELECT fault, station, second, end_second FROM hub_reports
         WHERE kind = ? AND service ${IN_LIST} AND satellite = ? AND second <= ?
         AND ifnull(end_second, ?) >= ? AND cause != 'local' AND station != ?`,
        ...[event.kind, kindredOf(event), event.satellite ?? ''],
        ...[reach(station.name, event.start, event.end), event.start, event.start - SLACK_S, station.name],
      )
      .flatMap(([fault, ...report]) => (reach(...report) >= event.start ? [fault] : []));
  }

  #review(id: number, earlier: CrossCheck): Fault {
    const reports: Report[] = this.#queries
      .all<EventRow & Origin>(`${REPORTS} WHERE fault = ? ORDER BY second, station`, id)
      .map(eventOf);
    const namesOf = (some: Report[]): string[] => [...new Set(some.map(({ station }) => station))].sort();
    const sound = reports.filter((report) => this.#isSound(report));
    // The station with the strongest case speaks for all.
    const blaming = sound.filter(({ cause }) => cause === 'satellite');
    const leading = (blaming.find((report) => !isByCorrections(report)) ??
      blaming[0] ??
      sound[0] ??
      reports[0]) as Report;
    const { station, fault: _, tainted: __, ...event } = leading;
    const reporter = this.#stations.byName.get(station);
    const measuring = namesOf(sound.filter((report) => !isByCorrections(report)));
    // Stations may all hear one provider, so their corrections together are one witness.
    const relaying = namesOf(sound).filter((name) => !measuring.includes(name));
    const count = measuring.length + Math.min(1, relaying.length);
    const isWitnessed = WITNESSED_KINDS.includes(event.kind);
    // Corrections speak for the whole Earth, and one quiet line of sight does not overrule them.
    const isAsked = isWitnessed && count < 2 && !sound.some(isShownByCorrections);
    const hearing =
      isAsked && reporter
        ? crossCheck(this.#queries, this.#stations, reporter, event, earlier)
        : NO_CROSS_CHECK;
    const { quiet, showing } = hearing;
    const isOwn = event.cause === 'local';
    const verdict = isOwn
      ? 'local'
      : verdictOn({ reporters: count, quiet: quiet.length, showing: showing.length });
    const reporters = count > 0 ? namesOf(sound) : [station];
    const ends = reports.map(({ end }) => end ?? Infinity);
    return {
      ...event,
      ...(isWitnessed &&
        !isOwn &&
        verdict !== 'unconfirmed' &&
        settledAccount(event, verdict, { reporters, quiet })),
      ...{ id, verdict, hearing, stations: namesOf(reports) },
      start: (reports[0] ?? event).start,
      end: ends.includes(Infinity) ? null : (Math.max(...ends) as GpsTime),
    };
  }

  /** Whether a station's word counts towards a confirmation. */
  #isSound(report: Report): boolean {
    const { kind, cause, station, start } = report;
    if (kind === 'range-error') {
      if (isByCorrections(report)) return true;
      if (hasWrongSite(this.#queries, station, { start, end: later(start, 1) })) return false;
      // A fault's first seconds pass for a glitch, until the station has ruled local causes out.
      if (cause === 'satellite') return true;
    }
    return cause !== 'local' && !this.#isTainted(report);
  }

  /** It began in a second with a local cause. That is noted, because the sample will be pruned. */
  #isTainted(report: Report): boolean {
    const station = this.#stations.byName.get(report.station);
    const samples = station && !report.tainted ? samplesOn(this.#queries, station, report, report.start) : [];
    if (samples.some(({ local }) => local)) {
      report.tainted = this.#queries.run(
        `UPDATE hub_reports SET tainted = 1 WHERE ${SAME_SUBJECT} AND second = ? AND station = ?`,
        ...[...subjectOf(report), report.start, report.station],
      );
    }
    return report.tainted > 0;
  }
}
