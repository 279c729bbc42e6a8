import { VIEWS } from './views.ts';

/** Once a database has had an uplink, every write to a table that it sends marks that second as unsent. */
const markUnsent = (table: string, write: string): string => `
  CREATE TRIGGER ${table}_${write.toLowerCase()} AFTER ${write} ON ${table}
  WHEN EXISTS (SELECT 1 FROM properties WHERE name = 'uplink') BEGIN
    INSERT OR REPLACE INTO unsent VALUES (NULL, '${table}', CAST(NEW.second AS INTEGER), CAST(NEW.second AS INTEGER) + 1);
  END;`;

const correctionTables = (kind: '' | 'TEMP'): string => `
  CREATE ${kind} TABLE corrections (
    second INTEGER NOT NULL,
    system TEXT NOT NULL,
    errors BLOB NOT NULL,
    unhealthy INTEGER NOT NULL, unmatched INTEGER NOT NULL, unavailable INTEGER NOT NULL, doubted INTEGER NOT NULL,
    PRIMARY KEY (second, system)
  ) WITHOUT ROWID;

  CREATE ${kind} TABLE correction_days (
    second INTEGER PRIMARY KEY,
    first_second INTEGER NOT NULL,
    end_second INTEGER NOT NULL,
    stored_s INTEGER NOT NULL,
    pruned INTEGER NOT NULL,
    summary TEXT NOT NULL
  );`;

const preciseTable = (kind: '' | 'TEMP'): string => `
  CREATE ${kind} TABLE precise_days (
    second INTEGER NOT NULL,
    system TEXT NOT NULL,
    end_second INTEGER NOT NULL,
    epochs INTEGER NOT NULL,
    summary TEXT NOT NULL,
    PRIMARY KEY (second, system)
  ) WITHOUT ROWID;`;

/** Who measured and with what: each value once a UTC day, with the second from which it held. */
const provenanceTable = (kind: '' | 'TEMP'): string => `
  CREATE ${kind} TABLE provenance (
    day_second INTEGER NOT NULL,
    field TEXT NOT NULL,
    value TEXT NOT NULL,
    second INTEGER NOT NULL,
    PRIMARY KEY (day_second, field, value)
  ) WITHOUT ROWID;`;

/** What plots need of each minute and hour, and reports of each hour. All are made from the samples. */
const summaryTables = (kind: '' | 'TEMP'): string => `
  ${['minutes', 'hours']
    .map(
      (table) => `
  CREATE ${kind} TABLE ${table} (
    second INTEGER NOT NULL,
    service TEXT NOT NULL,
    end_second INTEGER NOT NULL,
    plot BLOB NOT NULL,
    PRIMARY KEY (second, service)
  ) WITHOUT ROWID;`,
    )
    .join('')}

  CREATE ${kind} TABLE tallies (
    second INTEGER PRIMARY KEY,
    end_second INTEGER NOT NULL,
    stored_s INTEGER NOT NULL,
    summary BLOB NOT NULL
  );`;

const readingsTable = (kind: '' | 'TEMP'): string => `
  CREATE ${kind} TABLE readings (
    second INTEGER PRIMARY KEY,
    gain_milli INTEGER,
    jamming_milli INTEGER,
    carriers BLOB NOT NULL
  );`;

const rivalSetsTable = (kind: '' | 'TEMP'): string => `
  CREATE ${kind} TABLE rival_sets (
    toe INTEGER NOT NULL,
    satellite TEXT NOT NULL,
    message TEXT NOT NULL,
    issue INTEGER NOT NULL,
    second INTEGER NOT NULL,
    healthy INTEGER NOT NULL,
    ephemeris TEXT NOT NULL,
    PRIMARY KEY (toe, satellite, message, issue, second)
  ) WITHOUT ROWID;`;

const tablesOfFormat2 = (kind: '' | 'TEMP'): string =>
  [summaryTables, correctionTables, readingsTable, preciseTable, provenanceTable, rivalSetsTable]
    .map((tables) => tables(kind))
    .join('');

/** Each step takes the format one version on. A released step never changes: add another. */
export const MIGRATIONS: readonly string[] = [
  `
  -- Every "second" counts GPS time from 1980-01-06, which has no leap seconds.
  CREATE TABLE samples (
    second INTEGER NOT NULL,
    service TEXT NOT NULL,
    utc INTEGER NOT NULL,
    duration_s INTEGER NOT NULL,
    measured INTEGER NOT NULL,
    class TEXT NOT NULL,
    local INTEGER NOT NULL,
    east_mm INTEGER, north_mm INTEGER, up_mm INTEGER, pdop_milli INTEGER,
    all_east_mm INTEGER, all_north_mm INTEGER, all_up_mm INTEGER, all_pdop_milli INTEGER, wpdop_milli INTEGER,
    clock_mm INTEGER, time_error_mm INTEGER, reference_clock INTEGER NOT NULL,
    ionosphere INTEGER NOT NULL,
    usable INTEGER,
    unfit TEXT NOT NULL,
    residuals BLOB NOT NULL,
    PRIMARY KEY (second, service)
  ) WITHOUT ROWID;

  CREATE VIEW seconds AS SELECT
    strftime('%Y-%m-%dT%H:%M:%SZ', utc, 'unixepoch') AS time, service, duration_s, class, local,
    east_mm / 1e3 AS east_m, north_mm / 1e3 AS north_m, up_mm / 1e3 AS up_m, pdop_milli / 1e3 AS pdop,
    all_east_mm / 1e3 AS all_east_m, all_north_mm / 1e3 AS all_north_m, all_up_mm / 1e3 AS all_up_m,
    all_pdop_milli / 1e3 AS all_pdop, second
  FROM samples;

  CREATE TABLE status_changes (
    service TEXT NOT NULL,
    satellite TEXT NOT NULL,
    second INTEGER NOT NULL,
    status TEXT NOT NULL,
    reason TEXT,
    PRIMARY KEY (service, satellite, second)
  ) WITHOUT ROWID;

  -- An event of no one service or satellite has '' there, because NULL would defeat the key.
  CREATE TABLE events (
    second INTEGER NOT NULL,
    kind TEXT NOT NULL,
    service TEXT NOT NULL,
    satellite TEXT NOT NULL,
    end_second INTEGER,
    cause TEXT NOT NULL,
    message TEXT NOT NULL,
    PRIMARY KEY (second, kind, service, satellite)
  ) WITHOUT ROWID;

  CREATE TABLE data_sets (
    toe INTEGER NOT NULL,
    satellite TEXT NOT NULL,
    message TEXT NOT NULL,
    issue INTEGER NOT NULL,
    second INTEGER NOT NULL,
    healthy INTEGER NOT NULL,
    ephemeris TEXT NOT NULL,
    PRIMARY KEY (toe, satellite, message, issue)
  );

  CREATE TABLE jumps (
    second INTEGER NOT NULL,
    satellite TEXT NOT NULL,
    message TEXT NOT NULL,
    healthy INTEGER NOT NULL,
    orbit_m REAL NOT NULL,
    clock_m REAL NOT NULL,
    PRIMARY KEY (second, satellite, message)
  ) WITHOUT ROWID;

  CREATE TABLE sites (
    second INTEGER PRIMARY KEY,
    x_m REAL NOT NULL, y_m REAL NOT NULL, z_m REAL NOT NULL,
    origin TEXT NOT NULL,
    fixes INTEGER
  );

  CREATE TABLE days (
    second INTEGER PRIMARY KEY,
    day TEXT NOT NULL,
    first_second INTEGER NOT NULL,
    end_second INTEGER NOT NULL,
    stored_s INTEGER NOT NULL,
    pruned INTEGER NOT NULL,
    sums TEXT NOT NULL,
    summary TEXT NOT NULL
  );

  -- The days that have rows to prune, in the order they came.
  CREATE TABLE held_days (turn INTEGER PRIMARY KEY, second INTEGER NOT NULL UNIQUE, end_second INTEGER NOT NULL);

  -- What waits for each webhook. The address is a digest, because a URL may hold a secret.
  CREATE TABLE webhook_posts (turn INTEGER PRIMARY KEY, address TEXT NOT NULL, body TEXT NOT NULL);

  -- The events that webhooks have heard open, and not yet close.
  CREATE TABLE webhook_events (event TEXT NOT NULL);

  CREATE TABLE leap_seconds (utc INTEGER PRIMARY KEY, offset_s INTEGER NOT NULL);

  CREATE TABLE properties (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

  -- The spans of each table that the uplink has yet to send. A turn is never used twice.
  CREATE TABLE unsent (
    turn INTEGER PRIMARY KEY AUTOINCREMENT,
    source TEXT NOT NULL,
    second INTEGER NOT NULL,
    end_second INTEGER NOT NULL,
    UNIQUE (source, second, end_second)
  );
  CREATE INDEX status_changes_by_second ON status_changes (second);
  ${['samples', 'status_changes', 'events', 'days'].map((table) => markUnsent(table, 'INSERT')).join('')}
  ${['samples', 'events'].map((table) => markUnsent(table, 'UPDATE')).join('')}
  CREATE TRIGGER samples_delete AFTER DELETE ON samples BEGIN
    DELETE FROM unsent WHERE source = 'samples' AND second = OLD.second AND end_second = OLD.second + 1;
  END;
  `,
  // Adding a column rewrites no row. The older rows have NULL there.
  `
  ALTER TABLE samples ADD COLUMN silent TEXT;
  ALTER TABLE samples ADD COLUMN integrity BLOB;
  ALTER TABLE events ADD COLUMN size_m REAL;
  ALTER TABLE events ADD COLUMN limit_m REAL;
  ALTER TABLE events ADD COLUMN evidence TEXT;
  ${tablesOfFormat2('')}
  ${VIEWS}
  `,
];

/** For each older format, what makes it read like the newest on one connection. The file stays as it is. */
export const READ_AS_NEWEST: Readonly<Record<number, string>> = {
  1: `
  CREATE TEMP VIEW samples AS SELECT *, NULL AS silent, NULL AS integrity FROM main.samples;
  CREATE TEMP VIEW events AS SELECT *, NULL AS size_m, NULL AS limit_m, NULL AS evidence FROM main.events;
  ${tablesOfFormat2('TEMP')}
  `,
};
