// Notice Advisory to Galileo Users. The types are those of the HAS Service Definition Document 1.0, appendix C.
import { satelliteOf } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { quoted } from '../text.ts';
import { type Labelled, partsOf, referencesOf } from './labels.ts';
import { checked, type Meaning, midnightOf, type Notice, reject, timeOn, vehicleOf } from './notice.ts';

const TYPES = new Map<string, Meaning>([
  ['PLN_MANV', ['forecast', 'planned']],
  ['PLN_OUTAGE', ['forecast', 'planned']],
  ['RESCH', ['reschedule', 'planned']],
  ['EXTNS', ['extension']],
  ['CANCEL', ['cancellation']],
  ['UNP_UNUFN', ['outage', 'unplanned']],
  ['UNP_SHTRCVR', ['recovered', 'unplanned']],
  ['USABLE', ['usable']],
  ['AVAILABLE', ['usable']],
  ['USABINIT', ['usable', 'not-in-service']],
  ['AVAILINIT', ['usable', 'not-in-service']],
  ['DECOMMSNG', ['decommission']],
  // With "(TIMING …)" or "(HAS …)" too: those outages leave the satellites' ranging signals as they are.
  ['GENERAL', ['general']],
  ['LAUNCH', ['general']],
]);

function momentOf(text: Labelled, label: string): GpsTime | null {
  const parts = partsOf(text, label, /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)[ T](\d\d?):(\d\d)/);
  if (!parts) return null;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0] = parts.map(Number);
  return timeOn(midnightOf(year, day, month), hour, minute) ?? reject(`has no such ${label}`);
}

function satellitesOf(text: Labelled): Pick<Notice, 'satellite' | 'vehicle'>[] {
  const affected = text.values.get('SATELLITE AFFECTED') ?? '';
  if (/^ALL\b/.test(affected)) return [{ satellite: null, vehicle: null }];
  const vehicles = [...affected.matchAll(/GSAT ?-?(\d{4})/g)].map(([, id]) => vehicleOf('E', Number(id)));
  const [list = ''] =
    partsOf(text, 'SPACE VEHICLE ID', /^(E?\d\d?\b(?:(?:[ ,;/&]|AND){1,6}E?\d\d?\b)*)/) ??
    reject('has no SPACE VEHICLE ID');
  const ids = list.match(/\d+/g) ?? [];
  if (ids.length < vehicles.length) reject('has fewer SPACE VEHICLE IDs than satellites');
  return ids.slice(0, vehicles.length || undefined).map((id, at) => ({
    satellite: satelliteOf('E', Number(id)) ?? reject(`is of vehicle ${id}, which Galileo does not have`),
    vehicle: vehicles[at] ?? null,
  }));
}

export function parseNagu(text: Labelled, number: string): Notice[] {
  const [typed = ''] =
    partsOf(text, 'NAGU TYPE', /^((?:(?:PLN|UNP)[ _])?[A-Z]+)/) ?? reject('has no NAGU TYPE');
  const type = typed.replace(' ', '_');
  const [role, kind = null] = TYPES.get(type) ?? reject(`has the unknown type ${quoted(type)}`);
  const signals = /^(?:E\d[A-C]?\b(?:[ ,;/&+-]|AND)*)+/.exec(
    text.values.get('SIGNAL(S) AFFECTED') ?? '',
  )?.[0];
  const common = {
    system: 'E',
    number,
    type,
    kind,
    issued: momentOf(text, 'DATE GENERATED'),
    references: referencesOf(text, 'NAGU REFERENCED TO'),
    referenceIssued: null,
    signals: signals?.match(/E\d[A-C]?/g)?.join(', ') ?? null,
  } as const;
  // No service uses E6.
  if (role === 'general' || (signals && !/E[15]/.test(signals)))
    return [{ ...common, role: 'general', satellite: null, vehicle: null, start: null, end: null }];
  const start = momentOf(text, 'START DATE EVENT');
  const end = role === 'decommission' ? start : momentOf(text, 'END DATE EVENT');
  return satellitesOf(text).map((which) => checked({ ...common, role, ...which, start, end }));
}
