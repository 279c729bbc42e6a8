import { PLOTTED_DAYS, type Plotted } from '../../figures/history.ts';
import type { JumpReport, Report } from '../../figures/report.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { SYSTEM_NAMES, SYSTEMS } from '../../gnss/satellite.ts';
import { type Blocks, type DataDocument, list, only, paragraph, prose, section } from '../kit/document.ts';
import { fixed, readableTime } from '../kit/numbers.ts';
import { fitted, type TitledList } from '../kit/screen.ts';
import { name, number, table } from '../kit/table.ts';
import { blocksToTerminal } from '../kit/terminal.ts';
import { inWords } from '../shared/names.ts';
import { accuracySection } from './accuracy.ts';
import { classSection } from './classes.ts';
import { anachronisms, conclusionOf } from './conclusion.ts';
import { reportData } from './data.ts';
import { eventSection } from './events.ts';
import { shownServices } from './figures.ts';
import { findingSection } from './integrity.ts';
import { METHOD } from './method.ts';
import { noticeSection } from './notices.ts';
import { periodText } from './period.ts';
import { provenanceSection } from './provenance.ts';
import { satelliteSection } from './satellites.ts';
import { signalInSpaceSection } from './signal-in-space.ts';
import { summarySection } from './summary.ts';
import { trendSection } from './trends.ts';
import { verdictSection } from './verdicts.ts';

/** Nobody reads more than this by eye, and indenting doubles the size. */
const INDENTED_DAYS = 31;

/** Of a terminal's 24, less those of the station, the period, two blanks and the last line. */
const SCREEN_LINES = 19;
/** Of each list in a page's conclusion. */
const MOST_ENTRIES = 20;

export const reportJson = (report: Report): string =>
  JSON.stringify(report, null, report.days.length > INDENTED_DAYS ? 0 : 2);

/**
 * `plotted` is for a page, and null where no single seconds are stored. Unless `isFull`, a terminal gets the
 * conclusion alone.
 */
export function reportDocument(report: Report, plotted?: Plotted | null, isFull = true): DataDocument {
  const { station, from, events, notes } = report;
  const services = shownServices(report);
  const names = services.map(([service]) => service);
  const period = periodText(report);
  const { opening, legend, lists } = conclusionOf(report);
  const told = [...lists, { title: 'Notes', entries: [...notes, ...anachronisms(report)] }].map((one) => ({
    ...one,
    entries: one.entries.map(inWords),
  }));
  const closing = [
    signalInSpaceSection(report),
    satelliteSection(services, report),
    findingSection(report.findings, services),
    jumpSection(report),
    eventSection(events),
    noticeSection(report.notices),
  ];
  return {
    title: `GNSS performance report${station ? `: ${station}` : ''}`,
    facts: [station !== null && ['Station', station, 'terminal'], ['Period', period]],
    footer: [station?.slice(0, 40), period].filter(Boolean).join(', '),
    body: [
      only('terminal', () =>
        // Without samples there is no conclusion to stand for the rest.
        isFull || !from
          ? [
              opening,
              fitted(told, Infinity).blocks,
              from && [provenanceSection(report), summarySection(services), verdictSection(report, names)],
              closing,
            ]
          : onOneScreen(opening, told),
      ),
      only('page', () => [
        section('Conclusion', opening, legend, told.map(listSection)),
        provenanceSection(report),
        from && [
          classSection(services, plotted, plotCaveat(report, plotted)),
          verdictSection(report, names),
          trendSection(report, names),
          accuracySection(services, plotted),
        ],
        closing,
        METHOD,
      ]),
    ],
    data: () => reportData(report),
  };
}

function onOneScreen(opening: Blocks, lists: readonly TitledList[]): Blocks {
  const { blocks, leftOut } = fitted(lists, SCREEN_LINES - blocksToTerminal(opening).split('\n').length);
  const more = leftOut > 0 ? `${leftOut} more ${leftOut > 1 ? 'entries' : 'entry'}, and ` : '';
  return [opening, blocks, paragraph(`--full gives ${more}the figures, verdicts, satellites and events.`)];
}

function listSection({ title, entries }: TitledList): Blocks {
  const more = entries.length - MOST_ENTRIES;
  const rest = more > 0 ? [`And ${more} more, which the later pages or the JSON report have.`] : [];
  return section(title, list(...entries.slice(0, MOST_ENTRIES), ...rest));
}

function plotCaveat({ from, to }: Report, plotted: Plotted | null | undefined): Blocks {
  if (!plotted)
    return prose('aside', 'No single seconds of this period are stored, so they are not plotted.');
  const [start = '', end = ''] = [plotted.span.start, plotted.span.end].map((time) =>
    formatGpsAsUtc(time, plotted.leapSeconds),
  );
  if (start === from && end === to) return null;
  return prose(
    'aside',
    `Plots of single seconds cover ${readableTime(start)} to ${readableTime(end)} UTC: at most the last ${PLOTTED_DAYS} days that have samples.`,
    'Tables and other plots cover the whole period.',
  );
}

const JUMP_SCOPE =
  "Between healthy data sets of one satellite, in the period's last 31 days at most. A set that may be forged, or another satellite's, is an event and is not counted here.";

function jumpSection({ jumps }: Report): Blocks {
  const rows = SYSTEMS.flatMap((system): (JumpReport & { system: string })[] => {
    const one = jumps[system];
    return one ? [{ ...one, system: SYSTEM_NAMES[system] }] : [];
  });
  return section(
    'Jumps between broadcast data sets',
    rows.length > 0 && only('page', () => prose('aside', JUMP_SCOPE)),
    table(rows, [
      name('System', (one) => one.system),
      number('Changes', (one) => one.count),
      number('Orbit mean, m', (one) => one.orbitMean, fixed),
      number('Orbit max, m', (one) => one.orbitMax, fixed),
      number('Clock mean, m', (one) => one.clockMean, fixed),
      number('Clock max, m', (one) => one.clockMax, fixed),
    ]),
  );
}
