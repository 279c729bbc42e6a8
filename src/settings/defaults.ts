import { DEGREE } from '../gnss/constants.ts';
import { toEcef } from '../gnss/geodesy.ts';
import type { Station } from '../monitor/station.ts';
import { loadNequickTables } from '../sources/files/nequick.ts';
import type { Settings } from './settings.ts';

/** Singapore, from where every system is in view, BeiDou's geostationary satellites too. */
export const DEMO_SITE_M = toEcef({ latitudeRad: 1.35 * DEGREE, longitudeRad: 103.82 * DEGREE, heightM: 40 });

export const DEFAULT_DATABASE = 'sismon.db';

export const archiveOf = ({ archive, db = DEFAULT_DATABASE }: Settings): string | false =>
  archive ?? `${db}-raw`;

export const DEFAULT_LISTEN = { host: '127.0.0.1', port: 8750 } as const;

export async function stationOf({ site, nequick, rangeAlert, ...others }: Settings): Promise<Station> {
  const tables = nequick === undefined ? undefined : await loadNequickTables(nequick);
  return { ...others, siteM: site, nequick: tables, rangeAlertM: rangeAlert };
}
