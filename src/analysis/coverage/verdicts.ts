import type { Measured } from '../../figures/verdicts/evidence.ts';
import { type Verdict, verdictAgainstLimit } from '../../figures/verdicts/verdict.ts';
import { type Satellite, systemOf } from '../../gnss/satellite.ts';
import { DAY_S } from '../../gnss/time.ts';
import type { CoverageReport, Figures, GridConditions } from './report.ts';

type Findings = Omit<CoverageReport, 'verdicts'>;
type Subject = Pick<Verdict, 'standard' | 'service'>;

const GPS: Subject = { standard: 'gps-sps-1995', service: 'gps-l1' };
const GOST: Subject = { standard: 'gost-r-52865', service: 'glonass-l1' };

/** GPS SPS Annex A, sections 2 and 3. */
const GPS_COVERAGE: Figures = { global: 0.999, worstPoint: 0.969 };
const GPS_WORST_DAY: Figures = { global: 0.9587, worstPoint: 0.8392 };
const GPS_SATELLITES = 24;

/** GOST R 52865, Table 1. */
const GOST_COVERAGE = 0.98;
const GOST_SATELLITES = 21;

const FIGURES = ['global', 'worstPoint'] as const;
const SUFFIXES = { global: 'Global', worstPoint: 'WorstPoint' };

/** Both standards set the same conditions. The coarsest grid and step are GOST's (4.7.2 and В.5.2). */
function doubtsOn(conditions: GridConditions, satellites: number, needed: number): string[] {
  const { solution, criterion, maskDeg, region, durationS, grid, stepS } = conditions;
  const isPdopSix = criterion.pdop === 6 && Object.keys(criterion).length === 1;
  return [
    (solution !== 'best-four' || !isPdopSix) && 'The limit is for the best four with a PDOP of 6 or less.',
    maskDeg !== 5 && 'The limit is for a mask of 5°.',
    region !== null && 'The limit is for the whole globe.',
    durationS !== DAY_S && 'The limit is for 24 hours.',
    ((grid !== 'gost' && grid > 3) || stepS > 60) && 'A grid over 3° or a step over 60 s can miss gaps.',
    satellites < needed && `The limit presumes ${needed} satellites, and there are ${satellites}.`,
  ].filter((doubt) => doubt !== false);
}

const verdictOn = (
  subject: Subject,
  requirement: string,
  measured: Measured,
  limit: number,
  excuse?: string,
): Verdict => ({
  ...subject,
  requirement,
  satellite: null,
  value: measured.value,
  limit,
  unit: 'ratio',
  ...verdictAgainstLimit(measured, limit, 'ratio', excuse),
});

/** The worst day studied. Its figure is a share of all the time, and the limit one of the covered time. */
function worstDayVerdict({ conditions, healthyOnly, outages }: Findings, figure: keyof Figures): Verdict {
  const { satellites, unhealthy, without } = conditions;
  const most = Object.values(outages).at(-1)?.most;
  const value = (most ?? healthyOnly)[figure];
  const out: Satellite[] = [...without, ...unhealthy, ...(most?.[`${figure}Out`] ?? [])];
  const doubts = doubtsOn(conditions, satellites.length + without.length, GPS_SATELLITES);
  const remark = `It is for a whole day with ${out.length > 0 ? out.join(' ') : 'no satellite'} out.`;
  const excuse =
    value >= GPS_WORST_DAY[figure] * GPS_COVERAGE[figure]
      ? 'It is just under a limit that leaves out the time without coverage.'
      : undefined;
  const requirement = `worstDayAvailability${SUFFIXES[figure]}`;
  return verdictOn(GPS, requirement, { value, doubts, remark }, GPS_WORST_DAY[figure], excuse);
}

/** Only GPS alone and GLONASS alone have global limits. */
export function coverageVerdicts(findings: Findings): Verdict[] {
  const { conditions } = findings;
  const systems = [...new Set(conditions.satellites.map(systemOf))].join('');
  const measured = (figure: keyof Figures, needed: number): Measured => ({
    value: findings[figure],
    doubts: doubtsOn(conditions, conditions.satellites.length, needed),
  });
  if (systems === 'R')
    return [verdictOn(GOST, 'coverageGlobal', measured('global', GOST_SATELLITES), GOST_COVERAGE)];
  if (systems !== 'G') return [];
  return [
    ...FIGURES.map((figure) =>
      verdictOn(GPS, `coverage${SUFFIXES[figure]}`, measured(figure, GPS_SATELLITES), GPS_COVERAGE[figure]),
    ),
    ...FIGURES.map((figure) => worstDayVerdict(findings, figure)),
  ];
}
