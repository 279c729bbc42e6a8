import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { select } from './tables.ts';

// A station of uplink format 1. Stations in the field send exactly this, so it must never follow the product.

const STREAM = { name: 'SISMON', subjects: ['sismon.>'] };
const MESSAGE_ITEMS = 100;

export const SAMPLE_COLUMNS = `second service utc duration_s measured class local east_mm north_mm up_mm
  pdop_milli all_east_mm all_north_mm all_up_mm all_pdop_milli wpdop_milli clock_mm time_error_mm
  reference_clock ionosphere usable unfit residuals`.split(/\s+/);

/** The months that began with one more leap second. */
const LEAP_MONTHS = `1981-07 1982-07 1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01
  1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01`.split(/\s+/);

const leapSeconds = LEAP_MONTHS.map((month, at) => ({ from: Date.parse(month) / 1000, offsetS: at + 1 }));

function* batches(kind, field, items) {
  for (let at = 0; at < items.length; at += MESSAGE_ITEMS) {
    yield { kind, [field]: items.slice(at, at + MESSAGE_ITEMS) };
  }
}

function* bodiesOf(database, service) {
  const read = (sql) => select(database, `${sql} ORDER BY second`, service);
  const sites = select(database, 'SELECT * FROM sites ORDER BY second').map((site) => ({
    second: site.second,
    ecefM: [site.x_m, site.y_m, site.z_m],
    origin: site.origin,
    fixes: site.fixes ?? undefined,
  }));
  const [limits] = select(database, `SELECT value FROM properties WHERE name = 'limits'`);
  yield { kind: 'station', sites, limits: JSON.parse(limits.value), leapSeconds };
  const changes = read(
    'SELECT second AS time, satellite, status, reason FROM status_changes WHERE service = ?',
  );
  yield* batches('statuses', 'changes', changes);
  const events = read(
    `SELECT 'event' AS type, kind, second AS start, end_second AS end, nullif(service, '') AS service,
     nullif(satellite, '') AS satellite, cause, message FROM events WHERE service IN (?, '')`,
  );
  yield* batches('events', 'events', events);
  const rows = read(`SELECT ${SAMPLE_COLUMNS} FROM samples WHERE service = ?`).map((row) =>
    Object.values({ ...row, residuals: row.residuals.toString('base64') }),
  );
  yield* batches('epochs', 'rows', rows);
  for (const day of select(database, 'SELECT * FROM days ORDER BY second')) {
    const summary = JSON.parse(day.summary)[service];
    const extent = { start: day.first_second, end: day.end_second };
    if (summary) yield { kind: 'day', day: day.second, extent, storedS: day.stored_s, summary };
  }
}

/** All that a released database holds, as its station would tell it. */
export const messagesOf = (database, station) =>
  select(database, 'SELECT DISTINCT service FROM samples').flatMap(({ service }) =>
    [...bodiesOf(database, service)].map((body) => ({ version: 1, station, ...body, service })),
  );

export async function publish(url, messages) {
  const connection = await connect({ servers: url });
  try {
    const manager = await jetstreamManager(connection);
    await manager.streams.info(STREAM.name).catch(() => manager.streams.add(STREAM));
    for (const message of messages) {
      const { station, service, kind } = message;
      await manager
        .jetstream()
        .publish(`sismon.default.${station}.${service}.${kind}`, JSON.stringify(message));
    }
  } finally {
    await connection.close();
  }
}
