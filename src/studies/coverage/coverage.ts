import { basename } from 'node:path';
import { forecastSite, type Plan, type SiteForecast } from '../../analysis/coverage/forecast.ts';
import { refuseTooLong } from '../../analysis/coverage/size.ts';
import { prepareSurvey, type Survey } from '../../analysis/coverage/survey.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { placeAt } from '../../gnss/geodesy.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { DAY_S } from '../../gnss/time.ts';
import { type CoverageFlags, type CoverageOptions, coverageOptions } from '../../settings/coverage.ts';
import { PDOP_LIMIT } from '../../standards/services.ts';
import type { Observer } from '../observer.ts';
import { runStudy } from '../pool.ts';
import { loadConstellation } from './constellation.ts';

async function planOf(paths: string[], options: CoverageOptions): Promise<Plan> {
  const { site, pdop, hdop, vdop, without = [], solution = 'best-four' } = options;
  const { duration: durationS = DAY_S, step: stepS = site ? 10 : 60, mask: maskDeg = 5 } = options;
  const { members, start, notes } = await loadConstellation(paths, options, durationS);
  const limits = Object.entries({ pdop, hdop, vdop }).filter(([, limit]) => limit !== undefined);
  const criterion = limits.length > 0 ? Object.fromEntries(limits) : { pdop: PDOP_LIMIT };
  const orbits = members.filter(({ healthy }) => healthy).map(({ almanac }) => almanac);
  const shared = { durationS, stepS, solution, criterion };
  return {
    outlook: { orbits, start, maskRad: maskDeg * DEGREE, ...shared },
    allOrbits: members.map(({ almanac }) => almanac),
    conditions: {
      source: options.nominal ? 'nominal' : paths.map((path) => basename(path)).join(', '),
      satellites: members.map(({ almanac }) => almanac.satellite),
      unhealthy: members.filter(({ healthy }) => !healthy).map(({ almanac }) => almanac.satellite),
      without,
      from: formatGpsAsUtc(start),
      maskDeg,
      ...shared,
    },
    notes,
  };
}

/** A forecast where a site is given, and otherwise a survey of a grid. */
export async function studyCoverage(
  flags: CoverageFlags,
  { onChecked, onStage }: Observer = {},
): Promise<Survey | SiteForecast> {
  const options = coverageOptions(flags);
  const plan = await planOf(flags.almanac ?? [], options);
  refuseTooLong(plan.outlook);
  if (options.site) {
    onChecked?.();
    return forecastSite(plan, placeAt(options.site), onStage?.('Forecast'));
  }
  const survey = prepareSurvey(plan, options);
  onChecked?.();
  return survey((stage, study) => runStudy(study, onStage?.(stage)));
}
