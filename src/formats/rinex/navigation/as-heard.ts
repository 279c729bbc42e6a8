import type { System } from '../../../gnss/satellite.ts';
import { LineError } from '../../text.ts';
import { labelOf, parseTime } from '../fields.ts';
import { ionospheres } from './corrections.ts';
import { cubicAt } from './header.ts';
import type { NavigationRecord } from './record.ts';

// RINEX 3 cannot say when a station heard an ionosphere model. A file that sismon exports says so in comments,
// which other programs pass over, so that its replay knows at each epoch what the station knew.

/** A GPS time follows, and on the next lines one model as under IONOSPHERIC CORR. */
export const HEARD_MARK = 'IONOSPHERE HEARD AT ';

const SYSTEMS: Record<string, System> = { GPSA: 'G', 'GAL ': 'E', BDSA: 'C' };

export const isOwnProgram = (line: string): boolean =>
  line.startsWith('sismon ') && labelOf(line) === 'PGM / RUN BY / DATE';

/** The models in such a file's comments. One that is damaged is left out. */
export const heardIonospheres = (comments: readonly string[]): NavigationRecord[] =>
  comments.flatMap((line, at) => {
    const [alpha, beta] = [comments[at + 1], comments[at + 2]];
    const system = SYSTEMS[alpha?.slice(0, 4) ?? ''];
    if (!line.startsWith(HEARD_MARK) || !system) return [];
    try {
      const broadcastAt = parseTime(line.slice(HEARD_MARK.length, 60), 'G');
      const data = ionospheres(system, cubicAt(alpha, 5), cubicAt(beta, 5));
      return data.length > 0 ? { broadcastAt, data, isAsHeard: true } : [];
    } catch (error) {
      if (error instanceof LineError) return [];
      throw error;
    }
  });
