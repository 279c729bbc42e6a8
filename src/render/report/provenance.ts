import type { Report, SiteReport } from '../../figures/report.ts';
import type { SiteOrigin } from '../../figures/sample.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { toGeodetic } from '../../gnss/geodesy.ts';
import { type Blocks, type Fact, facts, section, signature } from '../kit/document.ts';
import { fixed, readableTime } from '../kit/numbers.ts';
import { serviceTitle } from '../shared/names.ts';
import { angleText, siteText } from '../shared/site.ts';
import { namedServices } from './figures.ts';

const STATED = 'Such a position may be fixed to its plate, about a metre from WGS 84, or a mere estimate.';

const ORIGINS: Record<SiteOrigin, string> = {
  configured: 'Configured by the operator.',
  'rinex-header': `The RINEX header. ${STATED}`,
  rtcm: `The RTCM stream. ${STATED}`,
  'self-surveyed': "Self-surveyed: the mean of the station's own fixes.",
  trajectory: 'The first position of the trajectory that the antenna followed.',
};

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

function meanErrorFacts(report: Report): Fact[] {
  return namedServices(report)
    .flatMap(
      ([
        service,
        {
          excludingLocal: { meanError },
        },
      ]) =>
        meanError
          ? `${serviceTitle(service)}: ${Object.entries(meanError)
              .map(([axis, metres]) => `${fixed(metres)} m ${axis}`)
              .join(', ')}`
          : [],
    )
    .map((text, at) => [at === 0 ? 'Mean error' : '', text]);
}

const inTurn = (values: readonly string[]): string => values.join(', then ');

const described = (models: readonly string[], details: Record<string, readonly string[]>): string =>
  [
    inTurn(models) || 'Not stated',
    ...Object.entries(details).flatMap(([detail, values]) =>
      values.length > 0 ? `${detail} ${inTurn(values)}` : [],
    ),
  ].join('; ');

export function provenanceSection(report: Report): Blocks {
  const { station, site, from, to, provenance } = report;
  const { marker, operator, receiver, firmware, receiverSerial, antenna, antennaSerial } = provenance;
  const { input, software, issued, issuedBy } = provenance;
  return section(
    'Who measured, and how',
    facts(
      ['Station', described(station ? [station] : [], { marker: marker.join() === station ? [] : marker })],
      ['Operator', described(operator, {})],
      ['Receiver', described(receiver, { firmware, 'serial number': receiverSerial })],
      ['Antenna', described(antenna, { 'serial number': antennaSerial })],
      ...(site ? siteFacts(site) : []),
      ...meanErrorFacts(report),
      from && to && ['Period in UTC', `${readableTime(from)} to ${readableTime(to)}`],
      ['Inputs', input.join('; ') || 'Not recorded'],
      ['Assessed by', inTurn(software) || 'Not recorded'],
      ['Issued', `${issued}, by ${issuedBy}`],
    ),
    signature('Checked by', 'Date', 'Signature'),
  );
}
