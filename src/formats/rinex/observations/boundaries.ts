// How to find one's place again in a damaged observation file.
import type { ObservationHeader } from './header.ts';

/** Seconds with seven decimals stand nowhere but in an epoch's first line. */
const RINEX_2_EPOCH = /[ &][ \d]\d( [ \d]\d){5}\.\d{7} {2}[ 0-6]/;
/** An event may have no time. */
const RINEX_2_EVENT = /^[ &] {27}[2-5][ \d]{2}\d$/;
const RINEX_3_EPOCH = /> \d{4} |^> +[2-5][ \d]{2}\d$/;
const LABEL_COLUMN = 60;

export const startsHeader = (line: string): boolean => line.includes('RINEX VERS', LABEL_COLUMN);

/**
 * The line from where a header starts in it, or an epoch that needs no earlier one. Null if neither does.
 * After a cut, either may follow half a record with no line end between them.
 */
export function freshStartIn(line: string, { version, compact }: ObservationHeader): string | null {
  if (startsHeader(line)) return line.slice(Math.max(0, line.search(/C?RINEX VERS/) - LABEL_COLUMN));
  let at = -1;
  if (version >= 3) at = line.includes('>') ? line.search(RINEX_3_EPOCH) : -1;
  else if (/\.\d{7}/.test(line)) at = line.search(RINEX_2_EPOCH);
  else if (RINEX_2_EVENT.test(line)) at = 0;
  return at < 0 || (compact && line[at] === ' ') ? null : line.slice(at);
}

/** Whether a line of a plain file could be part of a satellite's record. */
export const isRecordLike = (line: string, { version }: ObservationHeader): boolean =>
  (version < 3 ? /^([ \d-]{10}[ .][ \d.-]*)?$/ : /^[A-Z][ \d]\d[ \d.-]*$/).test(line);
