import { PLOTTED_DAYS, type Plotted } from '../../figures/history.ts';
import type { JumpReport, Report, SiteReport } from '../../figures/report.ts';
import type { SiteOrigin } from '../../figures/sample.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { toGeodetic } from '../../gnss/geodesy.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { SYSTEM_NAMES, SYSTEMS } from '../../gnss/satellite.ts';
import { type Blocks, type DataDocument, type Fact, only, paragraph, section } from '../kit/document.ts';
import { fixed, readableTime } from '../kit/numbers.ts';
import { name, number, table } from '../kit/table.ts';
import { angleText, siteText } from '../shared/site.ts';
import { reportData } from './data.ts';
import { eventCount, eventSection } from './events.ts';
import { isRanged, namedServices } from './figures.ts';
import { findingSection } from './integrity.ts';
import { METHOD } from './method.ts';
import { noticeSection } from './notices.ts';
import { serviceSection } from './service.ts';
import { signalInSpaceSection } from './signal-in-space.ts';
import { summarySection } from './summary.ts';
import { verdictSection } from './verdicts.ts';

/** Nobody reads more than this by eye, and indenting doubles the size. */
const INDENTED_DAYS = 31;

const ORIGINS: Record<SiteOrigin, string> = {
  configured: 'Configured by the operator',
  'rinex-header': 'The RINEX header',
  rtcm: 'The RTCM stream',
  'self-surveyed': "Self-surveyed: the mean of the station's own fixes",
};

export const reportJson = (report: Report): string =>
  JSON.stringify(report, null, report.days.length > INDENTED_DAYS ? 0 : 2);

/** `plotted` is for a page, and null where no single seconds are stored. */
export function reportDocument(report: Report, plotted?: Plotted | null): DataDocument {
  const { station, site, from, days, events, notes } = report;
  const period = from ? report : report.signalInSpace;
  const measured = namedServices(report).filter(([, one]) => isRanged(one) || one.availability !== null);
  // Navigation files alone measure nothing, but tell each satellite's status.
  const services = measured.length > 0 ? measured : namedServices(report);
  const names = services.map(([service]) => service);
  return {
    title: `GNSS performance report${station ? `: ${station}` : ''}`,
    facts: [
      station === null ? ['Station', 'Not named', 'page'] : ['Station', station],
      [
        'Period',
        period?.from && period.to
          ? `${readableTime(period.from)} to ${readableTime(period.to)} UTC`
          : 'No samples',
      ],
      ...(site ? siteFacts(site) : []),
      ['Made by', 'sismon, a GNSS signal-in-space monitor', 'page'],
    ],
    body: [
      findingSection(report.findings, services),
      from ? summarySection(services) : paragraph('No service was measured in this period.'),
      only('page', () => [eventCount(events), plotCaveat(report, plotted)]),
      from !== null && verdictSection(days, names),
      services.map((service) => serviceSection(service, report, plotted)),
      signalInSpaceSection(report),
      jumpSection(report),
      eventSection(events),
      noticeSection(report.notices),
      only('page', () => METHOD),
    ],
    notes,
    data: () => reportData(report),
  };
}

function siteFacts(site: SiteReport): Fact[] {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(site.ecef);
  const angles = `${angleText(latitudeRad / DEGREE, 'NS', 7)}, ${angleText(longitudeRad / DEGREE, 'EW', 7)}`;
  return [
    ['Site', siteText(site), 'terminal'],
    ['Site', `${angles}, ${fixed(heightM)} m above the ellipsoid`, 'page'],
    ['Site X, Y, Z', `${site.ecef.map((metres) => fixed(metres, 3)).join(', ')} m`, 'page'],
    ['Origin of the site', ORIGINS[site.origin], 'page'],
  ];
}

function plotCaveat({ from, to }: Report, plotted: Plotted | null | undefined): Blocks {
  if (!plotted)
    return paragraph(from && 'No single seconds of this period are stored, so they are not plotted.');
  const [start = '', end = ''] = [plotted.span.start, plotted.span.end].map((time) =>
    formatGpsAsUtc(time, plotted.leapSeconds),
  );
  if (start === from && end === to) return null;
  return paragraph(
    `Plots of single seconds cover ${readableTime(start)} to ${readableTime(end)} UTC: at most the last ${PLOTTED_DAYS} days that have samples.`,
    'Tables and other plots cover the whole period.',
  );
}

function jumpSection({ jumps }: Report): Blocks {
  const rows = SYSTEMS.flatMap((system): (JumpReport & { system: string })[] => {
    const one = jumps[system];
    return one ? [{ ...one, system: SYSTEM_NAMES[system] }] : [];
  });
  return section(
    'Jumps between broadcast data sets',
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
