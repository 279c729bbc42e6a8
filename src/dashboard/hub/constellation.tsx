import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Satellite } from '../../gnss/satellite.ts';
import type { HubEvent, HubSatellite } from '../../hub/api.ts';
import type { Status } from '../../navigation/data.ts';
import { SERVICE_NAMES, type ServiceName } from '../../standards/services.ts';
import { Badge, type Tone } from '../common/badge.tsx';
import { isFault } from '../common/events.ts';
import { counted, entriesOf, kindTitle, serviceTitle } from '../common/format.ts';
import { Empty, Panel } from '../common/shell.tsx';
import type { Network } from './state.ts';

const TONES: Record<Status, Tone> = {
  healthy: 'good',
  marginal: 'warn',
  unhealthy: 'warn',
  unknown: 'unknown',
};

function stateOf({ status, reason, stations, agreeing }: HubSatellite, fault?: HubEvent): [Tone, string] {
  const seen =
    stations === 0
      ? 'no station sees it'
      : `${status}${reason ? ` (${reason})` : ''} at ${agreeing} of ${counted(stations, 'station')}`;
  if (!fault) return [TONES[status], seen];
  return [
    fault.verdict === 'confirmed' ? 'bad' : 'warn',
    `${kindTitle(fault.kind)}, ${fault.verdict}; ${seen}`,
  ];
}

export function Constellation({ network: { constellation, current } }: { network: Network }): VNode {
  const [chosen, choose] = useState<readonly [ServiceName, Satellite] | null>(null);
  const faults = current.filter((event) => event.verdict !== 'local' && isFault(event));
  const rows = SERVICE_NAMES.map((service) => ({
    service,
    cells: entriesOf(constellation[service])
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([name, seen]) => {
        const fault = faults.find(
          (event) => event.satellite === name && (event.service ?? service) === service,
        );
        const [tone, text] = stateOf(seen, fault);
        const isChosen = chosen?.[0] === service && chosen[1] === name;
        return { name, stations: seen.stations, tone, text: `${name}: ${text}`, isChosen };
      }),
  })).filter(({ cells }) => cells.length > 0);
  return (
    <Panel title="Constellations">
      {rows.length === 0 && <Empty>No station has reported a satellite yet.</Empty>}
      {rows.map(({ service, cells }) => (
        <div key={service} class="live">
          <h3>{serviceTitle(service)}</h3>
          <div class="fleet">
            {cells.map(({ name, stations, tone, text, isChosen }) => (
              <button
                key={name}
                type="button"
                class={stations < 2 ? `${tone} thin` : tone}
                title={text}
                aria-label={text}
                aria-pressed={isChosen}
                onClick={() => choose(isChosen ? null : [service, name])}
              >
                {name}
                <Badge tone={tone}>{stations}</Badge>
              </button>
            ))}
          </div>
          {cells.map(({ name, text, isChosen }) => isChosen && <p key={name}>{text}.</p>)}
        </div>
      ))}
      <div class="legend">
        <Badge tone="bad">confirmed fault</Badge>
        <Badge tone="warn">flagged, or unconfirmed</Badge>
        <Badge tone="unknown">unknown</Badge>
        <Badge tone="good">healthy</Badge>
        <span>The number is of stations that see it. Dashed: under two.</span>
      </div>
    </Panel>
  );
}
