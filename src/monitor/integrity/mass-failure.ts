import { type Place, sight } from '../../gnss/geodesy.ts';
import { solve } from '../../gnss/least-squares.ts';
import { orbitPositionM } from '../../gnss/orbits/state.ts';
import { mean, rms } from '../../gnss/statistics.ts';
import { type GpsTime, later } from '../../gnss/time.ts';
import { dot } from '../../gnss/vector.ts';
import type { Combination, Reading } from './combination.ts';

/** In 2014 GLONASS was up to 200 km off. Errors far beyond that come from misread records. */
const LARGEST_SCATTER_M = 300_000;

/** One cause explains the errors if it leaves less than this share of them. */
const LEFT_SHARE = 0.1;

/** When most ranges of a system are far off: whether the satellites are the only explanation. */
export function isMassFailure({ readings, scatterM }: Combination, place: Place, second: GpsTime): boolean {
  const leastM = LEFT_SHARE * scatterM;
  return (
    scatterM < LARGEST_SCATTER_M &&
    leftByMoveM(readings) > leastM &&
    leftByTimeM(readings, place, second) > leastM
  );
}

/** A spoofer gives ranges that fit another position. So do any four. */
function leftByMoveM(readings: readonly Reading[]): number {
  const rows = readings.map(({ path, errorM }) => ({
    lineOfSight: path.range.lineOfSight,
    residualM: errorM,
  }));
  const fit = solve(rows);
  return fit ? rms(rows.map((row) => row.residualM - fit.clockM + dot(row.lineOfSight, fit.offsetM))) : 0;
}

/** A wrong time, such as a missed leap second, puts each range off in proportion to its rate. */
function leftByTimeM(readings: readonly Reading[], place: Place, second: GpsTime): number {
  const centred = (values: number[]): number[] => values.map((value) => value - mean(values));
  const rangeM = ({ path }: Reading, time: GpsTime): number =>
    sight(place, orbitPositionM(path.ephemeris, time)).rangeM;
  const rates = centred(
    readings.map((reading) => rangeM(reading, later(second, 1)) - rangeM(reading, second)),
  );
  const errorsM = centred(readings.map(({ errorM }) => errorM));
  const lagS = mean(rates.map((rate, index) => rate * (errorsM[index] as number))) / rms(rates) ** 2;
  return rms(errorsM.map((errorM, index) => errorM - lagS * (rates[index] as number)));
}
