import type { Report } from '../../figures/report.ts';
import { HIGH_FROM_DEG } from '../../figures/summary.ts';
import { ENOUGH_DATA } from '../../figures/verdicts/evidence.ts';
import type { PeriodVerdict } from '../../figures/verdicts/period.ts';
import { meets } from '../../figures/verdicts/verdict.ts';
import { DOCUMENTS, type StandardName } from '../../standards/requirement.ts';
import { type Blocks, prose } from '../kit/document.ts';
import { duration, listed, quantity, share } from '../kit/numbers.ts';
import type { TitledList } from '../kit/screen.ts';
import { name, number, type Table, table } from '../kit/table.ts';
import { serviceTitle, systemTitle } from '../shared/names.ts';
import { limitText } from '../shared/verdicts.ts';
import { doubtTexts } from './doubts.ts';
import { incidentsOf, isSuspected, secondsOf, suggestsSpoofing } from './incidents.ts';
import { emptyRuns } from './period.ts';
import { isOwn, type Standing, standingsOf } from './standing.ts';

const MOST_GAPS = 4;

const OUTCOMES: Record<Standing['outcome'], string> = {
  met: 'met',
  partly: 'met where judged',
  notMet: 'not met',
  unsaid: 'cannot be said',
  unmeasured: 'not measured',
};

const uncapitalised = (text: string): string =>
  text.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());

const isExplained = ({ withoutFaults, limit, unit }: PeriodVerdict): boolean =>
  !!withoutFaults && limit !== null && meets(withoutFaults.value, limit, unit);

/** A satellite is the reason where the limit is its own, or is met outside its faults. */
const reasonsOf = ({ fail }: Standing, { findings }: Report): string[] => [
  ...new Set(
    fail.flatMap((one) =>
      isExplained(one)
        ? (one.withoutFaults?.satellites ?? [])
        : Object.values(findings).flatMap(({ faults }) => faults.filter((fault) => fault === one.satellite)),
    ),
  ),
];

function faultsText(satellites: readonly string[], { events }: Report): string {
  const sort = satellites.some((one) => isSuspected(events.filter(({ satellite }) => satellite === one)))
    ? 'suspected fault'
    : 'fault';
  return `${satellites.length > 1 ? `${sort}s` : `a ${sort}`} of ${listed(satellites)}`;
}

function notMetSentence(standing: Standing, report: Report): string {
  const { title, system, fail } = standing;
  const reasons = reasonsOf(standing, report);
  const isWhole = fail.every((one) => isExplained(one) || reasons.includes(one.satellite ?? ''));
  const because = `, ${isWhole ? '' : 'in part '}because of ${faultsText(reasons, report)}`;
  const subject = system ? title : listed([...new Set(fail.map(({ service }) => serviceTitle(service)))]);
  return `${subject} did not meet ${system ? 'its standard' : "the operator's own limits"}${reasons.length > 0 ? because : ''}.`;
}

function headline(report: Report, standings: readonly Standing[]): (string | false)[] {
  const having = (outcome: Standing['outcome']): Standing[] =>
    standings.filter((one) => one.outcome === outcome);
  const titles = (some: readonly Standing[]): string => listed(some.map(({ title }) => title));
  const [met = [], partly = [], unsaid = [], unmeasured = []] = (
    ['met', 'partly', 'unsaid', 'unmeasured'] as const
  ).map((outcome) => having(outcome).filter(({ system }) => system));
  const own = standings.find(({ system }) => !system)?.outcome;
  const completeness = Math.max(0, ...standings.map((one) => one.completeness));
  const observed = Math.max(0, ...Object.values(report.services).map((one) => one.completeness ?? 0));
  const isLessened = report.events.some(({ cause }) => cause === 'local') && observed > completeness;
  const faults = standings.flatMap(
    (one) => one.finding?.faults.filter((fault) => !reasonsOf(one, report).includes(fault)) ?? [],
  );
  const interference = report.events.filter(({ kind }) => kind === 'interference');
  return [
    report.events.some(({ kind }) => kind === 'site-mismatch') && 'The measurements contradict the site.',
    completeness < ENOUGH_DATA &&
      (completeness > 0
        ? `Only ${share(completeness)} of the period has data${isLessened ? ' with no fault at the station' : ''}.`
        : 'No second of the period could be assessed.'),
    ...having('notMet').map((one) => notMetSentence(one, report)),
    faults.length > 0 && `The station saw ${faultsText(faults, report)}, flagged healthy at the time.`,
    interference.length > 0 &&
      `The station had ${duration(secondsOf(interference, report))} of interference${interference.some(suggestsSpoofing) ? ', with signs of spoofing' : ''}.`,
    met.length > 0 && `${titles(met)} met every limit that is judged at this station.`,
    partly.length > 0 && `${titles(partly)} met the limits that could be judged, but not all could be.`,
    unsaid.length > 0 &&
      `Whether ${titles(unsaid)} met ${unsaid.length > 1 ? 'their standards' : 'its standard'} cannot be said.`,
    unmeasured.length > 0 && `${titles(unmeasured)} ${unmeasured.length > 1 ? 'were' : 'was'} not measured.`,
    (own === 'met' || own === 'partly') &&
      `The operator's own limits were met${own === 'met' ? '' : ' where they could be judged'}.`,
    standings.every(({ system }) => !system) &&
      "Only the receiver's own fix was measured, which tells of no system.",
  ];
}

function standingTable(standings: readonly Standing[]): Table {
  const floors = ({ floorsM }: Standing): string | null =>
    floorsM.some((floorM) => floorM !== null)
      ? `${floorsM.map((floorM) => (floorM === null ? '-' : Math.ceil(floorM))).join(' / ')} m`
      : null;
  const count =
    (verdict: PeriodVerdict['verdict']) =>
    (one: Standing): number | null =>
      one.outcome === 'unmeasured' ? null : one[verdict].length;
  const all = table(standings, [
    name('System', (one) => one.title),
    { heading: 'Standard', kind: 'verdict', of: ({ outcome }) => OUTCOMES[outcome] },
    number('Data', (one) => one.completeness, share),
    number('Limits met', count('pass')),
    number('Not met', count('fail')),
    { ...number<Standing>('Cannot be said', count('inconclusive')), only: 'page' },
    { ...number<Standing>('Undecided', count('inconclusive')), only: 'terminal' },
    { ...number('Detection floor', floors), isOptional: true, only: 'page' },
    { ...number('Fault floor', floors), isOptional: true, only: 'terminal' },
  ]);
  return { ...all, isProse: true };
}

function failureText(one: PeriodVerdict): string {
  const {
    service,
    title,
    value,
    unit,
    satellite,
    until,
    averagingDays,
    counts,
    withoutFaults: without,
  } = one;
  const span = averagingDays === 1 ? 'on' : `in the ${averagingDays} days to`;
  const when = until ? `${span} ${until}` : 'in the period';
  const outside =
    without &&
    `Outside the ${duration(without.seconds)} for which ${listed(without.satellites)} ${without.satellites.length > 1 ? 'were' : 'was'} faulty, it was ${isExplained(one) ? '' : 'still '}${quantity(without.value, unit)}.`;
  return [
    `${serviceTitle(service)}, ${uncapitalised(title)}:`,
    `${quantity(value, unit)}${satellite ? ` for ${satellite}` : ''} ${when}${counts.fail > 1 ? `, the worst of ${counts.fail} failures` : ''};`,
    `${isOwn(one) ? "the operator's" : 'the'} limit is ${limitText(one)}.`,
    outside,
  ]
    .filter(Boolean)
    .join(' ');
}

function gapTexts(report: Report): string[] {
  const runs = emptyRuns(report);
  const kept = MOST_GAPS - 1;
  const shown =
    runs.length > MOST_GAPS ? [...runs.slice(0, kept), `${runs.length - kept} more stretches`] : runs;
  return runs.length > 0 ? [`There is no data for ${listed(shown)}.`] : [];
}

/** The station may not have seen them, but "no fault was found" must not stand alone beside them. */
function outageTexts({ notices }: Report): string[] {
  const unplanned = notices?.outages.filter(({ kind }) => kind === 'unplanned') ?? [];
  const satellites = [...new Set(unplanned.map(({ satellite, system }) => satellite ?? systemTitle(system)))];
  return satellites.length > 0
    ? [
        `The operators' notices tell of ${unplanned.length > 1 ? 'unplanned outages' : 'an unplanned outage'} of ${listed(satellites.sort())}.`,
      ]
    : [];
}

const legendOf = ({ unmeasurable }: Report, isJudged: boolean): Blocks =>
  prose(
    'aside',
    'Data is the share of the period that was measured with no fault at the station, such as interference.',
    isJudged &&
      `The detection floor is the range error from which a satellite's fault is found, above / below ${HIGH_FROM_DEG}° of elevation, in 95% of the samples tested. A smaller fault, or one out of this station's view, may have gone unseen.`,
    unmeasurable.length > 0 &&
      'The standards have further limits that this station cannot measure. They are listed with the verdicts.',
  );

const isOwnFixAlone = (standings: readonly Standing[]): boolean =>
  standings.every(
    ({ system, outcome, inconclusive }) => !system && outcome === 'unsaid' && inconclusive.length === 0,
  );

/** With no limit to hold it against, its errors are the result. */
function ownFixText({ services: { receiver } }: Report): Blocks {
  const { horizontal95 = null, vertical95 = null } = receiver?.bestFour ?? {};
  return (
    horizontal95 !== null &&
    prose(
      'aside',
      `At 95%, its error was ${quantity(horizontal95, 'm')} horizontally and ${quantity(vertical95, 'm')} vertically.`,
    )
  );
}

/** A system cannot have broken, or kept, a promise that was made later. */
export function anachronisms({ verdicts, to }: Report): string[] {
  const year = new Date(Date.parse(to ?? '') - 1).getUTCFullYear();
  const later = verdicts.filter(
    ({ standard, verdict }) =>
      verdict !== 'inconclusive' && (DOCUMENTS[standard as StandardName].year ?? 0) > year,
  );
  return [...new Set(later.map(({ standardTitle }) => standardTitle))].map(
    (title) => `The ${title} is later than this period, and was not yet in force.`,
  );
}

export interface Conclusion {
  readonly opening: Blocks;
  readonly legend: Blocks;
  readonly lists: readonly TitledList[];
}

export function conclusionOf(report: Report): Conclusion {
  const incidents = incidentsOf(report);
  if (!report.from) {
    const opening = prose(
      'lead',
      'No service was measured in this period.',
      report.signalInSpace &&
        "The signal-in-space errors below are given without a verdict, which needs a station's measurements.",
    );
    return { opening, legend: null, lists: [{ title: 'Faults', entries: incidents }] };
  }
  const standings = standingsOf(report);
  const isJudged = standings.some(({ finding }) => finding?.service);
  const none = isJudged
    ? 'None was found, down to the detection floors, in the time that has data.'
    : 'None was found, but no satellite could be tested for faults.';
  const failures = standings.flatMap(({ fail }) => fail.map(failureText));
  return {
    opening: [
      prose('lead', ...headline(report, standings)),
      isOwnFixAlone(standings) ? ownFixText(report) : standingTable(standings),
    ],
    legend: legendOf(report, isJudged),
    lists: [
      { title: 'Limits not met', entries: failures },
      {
        title: 'Faults and interference',
        entries: [...(incidents.length > 0 ? incidents : [none]), ...outageTexts(report)],
      },
      {
        title: 'Why more cannot be said',
        entries: [...gapTexts(report), ...doubtTexts(standings, report)],
        isMinor: true,
      },
    ],
  };
}
