import { satelliteOf } from '../../gnss/satellite.ts';
import { DAY_S, HOUR_S, unwrap } from '../../gnss/time.ts';
import { healthReport } from '../../navigation/data.ts';
import { glonassEphemeris } from '../../navigation/glonass/ephemeris.ts';
import { glonassHealth } from '../../navigation/glonass/health.ts';
import { glonassDate, glonassTime, isDayOfPeriod, nearestDate } from '../../navigation/glonass/time.ts';
import type { DataSet } from './data-set.ts';
import { glonass1020 } from './ephemeris-layouts.ts';
import { CHANNEL_BIAS } from './signals.ts';

export function read1020(payload: Uint8Array): DataSet | 'corrupt' | 'unsupported' {
  const read = glonass1020.read(payload);
  const { number, day, tbS, period, hasString5, bn } = read;
  const satellite = satelliteOf('R', read.prn);
  const channel = read.channelCode - CHANNEL_BIAS;
  if (!satellite) return 'unsupported';
  if (tbS >= DAY_S || channel > 13) return 'corrupt';
  // NT is the day of the frame, and tb may lie across midnight from that.
  const tkS = read.hoursS + read.minutesS;
  const besideTkS = unwrap(tbS, DAY_S, tkS);
  const secondS = Math.abs(besideTkS - tkS) < HOUR_S ? besideTkS : tbS;
  // Some receivers set the ln of string 3 on sound satellites, so that of string 5 must bear it out.
  const ln = read.ln && (!hasString5 || read.lnAgain);
  const health = glonassHealth({ bn, ln, cn: read.hasCn ? read.cn : undefined });
  return {
    kind: 'data-set',
    number,
    satellite,
    health: [healthReport(satellite, 'glonass', health)],
    // N4 and NT do not turn over together, so the first day of a period is in doubt.
    statedToe: () =>
      hasString5 && period > 0 && day > 1 && isDayOfPeriod(day)
        ? glonassDate(period, day, secondS)
        : undefined,
    ephemeris(now, leaps) {
      const toe = isDayOfPeriod(day) ? nearestDate(day, secondS, now, leaps) : glonassTime(tbS, now, leaps);
      return glonassEphemeris({ satellite, toe, channel }, read);
    },
  };
}
