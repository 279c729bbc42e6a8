import type { VNode } from 'preact';
import type { EventReport } from '../../figures/event.ts';
import type { StatusesByService } from '../../figures/report.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { Status } from '../../navigation/data.ts';
import type { MomentAnswer } from '../../server/evidence.ts';
import type { LiveSatellite } from '../../server/messages.ts';
import type { ServiceName } from '../../standards/services.ts';
import { hrefOf, zoomQuery } from '../common/address.ts';
import { Badge, type Tone } from '../common/badge.tsx';
import { isFault } from '../common/events.ts';
import {
  duration,
  entriesOf,
  fixed,
  kindTitle,
  metres,
  NOTHING,
  posixOf,
  serviceTitle,
} from '../common/format.ts';
import { Empty, Panel, Table } from '../common/shell.tsx';
import { type SkyMark, SkyPlot } from '../common/sky-plot.tsx';

export const TONES: Record<Status, Tone> = {
  healthy: 'good',
  marginal: 'warn',
  unhealthy: 'bad',
  unknown: 'unknown',
};

/** An epoch, live or stored, with what was known at the time. */
export interface Scene {
  readonly services: MomentAnswer['services'];
  readonly statuses: StatusesByService;
  readonly open: readonly EventReport[];
  /** Only of a stored one. */
  readonly time?: string;
}

const AROUND_S = 3 * 3_600;

const satelliteLink = (name: Satellite, { time }: Scene): VNode => (
  <a
    href={hrefOf(
      ['satellite', name],
      zoomQuery(time ? [posixOf(time) - AROUND_S, posixOf(time) + AROUND_S] : null),
    )}
  >
    {name}
  </a>
);

interface Props {
  readonly scene: Scene;
  readonly service: ServiceName;
}

/** A satellite may call itself healthy and still be at fault. */
function standing(
  scene: Scene,
  name: Satellite,
  { status, reason }: LiveSatellite,
): Pick<SkyMark, 'tone' | 'note'> {
  const fault = scene.open.find(
    (event) => event.satellite === name && event.cause !== 'local' && isFault(event),
  );
  if (fault) return { tone: 'bad', note: `${status}; ${kindTitle(fault.kind)}` };
  if (scene.open.some(({ kind, satellite }) => kind === 'reflection' && satellite === name))
    return { tone: 'warn', note: `${status}; reflection` };
  return { tone: TONES[status], note: reason ? `${status}: ${reason}` : status };
}

/** With measurements, the receiver's fix lists no satellites of its own. */
const satellitesOf = ({ scene, service }: Props): [Satellite, LiveSatellite][] =>
  entriesOf(scene.services[service]?.satellites);

export function Sky({ scene, service }: Props): VNode {
  const marks = new Map<Satellite, SkyMark>();
  const best = scene.services[service]?.bestFour?.satellites ?? [];
  const own = satellitesOf({ scene, service });
  for (const [other] of entriesOf(scene.services)) {
    for (const [name, satellite] of satellitesOf({ scene, service: other })) {
      const { azimuth, elevation } = satellite;
      if (azimuth === null || elevation === null || (marks.has(name) && other !== service)) continue;
      const { tone, note } = standing(scene, name, satellite);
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
    <Panel title="Sky" class={scene.time ? 'sky' : 'sky live'}>
      {marks.size > 0 ? (
        <SkyPlot marks={[...marks.values()]} ringed={service === 'receiver' ? 'in the fix' : 'best four'} />
      ) : (
        <Empty>
          {scene.time
            ? 'No range is stored of this second.'
            : 'A satellite appears here once it is tracked and its ephemeris has arrived.'}
        </Empty>
      )}
    </Panel>
  );
}

export function Satellites({ scene, service }: Props): VNode {
  const best = scene.services[service]?.bestFour?.satellites ?? [];
  const rows = satellitesOf({ scene, service })
    .map(([name, satellite]) => ({ name, ...satellite, ...standing(scene, name, satellite) }))
    .sort((a, b) => Number(b.tone === 'bad') - Number(a.tone === 'bad') || a.name.localeCompare(b.name));
  const unheard = entriesOf(scene.statuses[service]).filter(
    ([name, { status }]) =>
      (status === 'unhealthy' || status === 'marginal') && !rows.some((row) => row.name === name),
  );
  return (
    <Panel
      title="Satellites"
      class={scene.time ? 'satellites' : 'satellites live'}
      tools={<span class="muted">{serviceTitle(service)}</span>}
    >
      {rows.length + unheard.length === 0 ? (
        <Empty>This service has no tracked satellite to list.</Empty>
      ) : (
        <Table
          columns={[
            'Name',
            'Status',
            'Elev.',
            'C/N₀',
            'Range error',
            'Smoothed',
            'Floor',
            ...(scene.time ? [] : ['Data age']),
          ]}
        >
          {rows.map(({ name, tone, note, elevation, cn0, rangeError, smoothedError, floor, dataAge }) => (
            <tr key={name}>
              <th scope="row">
                {satelliteLink(name, scene)}{' '}
                {best.includes(name) && <i class="ring-key" role="img" aria-label="in the solution" />}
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
              {!scene.time && <td>{dataAge === null ? NOTHING : duration(dataAge)}</td>}
            </tr>
          ))}
          {unheard.map(([name, { status, reason }]) => (
            <tr key={name}>
              <th scope="row">{satelliteLink(name, scene)}</th>
              <td class="prose">
                <Badge tone={TONES[status]}>
                  {status}: {reason}
                </Badge>
              </td>
              <td colSpan={6} class="muted">
                {scene.time ? 'no range' : 'not tracked'}
              </td>
            </tr>
          ))}
        </Table>
      )}
    </Panel>
  );
}
