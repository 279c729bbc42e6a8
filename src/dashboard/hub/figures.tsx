import type { VNode } from 'preact';
import type { NetworkDay } from '../../hub/api.ts';
import { entriesOf, fixed, metres, NOTHING, percent, serviceTitle } from '../common/format.ts';
import type { Polled } from '../common/polling.ts';
import { Empty, Panel, Table } from '../common/shell.tsx';

const MOST_PAIRS = 100;

const whichDay = ({ value, error }: Polled<NetworkDay>): VNode => (
  <span class="muted">{value?.day && `${value.day} so far${error ? ', not up to date' : ''}`}</span>
);

export function Availability({ day }: { day: Polled<NetworkDay> }): VNode {
  const services = entriesOf(day.value?.services);
  return (
    <Panel title="Availability" class="figures" tools={whichDay(day)}>
      {services.length === 0 ? (
        <Empty>{day.error ?? 'No sample so far.'}</Empty>
      ) : (
        <Table
          columns={['Service', 'Satellites', 'Constellation', 'PDOP', 'Position', 'Double cover', 'Stations']}
        >
          {services.map(([name, { satelliteAvailability, constellation, service, doubleCover }]) => (
            <tr key={name}>
              <th scope="row">{serviceTitle(name)}</th>
              <td>{percent(satelliteAvailability)}</td>
              <td>
                {percent(constellation.availability)}
                {constellation.needed !== null && <span class="muted"> ≥ {constellation.needed}</span>}
              </td>
              <td>{percent(service.pdopAvailability)}</td>
              <td>{percent(service.positionAvailability)}</td>
              <td>{percent(doubleCover)}</td>
              <td>{service.stations}</td>
            </tr>
          ))}
        </Table>
      )}
      <p class="legend">
        By BD 210009 section 8, which asks for two stations on each satellite at all times.
      </p>
    </Panel>
  );
}

export function Pairs({ day }: { day: Polled<NetworkDay> }): VNode {
  const pairs = day.value?.pairs ?? [];
  return (
    <Panel title="Near pairs" class="figures" tools={whichDay(day)}>
      {pairs.length === 0 ? (
        <Empty>
          {day.value ? 'No two stations within 40 km have samples in common.' : (day.error ?? NOTHING)}
        </Empty>
      ) : (
        <Table columns={['Stations', 'Apart', 'Service', 'Horizontal 95%', 'Vertical 95%', 'Samples']}>
          {pairs.slice(0, MOST_PAIRS).flatMap(({ a, b, baseline, services }) =>
            entriesOf(services).map(([name, { horizontal95, vertical95, samples }]) => (
              <tr key={JSON.stringify([a, b, name])}>
                <th scope="row">
                  {a}, {b}
                </th>
                <td>{fixed(baseline / 1000, 1)} km</td>
                <td>{serviceTitle(name)}</td>
                <td>{metres(horizontal95)}</td>
                <td>{metres(vertical95)}</td>
                <td>{samples}</td>
              </tr>
            )),
          )}
        </Table>
      )}
      {pairs.length > MOST_PAIRS && (
        <a href="api/network">And {pairs.length - MOST_PAIRS} more pairs, as JSON</a>
      )}
    </Panel>
  );
}
