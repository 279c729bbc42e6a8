import { DEFAULT_DATABASE, DEFAULT_LISTEN } from '../../settings/defaults.ts';
import type { Settings } from '../../settings/settings.ts';
import { nameOf } from '../doctor/server.ts';
import type { Entry } from './file.ts';
import type { SiteChoice } from './site.ts';

const SITE = 'The antenna: latitude, longitude and metres above the ellipsoid, or X,Y,Z, in ITRF or WGS-84.';

function siteEntry(choice: SiteChoice, measured: string | undefined): Entry {
  if (choice.kind === 'surveyed') return { key: 'site', comment: SITE, value: choice.text };
  if (choice.kind === 'measured') {
    const comment = `${SITE}\nThis is a measured position, some metres off. Replace it with a survey.`;
    return { key: 'site', comment, value: measured };
  }
  const comment = `${SITE}\nWithout it sismon takes the position that the stream states, or averages its own fixes.`;
  return { key: 'site', comment, value: undefined, example: measured ?? 'lat,lon,height' };
}

/** What a new configuration says, in its order. */
export const entriesOf = (settings: Settings, site: SiteChoice, measured: string | undefined): Entry[] => [
  { key: 'station', comment: 'Its name on the dashboard, in reports and on a hub.', value: settings.station },
  { key: 'port', comment: "The receiver's serial port.", value: settings.port },
  { key: 'source', comment: 'The receiver, over the network.', value: settings.source },
  {
    key: 'source_password_file',
    comment: "Holds the caster's password.",
    value: settings.sourcePasswordFile,
  },
  { key: 'baud', comment: 'Without this the speed is found by listening.', value: settings.baud },
  { key: 'passive', comment: 'Never write to the receiver.', value: settings.passive },
  {
    key: 'navigation',
    comment:
      'For a base that sends no ephemerides: a second source of them, as an address, a file or a folder.',
    value: undefined,
    example: settings.source && 'ntrip://caster.example:2101/EPHEMERIDES',
  },
  siteEntry(site, measured),
  {
    key: 'db',
    comment: 'The database, with the raw archive beside it. A relative path starts at this folder.',
    value: settings.db ?? DEFAULT_DATABASE,
  },
  {
    key: 'listen',
    comment: 'The dashboard. "0.0.0.0:8750" opens it to the network, which needs a token.',
    value: nameOf(settings.listen ?? DEFAULT_LISTEN),
  },
  { key: 'token', comment: 'Readers add ?token= and this to the address.', value: settings.token },
];
