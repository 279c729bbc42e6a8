import type { MonitorEvent } from '../../figures/event.ts';
import type { Span } from '../../figures/seconds.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { Queries } from '../../store/queries.ts';
import {
  ASKED_S,
  type CrossCheck,
  crossCheck,
  type FaultVerdict,
  NO_CROSS_CHECK,
  verdictOn,
  WITNESSED_KINDS,
} from './cross-check.ts';
import { sampleAt } from './samples.ts';
import { lastSecondOf, type Series, type Station, type Stations } from './stations.ts';

/** One or more stations' events of one kind, service and satellite that overlap in time. */
export interface Fault extends MonitorEvent {
  readonly id: number;
  readonly stations: readonly string[];
  readonly verdict: FaultVerdict;
  /** Stored under this name. */
  readonly hearing: CrossCheck;
}

type Report = MonitorEvent & { readonly station: string; readonly fault: number; tainted: number };

/** Stations notice one fault this far apart, when one samples slowly or gets a message a frame later. */
const SLACK_S = MINUTE_S;

const REPORTS = `SELECT 'event' AS type, kind, second AS start, end_second AS end, nullif(service, '') AS service,
  nullif(satellite, '') AS satellite, cause, message, station, fault, tainted FROM hub_reports`;
const SAME_SUBJECT = 'kind = ? AND service = ? AND satellite = ?';
const subjectOf = ({ kind, service, satellite }: MonitorEvent): string[] => [
  kind,
  service ?? '',
  satellite ?? '',
];

const SUSPICION = / The satellite is suspected[^.]*\./;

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
    const known = queries.one<Report>(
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
      'INSERT OR REPLACE INTO hub_reports VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
      ...[...key, event.end, event.cause, event.message, id, known?.tainted ?? 0],
    );
    queries.run('UPDATE hub_faults SET due = ? WHERE id = ? AND due = 0', Date.now(), id);
  }

  /** New samples may bear witness. */
  reopen(service: ServiceName, { start, end }: Span): void {
    this.#queries.run(
      'UPDATE hub_faults SET due = ? WHERE second > ? AND second < ? AND witnessed_service = ? AND due = 0',
      ...[Date.now(), start - ASKED_S, end, service],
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
  within({ start, end }: Span, limit: number): Fault[] {
    return this.#queries
      .arrays<[string]>(
        `SELECT fault FROM hub_faults WHERE second < ? AND (second >= ? OR end_second IS NULL OR end_second > ?)
         AND fault IS NOT NULL ORDER BY second DESC, id DESC LIMIT ?`,
        ...[end, start, start, limit],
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
        `SELECT fault, station, second, end_second FROM hub_reports WHERE ${SAME_SUBJECT} AND second <= ?
         AND ifnull(end_second, ?) >= ? AND cause != 'local' AND station != ?`,
        ...subjectOf(event),
        ...[reach(station.name, event.start, event.end), event.start, event.start - SLACK_S, station.name],
      )
      .flatMap(([fault, ...report]) => (reach(...report) >= event.start ? [fault] : []));
  }

  #review(id: number, earlier: CrossCheck): Fault {
    const reports = this.#queries.all<Report>(`${REPORTS} WHERE fault = ? ORDER BY second, station`, id);
    const namesOf = (some: Report[]): string[] => [...new Set(some.map(({ station }) => station))].sort();
    const sound = reports.filter((report) => report.cause !== 'local' && !this.#isTainted(report));
    const first = (sound[0] ?? reports[0]) as Report;
    const { kind, service, satellite } = first;
    const [reporters, series] = [namesOf(sound).length, this.#seriesOf(first)];
    const isWitnessed = WITNESSED_KINDS.includes(kind);
    const hearing =
      isWitnessed && series && reporters < 2
        ? crossCheck(this.#queries, this.#stations, series, first, earlier)
        : NO_CROSS_CHECK;
    const verdict =
      first.cause === 'local'
        ? 'local'
        : verdictOn({ reporters, quiet: hearing.quiet.length, showing: hearing.showing.length });
    const isSettled = isWitnessed && verdict !== 'unconfirmed';
    const ends = reports.map(({ end }) => end ?? Infinity);
    return {
      ...{ type: 'event', id, kind, service, satellite, verdict, hearing, stations: namesOf(reports) },
      start: (reports[0] ?? first).start,
      end: ends.includes(Infinity) ? null : (Math.max(...ends) as GpsTime),
      cause: isSettled ? (verdict === 'local' ? 'local' : 'satellite') : first.cause,
      message: isSettled ? first.message.replace(SUSPICION, '') : first.message,
    };
  }

  #seriesOf({ station, service }: Report): Series | undefined {
    return service ? this.#stations.byName.get(station)?.series.get(service) : undefined;
  }

  /** It began in a second with a local cause. That is noted, because the sample will be pruned. */
  #isTainted(report: Report): boolean {
    const series = this.#seriesOf(report);
    if (!report.tainted && series && sampleAt(this.#queries, series, report.start)?.local) {
      report.tainted = this.#queries.run(
        `UPDATE hub_reports SET tainted = 1 WHERE ${SAME_SUBJECT} AND second = ? AND station = ?`,
        ...[...subjectOf(report), report.start, report.station],
      );
    }
    return report.tainted > 0;
  }
}
