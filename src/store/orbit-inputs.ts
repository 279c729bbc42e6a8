import type { OrbitData, OrbitInput } from '../analysis/orbits/compare-orbits.ts';
import { InputError } from '../gnss/input-error.ts';
import type { Ephemeris } from '../gnss/orbits/ephemeris.ts';
import { DAY_S, type GpsTime } from '../gnss/time.ts';
import { openForReading } from './database.ts';
import { Queries } from './queries.ts';

// A station's stored broadcast data, as input to the studies of orbits and coverage.

function reading<Result>(path: string, read: (queries: Queries) => Result): Result {
  const opened = openForReading(path);
  try {
    return read(new Queries(opened.database));
  } catch (error) {
    throw new InputError(`${path}: its data sets cannot be read (${(error as Error).message}).`);
  } finally {
    opened.close();
  }
}

function dayOf(queries: Queries, start: GpsTime): OrbitData {
  const rows = queries.arrays<[GpsTime, number, string]>(
    'SELECT second, healthy, ephemeris FROM data_sets WHERE toe >= ? AND toe < ?',
    start,
    start + DAY_S,
  );
  return {
    dataSets: rows.map(([broadcastAt, healthy, json]) => ({
      broadcastAt,
      healthy: healthy === 1,
      ephemeris: JSON.parse(json) as Ephemeris,
    })),
  };
}

/** A station's data sets, a day at a time. The database is open only while a day is read. */
export function storedInputs(path: string): OrbitInput[] {
  const starts = reading(path, (queries) =>
    queries.arrays<[GpsTime]>('SELECT DISTINCT toe - toe % ? FROM data_sets', DAY_S),
  );
  if (starts.length === 0) throw new InputError(`${path}: holds no broadcast data sets.`);
  return starts.map(([start]) => ({
    start,
    read: async () => reading(path, (queries) => dayOf(queries, start)),
  }));
}

/** The latest data set of each satellite. CNAV serves only where there is no LNAV. */
export function latestDataSets(path: string): { ephemeris: Ephemeris; healthy: boolean }[] {
  return reading(path, (queries) =>
    queries
      .arrays<[string, number]>(
        `SELECT ephemeris, healthy FROM (
           SELECT *, row_number() OVER (PARTITION BY satellite
             ORDER BY message = 'gps-cnav', toe DESC, second DESC, healthy) AS age
           FROM data_sets) WHERE age = 1`,
      )
      .map(([json, healthy]) => ({ ephemeris: JSON.parse(json) as Ephemeris, healthy: healthy === 1 })),
  );
}
