import type { VNode } from 'preact';
import type { Satellite } from '../../gnss/satellite.ts';
import type { Status } from '../../navigation/data.ts';
import type { LiveSatellite } from '../../server/messages.ts';
import type { ServiceName } from '../../standards/services.ts';
import { Badge, type Tone } from '../common/badge.tsx';
import { isFault } from '../common/event-log.tsx';
import { duration, entriesOf, fixed, kindTitle, metres, NOTHING, serviceTitle } from '../common/format.ts';
import { Empty, Panel, Table } from '../common/shell.tsx';
import { type SkyMark, SkyPlot } from '../common/sky-plot.tsx';
import { systemNews } from './findings.ts';
import type { Station } from './state.ts';

const TONES: Record<Status, Tone> = {
  healthy: 'good',
  marginal: 'warn',
  unhealthy: 'bad',
  unknown: 'unknown',
};

interface Props {
  readonly station: Station;
  readonly service: ServiceName;
}

/** A satellite may call itself healthy and still be at fault. */
function standing(
  station: Station,
  name: Satellite,
  { status, reason }: LiveSatellite,
): Pick<SkyMark, 'tone' | 'note'> {
  const fault = systemNews(station).find((event) => event.satellite === name && isFault(event));
  if (fault) return { tone: 'bad', note: `${status}; ${kindTitle(fault.kind)}` };
  if (
    station.events.some(
      ({ kind, satellite, end }) => kind === 'reflection' && satellite === name && end === null,
    )
  )
    return { tone: 'warn', note: `${status}; reflection` };
  return { tone: TONES[status], note: reason ? `${status}: ${reason}` : status };
}

/** With measurements, the receiver's fix lists no satellites of its own. */
const satellitesOf = ({ station, service }: Props): [Satellite, LiveSatellite][] =>
  entriesOf(station.epoch?.services[service]?.satellites);

export function Sky({ station, service }: Props): VNode {
  const marks = new Map<Satellite, SkyMark>();
  const best = station.epoch?.services[service]?.bestFour?.satellites ?? [];
  const own = satellitesOf({ station, service });
  for (const [other] of entriesOf(station.epoch?.services)) {
    for (const [name, satellite] of satellitesOf({ station, service: other })) {
      const { azimuth, elevation } = satellite;
      if (azimuth === null || elevation === null || (marks.has(name) && other !== service)) continue;
      const { tone, note } = standing(station, name, satellite);
      const faint = own.length > 0 && other !== service && (tone === 'good' || tone === 'unknown');
      marks.set(name, {
        name,
        azimuthDeg: azimuth,
        elevationDeg: elevation,
        tone,
        note,
        faint,
        ringed: best.includes(name),
      });
    }
  }
  return (
    <Panel title="Sky" class="sky live">
      {marks.size > 0 ? (
        <SkyPlot marks={[...marks.values()]} ringed={service === 'receiver' ? 'in the fix' : 'best four'} />
      ) : (
        <Empty>A satellite appears here once it is tracked and its ephemeris has arrived.</Empty>
      )}
    </Panel>
  );
}

export function Satellites({ station, service }: Props): VNode {
  const best = station.epoch?.services[service]?.bestFour?.satellites ?? [];
  const rows = satellitesOf({ station, service })
    .map(([name, satellite]) => ({ name, ...satellite, ...standing(station, name, satellite) }))
    .sort((a, b) => Number(b.tone === 'bad') - Number(a.tone === 'bad') || a.name.localeCompare(b.name));
  const unheard = entriesOf(station.statuses[service]).filter(
    ([name, { status }]) =>
      (status === 'unhealthy' || status === 'marginal') && !rows.some((row) => row.name === name),
  );
  return (
    <Panel
      title="Satellites"
      class="satellites live"
      tools={<span class="muted">{serviceTitle(service)}</span>}
    >
      {rows.length + unheard.length === 0 ? (
        <Empty>This service has no tracked satellite to list.</Empty>
      ) : (
        <Table columns={['Name', 'Status', 'Elev.', 'C/N₀', 'Range error', 'Smoothed', 'Floor', 'Data age']}>
          {rows.map(({ name, tone, note, elevation, cn0, rangeError, smoothedError, floor, dataAge }) => (
            <tr key={name}>
              <th scope="row">
                {name} {best.includes(name) && <i class="ring-key" role="img" aria-label="in the solution" />}
              </th>
              <td class="prose">
                <Badge tone={tone}>{note}</Badge>
              </td>
              <td>{elevation === null ? NOTHING : `${fixed(elevation, 0)}°`}</td>
              <td title="dB-Hz">{fixed(cn0, 0)}</td>
              <td>{metres(rangeError)}</td>
              <td title="The error by the integrity test">{metres(smoothedError)}</td>
              <td title="A larger smoothed error raises an alarm">
                {floor === null ? NOTHING : `${fixed(floor, 1)} m`}
              </td>
              <td>{dataAge === null ? NOTHING : duration(dataAge)}</td>
            </tr>
          ))}
          {unheard.map(([name, { status, reason }]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td class="prose">
                <Badge tone={TONES[status]}>
                  {status}: {reason}
                </Badge>
              </td>
              <td colSpan={6} class="muted">
                not tracked
              </td>
            </tr>
          ))}
        </Table>
      )}
    </Panel>
  );
}
