import type { VNode } from 'preact';
import { isSystem, type Satellite, SYSTEM_NAMES } from '../../gnss/satellite.ts';
import type { SatelliteAnswer } from '../../server/evidence.ts';
import { type Address, periodOf, queryOf, zoomIn } from '../common/address.ts';
import { Badge } from '../common/badge.tsx';
import { EventLog } from '../common/event-log.tsx';
import { isFault } from '../common/events.ts';
import { isoOf, kindTitle, moment, posixOf, serviceTitle } from '../common/format.ts';
import { usePolled } from '../common/polling.ts';
import { Empty, Panel, Table } from '../common/shell.tsx';
import { ZoomTools } from '../common/zoom.tsx';
import { ServiceChoice, serviceIn, servicesFor } from '../station/choices.tsx';
import { TONES } from '../station/sky.tsx';
import { DataSets } from './data-sets.tsx';
import { TraceCharts, useTraces } from './traces.tsx';

const DAY_S = 86_400;

const statusText = ({ status, reason }: SatelliteAnswer['statuses'][number]): string =>
  reason ? `${status}: ${reason}` : status;

export function SatellitePage({ address, latestS }: { address: Address; latestS: number }): VNode {
  const satellite = (address.path[1] ?? '').toUpperCase() as Satellite;
  const system = satellite.charAt(0);
  const zoom = zoomIn(address) ?? DAY_S;
  const period = periodOf(zoom, latestS);
  const [from, to] = [isoOf(period[0]), isoOf(period[1])];
  const record = usePolled<SatelliteAnswer>(
    `${zoom}`,
    () => `api/satellite${queryOf({ satellite, from, to })}`,
    30,
  );
  const traces = useTraces(
    record.value && `${zoom}`,
    period,
    { service: serviceIn(address), system },
    period[1] >= latestS,
  );
  if (!record.value || !isSystem(system))
    return <Empty>{record.error ?? 'Reading the satellite’s record…'}</Empty>;
  const { statuses, events } = record.value;
  const shown = traces.value;
  const last = statuses.findLast(({ service }) => service === shown?.service) ?? statuses.at(-1);
  const faults = events.filter((event) => isFault(event) && event.time < to && (event.end ?? to) >= from);
  const ranged = faults.findLast(({ kind }) => kind === 'range-error');
  const own = TONES[last?.status ?? 'unknown'];
  const isBlamed = faults.some(({ cause }) => cause === 'satellite');
  const tone = isBlamed || own === 'bad' ? 'bad' : faults.length > 0 ? 'warn' : own;
  return (
    <>
      <section class={`banner ${tone}`} aria-label="Satellite">
        <h2>{SYSTEM_NAMES[system]} satellite</h2>
        <div class="headline">
          <Badge tone={tone}>{satellite}</Badge>
        </div>
        <p>
          {last
            ? `By its own flags at the end of this period: ${statusText(last)}, since ${moment(last.time)} UTC.`
            : 'This station had none of its flags by the end of this period.'}
        </p>
        {faults.length > 0 && (
          <p>
            In this period:{' '}
            {[...new Set(faults.map(({ kind, cause }) => `${kindTitle(kind)} (cause: ${cause})`))].join(', ')}
            . Its events are below.
          </p>
        )}
      </section>
      <div class="panel-head">
        {shown && <ServiceChoice names={servicesFor(satellite, shown.services)} chosen={shown.service} />}
        <ZoomTools
          shown={shown?.from && shown.to ? [posixOf(shown.from), posixOf(shown.to)] : period}
          zoom={zoom}
        />
      </div>
      <TraceCharts
        traces={traces}
        satellite={satellite}
        limitM={ranged?.limit ?? null}
        sizeM={ranged?.size ?? null}
      />
      <Panel title="Events" class="log">
        <EventLog events={events.toReversed()} now={undefined} />
      </Panel>
      {statuses.length > 0 && (
        <Panel title="Status">
          <Table columns={['Since', 'Service', 'Status']}>
            {statuses.toReversed().map((change) => (
              <tr key={change.time + change.service}>
                <td>{moment(change.time)}</td>
                <td>{serviceTitle(change.service)}</td>
                <td class="prose">
                  <Badge tone={TONES[change.status]}>{statusText(change)}</Badge>
                </td>
              </tr>
            ))}
          </Table>
        </Panel>
      )}
      <DataSets record={record} />
    </>
  );
}
