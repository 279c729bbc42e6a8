import { type Satellite, type System, systemOf } from '../../gnss/satellite.ts';
import { RELIABLE_RANGE_M } from '../../standards/published.ts';
import { countUpTo, type Distribution, sizeOf } from '../distribution.ts';
import { referenceOf } from './report.ts';
import { type SisSource, type SisSummary, STEPS_PER_M } from './summary.ts';

type BySatellite = Partial<Record<Satellite, Distribution>>;

/** What verdicts need of one system's day: the errors of the data sets that a receiver would use. */
export interface SisDay {
  readonly source: SisSource;
  /** If not, the errors include the offsets of antennas from the centre of mass. */
  readonly isAtAntenna: boolean;
  readonly seconds: number;
  readonly epochs: number;
  readonly ranges: number;
  readonly rangesOver30M: number;
  readonly sisre: BySatellite;
  readonly worst: BySatellite;
  readonly across: Distribution;
}

export function sisDayOf(summary: SisSummary, source: SisSource): Partial<Record<System, SisDay>> {
  const isStreamAtAntenna = source === 'corrections' && referenceOf(summary) === 'antenna';
  const systems = Object.entries(summary.systems).map(([system, { counts, across }]) => {
    const [sisre, worst]: [BySatellite, BySatellite] = [{}, {}];
    let [ranges, within, withoutOffset] = [0, 0, 0];
    for (const satellite of Object.keys(summary.valid) as Satellite[]) {
      const one = summary.valid[satellite];
      if (!one || systemOf(satellite) !== system) continue;
      [sisre[satellite], worst[satellite]] = [one.sisre, one.worst];
      ranges += sizeOf(one.sisre);
      within += countUpTo(one.sisre, RELIABLE_RANGE_M * STEPS_PER_M.sisre);
      withoutOffset += one.sums.withoutOffset;
    }
    const isAtAntenna = source === 'corrections' ? isStreamAtAntenna : withoutOffset === 0;
    const { seconds, epochs } = counts;
    const rangesOver30M = ranges - within;
    return [system, { source, isAtAntenna, seconds, epochs, ranges, rangesOver30M, sisre, worst, across }];
  });
  return Object.fromEntries(systems);
}
