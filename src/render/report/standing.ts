// How each system stands after a period, as data. conclusion.ts puts it into words.
import type { Finding } from '../../figures/findings.ts';
import type { Report } from '../../figures/report.ts';
import type { PeriodVerdict } from '../../figures/verdicts/period.ts';
import { SYSTEM_NAMES, SYSTEMS, type System } from '../../gnss/satellite.ts';
import { SECOND_HAND } from '../../standards/published.ts';
import { type ServiceName, servicesOfSystem } from '../../standards/services.ts';
import { serviceTitle } from '../shared/names.ts';
import { shownServices } from './figures.ts';

export interface Standing extends Readonly<Record<PeriodVerdict['verdict'], readonly PeriodVerdict[]>> {
  readonly title: string;
  /** Null for the operator's own limits, and for the receiver's own fix. */
  readonly system: System | null;
  /** `partly`: no limit was broken and some were met, but others could not be judged. */
  readonly outcome: 'met' | 'partly' | 'notMet' | 'unsaid' | 'unmeasured';
  /** The share of the period with data and no local cause, in its fullest service. */
  readonly completeness: number;
  readonly finding: Finding | undefined;
  /** The 95% detection floors, from 15° of elevation up and below that. */
  readonly floorsM: readonly [high: number | null, low: number | null];
}

/** Such a limit is one of the few that are known of its standard. */
export const isSecondHand = ({ reason }: PeriodVerdict): boolean => !!reason?.includes(SECOND_HAND);

export const isOwn = ({ standard }: PeriodVerdict): boolean =>
  standard === 'user' || standard === 'bd-210009';

function standingOf(
  report: Report,
  subject: Pick<Standing, 'title' | 'system'>,
  names: readonly ServiceName[],
  verdicts: readonly PeriodVerdict[],
): Standing {
  const [pass = [], fail = [], inconclusive = []] = ['pass', 'fail', 'inconclusive'].map((outcome) =>
    verdicts.filter(({ service, verdict }) => names.includes(service) && verdict === outcome),
  );
  const finding = subject.system ? report.findings[subject.system] : undefined;
  const integrity = finding?.service ? report.services[finding.service]?.integrity : undefined;
  const passed = inconclusive.length > 0 || pass.some(isSecondHand) ? 'partly' : 'met';
  // Timely notices say nothing of the signal.
  const isPassed = pass.some(({ basis }) => basis !== 'notices');
  const shown = shownServices(report);
  const undecided = shown.some(([name]) => names.includes(name)) ? 'unsaid' : 'unmeasured';
  return {
    ...{ ...subject, pass, fail, inconclusive, finding },
    outcome: fail.length > 0 ? 'notMet' : isPassed ? passed : undecided,
    completeness: Math.max(
      0,
      ...names.map((name) => report.services[name]?.excludingLocal.completeness ?? 0),
    ),
    floorsM: [integrity?.high.floor95 ?? null, integrity?.low.floor95 ?? null],
  };
}

/** Each system against its published standards, then the operator's own limits, which no system has promised. */
export function standingsOf(report: Report): Standing[] {
  const published = report.verdicts.filter((one) => !isOwn(one));
  const standings = SYSTEMS.filter((system) =>
    servicesOfSystem(system).some((name) => report.services[name]),
  ).map((system) =>
    standingOf(report, { title: SYSTEM_NAMES[system], system }, servicesOfSystem(system), published),
  );
  const own = report.verdicts.filter(isOwn);
  const limited = shownServices(report)
    .map(([name]) => name)
    .filter((name) => own.some(({ service }) => service === name));
  if (limited.length > 0)
    standings.push(standingOf(report, { title: 'Own limits', system: null }, limited, own));
  else if (standings.length === 0 && report.services.receiver)
    standings.push(standingOf(report, { title: serviceTitle('receiver'), system: null }, ['receiver'], []));
  return standings;
}
