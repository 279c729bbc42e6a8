import type { Mount } from './address.ts';

/** Room for some 20,000 streams. */
const MAX_TABLE_BYTES = 4_000_000;
const MOUNTS_SHOWN = 5;
/** In a STR record, 1 here means that the client must send its position. */
const NMEA_FIELD = 11;

export interface Stream {
  readonly mount: string;
  readonly wantsPosition: boolean;
}

/** The streams of a source table, as far as it arrives. Names unfit for a log are left out. */
export async function readTable(body: AsyncIterable<Buffer>, { login }: Mount): Promise<Stream[]> {
  let [text, tail] = ['', ''];
  try {
    for await (const bytes of body) {
      const more = bytes.toString('latin1');
      text += more;
      tail = tail.slice(-20) + more;
      if (text.length > MAX_TABLE_BYTES || tail.includes('ENDSOURCETABLE')) break;
    }
  } catch {
    // A table that breaks off still names some mounts.
  }
  return (text.match(/^STR;[\w.+-]{1,100};.*/gm) ?? [])
    .map((record) => record.split(';', NMEA_FIELD + 1))
    .map((fields) => ({ mount: fields[1] ?? '', wantsPosition: fields[NMEA_FIELD] === '1' }))
    .filter(({ mount }) => mount !== login?.password);
}

/** Says that the mount is not to be had, and names those most like it. */
export function whyNoMount({ name, mount }: Mount, streams: Stream[]): string {
  const mounts = streams.map((stream) => stream.mount);
  if (mounts.includes(mount))
    return `${name} lists ${mount} but does not send it. Is that station off the air?`;
  const likeness = (other: string): number =>
    [...`${mount}\n`.toLowerCase()].findIndex((letter, at) => letter !== other[at]?.toLowerCase());
  const nearest = mounts
    .map((other) => ({ other, score: likeness(other) }))
    .sort((a, b) => b.score - a.score || a.other.localeCompare(b.other))
    .slice(0, MOUNTS_SHOWN)
    .map(({ other }) => other);
  const offer = `It has ${nearest.join(', ')}${mounts.length > MOUNTS_SHOWN ? ' and others' : ''}.`;
  return `${name} has no mount ${mount} at present. ${mounts.length > 0 ? offer : 'No list of its mounts came.'}`;
}

export const wantsPosition = ({ name, mount }: Mount): string =>
  `${mount} on ${name} waits for the client's position (GGA), as a virtual reference station does. ` +
  'Give --site, and sismon sends it; or choose the mount of a real antenna.';

export const mayBeVirtual = ({ name, mount }: Mount): string =>
  `${mount} on ${name} was sent the site (GGA), and may be a virtual reference station. ` +
  "Such a station's position is no site: its measurements are computed, or those of whichever antenna is nearest, " +
  "so the figures describe the network's model and not a signal received there.";
