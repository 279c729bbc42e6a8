// How each system stands after a period, as data. conclusion.ts puts it into words.
import type { Finding } from '../../figures/findings.ts';
import type { Report } from '../../figures/report.ts';
import type { PeriodVerdict } from '../../figures/verdicts/period.ts';
import { SYSTEM_NAMES, SYSTEMS, type System } from '../../gnss/satellite.ts';
import { type ServiceName, servicesOfSystem } from '../../standards/services.ts';
import { serviceTitle } from '../shared/names.ts';

export interface Standing extends Readonly<Record<PeriodVerdict['verdict'], readonly PeriodVerdict[]>> {
  readonly title: string;
  /** Null for the receiver's own fix. */
  readonly system: System | null;
  /** `partly`: no limit was broken and some were met, but others could not be judged. */
  readonly outcome: 'met' | 'partly' | 'notMet' | 'unsaid';
  /** The share of the period with data and no local cause, in its fullest service. */
  readonly completeness: number;
  readonly finding: Finding | undefined;
  /** The 95% detection floors, from 15° of elevation up and below that. */
  readonly floorsM: readonly [high: number | null, low: number | null];
}

/** Such a limit is one of the few that are known of its standard. */
export const isSecondHand = ({ reason }: PeriodVerdict): boolean => /second-hand/.test(reason ?? '');

function standingOf(report: Report, system: System | null, names: readonly ServiceName[]): Standing {
  const [pass = [], fail = [], inconclusive = []] = ['pass', 'fail', 'inconclusive'].map((outcome) =>
    report.verdicts.filter(({ service, verdict }) => names.includes(service) && verdict === outcome),
  );
  const finding = system ? report.findings[system] : undefined;
  const integrity = finding?.service ? report.services[finding.service]?.integrity : undefined;
  const passed = inconclusive.length > 0 || pass.some(isSecondHand) ? 'partly' : 'met';
  return {
    title: system ? SYSTEM_NAMES[system] : serviceTitle('receiver'),
    ...{ system, pass, fail, inconclusive, finding },
    outcome: fail.length > 0 ? 'notMet' : pass.length > 0 ? passed : 'unsaid',
    completeness: Math.max(
      0,
      ...names.map((name) => report.services[name]?.excludingLocal.completeness ?? 0),
    ),
    floorsM: [integrity?.high.floor95 ?? null, integrity?.low.floor95 ?? null],
  };
}

/** The receiver's own fix counts where it has limits, or is all that was measured. */
export function standingsOf(report: Report): Standing[] {
  const systems = SYSTEMS.filter((system) => servicesOfSystem(system).some((name) => report.services[name]));
  const hasOwn =
    report.services.receiver &&
    (systems.length === 0 || report.verdicts.some(({ service }) => service === 'receiver'));
  return [
    ...systems.map((system) => standingOf(report, system, servicesOfSystem(system))),
    ...(hasOwn ? [standingOf(report, null, ['receiver'])] : []),
  ];
}
