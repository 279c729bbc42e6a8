// Views for people and other programs, in UTC and metres. They use nothing that a plain SQLite 3.38 lacks.
// They are part of a migration: once that is released, they never change.

/** The POSIX times from which GPS time was 1, 2, … 18 s ahead of UTC. Later ones are in `leap_seconds`. */
const LEAPS = [
  ...['1981-07', '1982-07', '1983-07', '1985-07', '1988-01', '1990-01', '1991-01', '1992-07', '1993-07'],
  ...['1994-07', '1996-01', '1997-07', '1999-01', '2006-01', '2009-01', '2012-07', '2015-07', '2017-01'],
].map((month, index) => `(${Date.parse(month) / 1000}, ${index + 1})`);

const iso = (utc: string): string => `strftime('%Y-%m-%dT%H:%M:%SZ', ${utc}, 'unixepoch')`;

/** An inserted second reads 23:59:59 a second time, as in `samples.utc`. */
const utcOf = (second: string): string =>
  `${second} + 315964800 - ifnull((SELECT offset_s FROM utc_offsets
    WHERE utc + offset_s - 1 <= ${second} + 315964800 ORDER BY utc DESC LIMIT 1), 0)`;

const EVENT_LOG = `
  CREATE VIEW utc_offsets (utc, offset_s) AS
    SELECT * FROM (VALUES ${LEAPS.join(', ')}) UNION SELECT utc, offset_s FROM leap_seconds;

  CREATE VIEW event_log AS SELECT
    ${iso(utcOf('second'))} AS start_time, ${iso(utcOf('end_second'))} AS end_time,
    end_second - second AS duration_s, kind, nullif(service, '') AS service, nullif(satellite, '') AS satellite,
    cause, message, size_m, limit_m, evidence, second, end_second
  FROM events;`;

/** A finished day comes from its summary, which outlasts pruning, and any other from its samples. */
const DAILY_COUNTERS = `
  CREATE VIEW daily_counters AS
  WITH
    counted (second, end_second, service, class, local, seconds) AS (
      SELECT days.second, max(days.second + 86400, days.end_second), services.key, sums.key, kinds.key = 'local', sums.value
      FROM days, json_each(days.summary) AS services, json_each(services.value) AS kinds,
        json_each(kinds.value, '$.sums') AS sums
      WHERE kinds.key IN ('clean', 'local')
        AND sums.key IN ('noCoverage', 'missed', 'unavailable', 'unreliable', 'good')
      UNION ALL
      SELECT held.second, held.end_second, service, class, local,
        min(samples.second + duration_s, held.end_second) - max(samples.second, held.second)
      FROM held_days AS held CROSS JOIN samples
      WHERE held.second NOT IN (SELECT second FROM days) AND samples.second > held.second - 30
        AND samples.second < held.end_second AND samples.second + duration_s > held.second),
    record (first_second, last_second) AS (
      SELECT min(first_second), max(end_second) FROM (
        SELECT first_second, end_second FROM days
        UNION ALL SELECT min(second), NULL FROM samples
        UNION ALL SELECT NULL, max(second + duration_s) FROM samples WHERE second = (SELECT max(second) FROM samples))),
    summed AS (
      SELECT second, service, min(end_second, last_second) - max(second, first_second) AS period_s,
        sum(seconds * (class = 'noCoverage')) AS no_coverage_s, sum(seconds * (class = 'unavailable')) AS unavailable_s,
        sum(seconds * (class = 'unreliable')) AS unreliable_s, sum(seconds * (class = 'good')) AS good_s,
        sum(seconds * local) AS local_s,
        sum(seconds * (class = 'unavailable' AND NOT local)) AS clean_unavailable_s,
        sum(seconds * (class = 'unreliable' AND NOT local)) AS clean_unreliable_s,
        sum(seconds * (class = 'good' AND NOT local)) AS clean_good_s
      FROM counted, record GROUP BY second, service)
  SELECT date(second + 315964800, 'unixepoch') AS day, service, period_s, no_coverage_s,
    period_s - no_coverage_s - unavailable_s - unreliable_s - good_s AS missed_s,
    unavailable_s, unreliable_s, good_s, local_s,
    CASE WHEN service != 'receiver' AND no_coverage_s + unavailable_s + unreliable_s + good_s > 0
      THEN 1 - 1.0 * no_coverage_s / period_s END AS coverage,
    1.0 * (unreliable_s + good_s) / (unavailable_s + unreliable_s + good_s) AS availability,
    1.0 * good_s / (unreliable_s + good_s) AS reliability,
    1.0 * (clean_unreliable_s + clean_good_s) / (clean_unavailable_s + clean_unreliable_s + clean_good_s)
      AS availability_excluding_local,
    1.0 * clean_good_s / (clean_unreliable_s + clean_good_s) AS reliability_excluding_local
  FROM summed;`;

/** SQL has no function for a byte's value, but its place among all bytes is one more than that. */
const ALL_BYTES = `x'${Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)).toString('hex')}'`;

/** A little-endian unsigned integer, at an offset in a record. */
const unsigned = (record: string, offset: number, bytes: number): string =>
  `(${Array.from(
    { length: bytes },
    (_, at) => `(instr(bytes, substr(${record}, ${offset + at + 1}, 1)) - 1) * ${256 ** at}`,
  ).join(' + ')})`;

/** IEEE 754 binary32, rounded to a millimetre. NaN, and whatever is over 10¹² m, is NULL. */
const float = (bits: string): string =>
  `round(CASE WHEN (${bits} >> 23) & 255 < 104 THEN 0 WHEN (${bits} >> 23) & 255 < 167
    THEN (1 - 2 * (${bits} >> 31)) * (8388608 + (${bits} & 8388607)) / 70368744177664.0
      * (1 << (((${bits} >> 23) & 255) - 104)) END, 3)`;

const short = (bits: string, perUnit: string): string =>
  `nullif(((${bits} + 32768) & 65535) - 32768, -32768) / ${perUnit}`;

const SATELLITE_RESIDUALS = `
  CREATE VIEW satellite_residuals AS
  WITH RECURSIVE
    slots (slot, bytes) AS (SELECT 0, ${ALL_BYTES} UNION ALL SELECT slot + 1, bytes FROM slots WHERE slot < 62),
    records AS (
      SELECT second, utc, service, local, clock_mm, bytes,
        substr(residuals, 13 * slot + 1, 13) AS record, substr(integrity, 6 * slot + 1, 6) AS judgement
      FROM samples CROSS JOIN slots WHERE 13 * slot < length(residuals)),
    fields AS (
      SELECT second, utc, service, local, clock_mm,
        ${unsigned('record', 0, 1)} AS name, ${unsigned('record', 1, 3)} AS word, ${unsigned('record', 4, 1)} AS cn0,
        ${unsigned('record', 5, 4)} AS error,
        ${unsigned('record', 9, 2)} AS rate, ${unsigned('record', 11, 2)} AS acceleration,
        ${unsigned('judgement', 0, 4)} AS smoothed, ${unsigned('judgement', 4, 2)} AS floor
      FROM records)
  SELECT ${iso('utc')} AS time, service,
    printf('%s%02d', CASE substr(service, 1, 3) WHEN 'gps' THEN 'G' WHEN 'gal' THEN 'E' WHEN 'glo' THEN 'R' ELSE 'C' END,
      name & 63) AS satellite,
    CASE name >> 6 WHEN 0 THEN 'healthy' WHEN 1 THEN 'marginal' WHEN 2 THEN 'unhealthy' ELSE 'unknown' END AS status,
    local, word >> 23 AS glitch, (word >> 22) & 1 AS best_four,
    (word & 4095) / 10.0 AS azimuth_deg, ((word >> 12) & 1023) / 10.0 AS elevation_deg,
    nullif(cn0, 255) / 4.0 AS cn0_db_hz,
    CASE WHEN clock_mm IS NOT NULL THEN ${float('error')} END AS range_error_m,
    clock_mm / 1e3 AS clock_m,
    ${short('rate', '1e3')} AS rate_m_per_s, ${short('acceleration', '1e4')} AS acceleration_m_per_s2,
    ${float('smoothed')} AS smoothed_error_m, nullif(floor, 65535) / 10.0 AS floor_m, second
  FROM fields;`;

export const VIEWS: string = EVENT_LOG + DAILY_COUNTERS + SATELLITE_RESIDUALS;
