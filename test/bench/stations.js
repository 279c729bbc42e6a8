// Any number of stations for the price of eight: each repeats the samples of one virtual receiver under its own name.
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { build } from 'esbuild';
import { sismon } from './measure.js';

const SKIES = [
  [48, 5],
  [50, 70],
  [30, 105],
  [-28, 125],
  [-5, 15],
  [-20, -65],
  [35, -110],
  [10, 70],
];
const GRID = { columns: 16, stepDeg: 0.8 };
/** Every tenth station of a sky stands 11 km from the one before, so the hub has near pairs. */
const PAIR = { every: 10, apartDeg: 0.1 };

const SOURCE = `
  export { encode, subjectOf } from './src/uplink/wire.ts';
  export { toEcef } from './src/gnss/geodesy.ts';
  export { KNOWN_LEAP_SECONDS } from './src/gnss/leap-seconds.ts';
  export { startNats } from './test/support/nats.ts';`;

/** The TypeScript that the benchmark needs, which Node 20 cannot load as it is. */
export async function loadSource(folder) {
  const outfile = join(folder, 'source.mjs');
  await build({
    stdin: { contents: SOURCE, resolveDir: '.' },
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
  });
  return import(outfile);
}

const nameOf = (index) => `station-${String(index).padStart(5, '0')}`;

function recordSky(folder, [latitude, longitude], seconds) {
  const [capture, path] = ['ubx', 'db'].map((ending) => join(folder, `sky${latitude}.${ending}`));
  const site = `--site=${latitude},${longitude},100`;
  sismon('simulate', site, '--duration', String(seconds), '--out', capture);
  sismon('replay', capture, site, '--db', path);
  const db = new Database(path, { readonly: true });
  const sky = {
    rows: db.prepare('SELECT * FROM samples ORDER BY second').raw().all(),
    changes: db
      .prepare('SELECT service, second AS time, satellite, status, reason FROM status_changes')
      .all(),
  };
  db.close();
  return sky;
}

function placeOf(index) {
  const [latitude, longitude] = SKIES[index % SKIES.length];
  const rank = Math.floor(index / SKIES.length);
  const isTwin = rank % PAIR.every === 1;
  const cell = isTwin ? rank - 1 : rank;
  const degrees = [
    latitude - GRID.stepDeg * Math.floor(cell / GRID.columns) + (isTwin ? PAIR.apartDeg : 0),
    longitude + GRID.stepDeg * (cell % GRID.columns),
  ];
  const [latitudeRad, longitudeRad] = degrees.map((angle) => (angle * Math.PI) / 180);
  return { latitudeRad, longitudeRad, heightM: 100 };
}

/** Returns a function that gives the `[subject, bytes]` that one station sends in one second. */
export function virtualStations(folder, seconds, { encode, subjectOf, toEcef, KNOWN_LEAP_SECONDS }) {
  const packed = (message) => [subjectOf('default', message), encode(message)];
  const skies = SKIES.map((place) => {
    const { rows, changes } = recordSky(folder, place, seconds);
    const epochs = Array.from({ length: seconds }, (_, second) =>
      rows
        .filter((row) => row[0] === rows[0][0] + second)
        .map((row) => packed({ station: nameOf(0), service: row[1], kind: 'epochs', rows: [row] })),
    );
    return { start: rows[0][0], services: [...new Set(rows.map((row) => row[1]))], changes, epochs };
  });

  function* greeting(index, { start, services, changes }) {
    const station = nameOf(index);
    const sites = [{ second: start, ecefM: toEcef(placeOf(index)), origin: 'configured' }];
    for (const service of services) {
      const own = changes.filter((one) => one.service === service).map(({ service: _, ...change }) => change);
      yield packed({ station, service, kind: 'station', sites, limits: {}, leapSeconds: KNOWN_LEAP_SECONDS });
      yield packed({ station, service, kind: 'statuses', changes: own });
    }
  }

  return function* messagesOf(index, second) {
    const [sky, name] = [skies[index % skies.length], nameOf(index)];
    if (second === 0) yield* greeting(index, sky);
    for (const [subject, template] of sky.epochs[second]) {
      const bytes = Buffer.from(template);
      bytes.write(name, bytes.indexOf(nameOf(0)));
      yield [subject.replace(nameOf(0), name), bytes];
    }
  };
}
