import type { Report, SiteReport } from '../../figures/report.ts';
import type { SiteOrigin } from '../../figures/sample.ts';
import type { ServiceReport } from '../../figures/service-report.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { toGeodetic } from '../../gnss/geodesy.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { SYSTEM_NAMES, SYSTEMS } from '../../gnss/satellite.ts';
import { type Content, html } from '../kit/html.ts';
import { fixed } from '../kit/numbers.ts';
import { facts, list, page, table, whole } from '../kit/page.ts';
import { FIGURES, servicesWithData } from './figures.ts';
import { METHOD } from './method.ts';
import { figureText, serviceSection } from './service-section.ts';
import { PLOTTED_DAYS, type Plotted } from './time-plots.ts';
import { verdictSection } from './verdict-section.ts';

const MOST_EVENTS = 200;
const HEADLINES = [
  'goodSeconds',
  'unreliableSeconds',
  'missedSeconds',
  'coverage',
  'availability',
  'reliability',
  'horizontal95',
  'vertical95',
];

const ORIGINS: Record<SiteOrigin, string> = {
  configured: 'Configured by the operator',
  'rinex-header': 'The RINEX header',
  rtcm: 'The RTCM stream',
  'self-surveyed': "Self-surveyed: the mean of the station's own fixes",
};

const readable = (time: string): string => time.replace('T', ' ').replace('Z', '');

/** One self-contained page. Without `plotted` it lacks the plots of single seconds. */
export function reportHtml(report: Report, plotted: Plotted | null): string {
  const { station, site, from, to, days, events } = report;
  const services = servicesWithData(report);
  const notes = [...report.notes, ...plotNotes(report, plotted)];
  return page(`GNSS performance report${station ? `: ${station}` : ''}`, [
    facts([
      ['Station', station ?? 'Not named'],
      ['Period', from && to ? `${readable(from)} to ${readable(to)} UTC` : 'No samples'],
      ...(site ? siteFacts(site) : []),
      ['Made by', 'sismon, a GNSS signal-in-space monitor'],
    ]),
    services.length > 0 ? summary(services) : html`<p>No service was measured in this period.</p>`,
    events.length > 0 && html`<p>Events, by cause: ${causesOf(events)}. They are listed at the end.</p>`,
    notes.length > 0 && html`<h3>Notes</h3>${list(notes)}`,
    services.length > 0 &&
      verdictSection(
        days,
        services.map(([name]) => name),
      ),
    services.map(([name, service]) => serviceSection(name, service, days, plotted)),
    jumpSection(report),
    eventSection(report),
    METHOD,
  ]);
}

function siteFacts({ ecef, origin }: SiteReport): [string, string][] {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(ecef);
  const angle = (rad: number, sides: string): string =>
    `${fixed(Math.abs(rad) / DEGREE, 7)}° ${sides[rad < 0 ? 1 : 0]}`;
  return [
    [
      'Site',
      `${angle(latitudeRad, 'NS')}, ${angle(longitudeRad, 'EW')}, ${fixed(heightM)} m above the ellipsoid`,
    ],
    ['Site X, Y, Z', `${ecef.map((metres) => fixed(metres, 3)).join(', ')} m`],
    ['Origin of the site', ORIGINS[origin]],
  ];
}

function summary(services: readonly [string, ServiceReport][]): Content {
  const figures = HEADLINES.flatMap((headline) => FIGURES.filter(({ name }) => name === headline));
  const rows = services.flatMap(([name, service]) => {
    const row = (label: Content, of: ServiceReport['excludingLocal']): Content[] => [
      whole(label),
      ...figures.map((one) => figureText(one, of)),
    ];
    const isDisturbed = service.seconds.missed !== service.excludingLocal.seconds.missed;
    return [
      row(html`<b>${name}</b>`, service),
      ...(isDisturbed ? [row('excluding local causes', service.excludingLocal)] : []),
    ];
  });
  return html`<h2>Summary</h2>${table(['Service, as observed', ...figures.map(({ label }) => label)], rows)}`;
}

function plotNotes({ from, to }: Report, plotted: Plotted | null): string[] {
  if (!plotted) return from ? ['No single seconds of this period are stored, so they are not plotted.'] : [];
  const [start = '', end = ''] = [plotted.span.start, plotted.span.end].map((time) =>
    formatGpsAsUtc(time, plotted.leapSeconds),
  );
  if (start === from && end === to) return [];
  return [
    `Plots of single seconds cover ${readable(start)} to ${readable(end)} UTC: at most the last ${PLOTTED_DAYS} days that have samples. Tables and other plots cover the whole period.`,
  ];
}

function jumpSection({ jumps }: Report): Content {
  const rows = SYSTEMS.flatMap((system) => {
    const one = jumps[system];
    if (!one) return [];
    const lengths = [one.orbitMean, one.orbitMax, one.clockMean, one.clockMax].map((metres) => fixed(metres));
    return [[SYSTEM_NAMES[system], one.count, ...lengths]];
  });
  const heading = [
    'System',
    'Changes',
    'Orbit mean, m',
    'Orbit largest, m',
    'Clock mean, m',
    'Clock largest, m',
  ];
  return rows.length > 0 && html`<h2>Jumps between broadcast data sets</h2>${table(heading, rows)}`;
}

const causesOf = (events: Report['events']): string =>
  ['satellite', 'local', 'unknown']
    .map((name) => `${events.filter(({ cause }) => cause === name).length} ${name}`)
    .join(', ');

function eventSection({ events }: Report): Content {
  if (events.length === 0) return html`<h2>Events</h2><p>None.</p>`;
  const rows = events
    .slice(-MOST_EVENTS)
    .map(({ time, end, kind, service, satellite, cause, message }) => [
      whole(readable(time)),
      end === null ? 'open' : end === time ? '' : `${(Date.parse(end) - Date.parse(time)) / 1000} s`,
      whole(kind),
      whole([service, satellite].filter(Boolean).join(' ')),
      cause,
      message,
    ]);
  return html`<h2>Events</h2>
${events.length > MOST_EVENTS && html`<p>The last ${MOST_EVENTS} of ${events.length}. The JSON report has the rest.</p>`}
${table(['Start, UTC', 'Length', 'Kind', 'Of', 'Cause', 'What was seen'], rows, [0, 2, 3, 4, 5])}`;
}
