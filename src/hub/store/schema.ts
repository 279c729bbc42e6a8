import { InputError } from '../../gnss/input-error.ts';
import { type Opened, openForWriting } from '../../store/database.ts';
import { Queries } from '../../store/queries.ts';
import { FIRST_COLUMNS } from '../../store/sample-row.ts';
import { propertyOf, saveProperty } from '../../store/station.ts';

const TABLES = `
  CREATE TABLE hub_stations (name TEXT PRIMARY KEY, sites TEXT NOT NULL);

  -- A series is one station's samples of one service.
  CREATE TABLE hub_series (id INTEGER PRIMARY KEY, station TEXT NOT NULL, service TEXT NOT NULL, state TEXT NOT NULL);

  -- The columns of "samples" and the series, in the order of arrival. With the second first in the index,
  -- one second of the whole network is written to a few pages.
  CREATE TABLE hub_samples AS SELECT ${FIRST_COLUMNS}, 0 AS series FROM samples WHERE 0;
  CREATE UNIQUE INDEX hub_samples_at ON hub_samples (second, series);

  CREATE TABLE hub_statuses (
    series INTEGER, satellite TEXT, second INTEGER, status TEXT NOT NULL, reason TEXT,
    PRIMARY KEY (series, satellite, second)
  ) WITHOUT ROWID;

  -- Each "day" is the GPS second at which a UTC day starts. "told" marks the station's own summary.
  CREATE TABLE hub_summaries (
    series INTEGER, day INTEGER, told INTEGER, first_second INTEGER, end_second INTEGER, summary TEXT NOT NULL,
    PRIMARY KEY (series, day, told)
  );
  CREATE INDEX hub_summaries_extent ON hub_summaries (day, series, first_second, end_second);

  CREATE TABLE hub_votes (second INTEGER, service TEXT, counts BLOB NOT NULL, PRIMARY KEY (second, service));

  CREATE TABLE hub_pairs (
    day INTEGER, a TEXT, b TEXT, service TEXT, baseline_m REAL, figures TEXT NOT NULL, ledger TEXT NOT NULL,
    PRIMARY KEY (day, a, b, service)
  );

  -- Each station's events, and the faults that they are merged into.
  CREATE TABLE hub_reports (
    kind TEXT, service TEXT, satellite TEXT, second INTEGER, station TEXT,
    end_second INTEGER, cause TEXT NOT NULL, message TEXT NOT NULL, fault INTEGER NOT NULL, tainted INTEGER NOT NULL,
    PRIMARY KEY (kind, service, satellite, second, station)
  );
  CREATE INDEX hub_reports_fault ON hub_reports (fault);

  CREATE TABLE hub_faults (
    id INTEGER PRIMARY KEY AUTOINCREMENT, second INTEGER NOT NULL, end_second INTEGER,
    witnessed_service TEXT, due INTEGER NOT NULL, fault TEXT
  );
  CREATE INDEX hub_faults_at ON hub_faults (second);
  CREATE INDEX hub_faults_due ON hub_faults (due) WHERE due > 0;

  -- When each day last got data, by the hub's clock, since a station's may be years off.
  CREATE TABLE hub_days (day INTEGER PRIMARY KEY, end_second INTEGER NOT NULL, touched_ms INTEGER NOT NULL);
`;

const INTEGRITY = `
  ALTER TABLE hub_samples ADD COLUMN silent TEXT;
  ALTER TABLE hub_samples ADD COLUMN integrity BLOB;
  ALTER TABLE hub_reports ADD COLUMN size_m REAL;
  ALTER TABLE hub_reports ADD COLUMN limit_m REAL;
  ALTER TABLE hub_reports ADD COLUMN evidence TEXT;
  CREATE INDEX hub_reports_wrong_site ON hub_reports (kind, station) WHERE kind = 'site-mismatch';

  -- Stations that were upgraded first had their messages set aside, so the stream is read again.
  UPDATE properties SET value = json_set(value, '$.seq', 0)
  WHERE name = 'progress' AND value ->> '$.setAside."unknown-version"' > 0;
`;

const UNATTENDED = `
  -- Who holds each station's name, and the messages of a newcomer that wait until that is settled.
  CREATE TABLE hub_names (name TEXT PRIMARY KEY, claim TEXT NOT NULL);
  CREATE TABLE hub_waiting (station TEXT NOT NULL, sender TEXT NOT NULL, subject TEXT NOT NULL, data BLOB NOT NULL);
  CREATE INDEX hub_reports_open ON hub_reports (station) WHERE end_second IS NULL;

  -- "touched_ms" now counts on from its latest value, by time spent storing. A step of the old clock becomes a day at most.
  UPDATE hub_days SET touched_ms = touched_ms + steps.excess_ms FROM (
    SELECT day, sum(max(0, step_ms - 86400000)) OVER (ORDER BY at_ms DESC) AS excess_ms FROM (
      SELECT day, touched_ms AS at_ms, lead(touched_ms, 1, touched_ms) OVER (ORDER BY touched_ms) - touched_ms AS step_ms
      FROM hub_days
    )
  ) AS steps WHERE steps.day = hub_days.day;
`;

/** Each step takes the hub's format one version on. A released step never changes: add another. */
const MIGRATIONS: readonly string[] = [TABLES, INTEGRITY, UNATTENDED];

/** A hub's database is a station's, with the hub's tables added and the station's left empty. */
export function openHub(path: string): Opened & { queries: Queries } {
  const opened = openForWriting(path);
  const queries = new Queries(opened.database);
  try {
    const isHub = propertyOf(queries, 'hub') !== null;
    if (!isHub && queries.one('SELECT 1 FROM properties UNION ALL SELECT 1 FROM samples')) {
      throw new InputError(`${path}: is a station's database. Give the hub its own --db.`);
    }
    // Format 1 had only the mark of a hub.
    const version = isHub ? Number(propertyOf(queries, 'hub_format') ?? 1) : 0;
    if (!(version <= MIGRATIONS.length)) {
      throw new InputError(`${path}: was written by a newer hub. Upgrade sismon.`);
    }
    if (version < MIGRATIONS.length) {
      queries.atomically(() => {
        for (const step of MIGRATIONS.slice(version)) opened.database.exec(step);
        saveProperty(queries, 'hub', '1');
        saveProperty(queries, 'hub_format', String(MIGRATIONS.length));
      });
    }
    // What is acknowledged must outlast a power cut.
    opened.database.pragma('synchronous = FULL');
    return { ...opened, queries };
  } catch (error) {
    opened.close();
    throw error;
  }
}
