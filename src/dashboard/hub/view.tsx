import './hub.css';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { NetworkDay } from '../../hub/api.ts';
import { Badge } from '../common/badge.tsx';
import { dayOf, moment } from '../common/format.ts';
import { usePolled } from '../common/polling.ts';
import { Banner, Empty, Shell } from '../common/shell.tsx';
import { useTicks } from '../common/socket.ts';
import { Constellation } from './constellation.tsx';
import { Events } from './events.tsx';
import { Availability, Pairs } from './figures.tsx';
import { standingsOf, stationsFinding, systemsFinding } from './findings.ts';
import { StationMap } from './map.tsx';
import { type Network, useNetwork } from './state.ts';
import { StationTable } from './stations.tsx';

export function HubView(): VNode {
  const { network, error } = useNetwork();
  useTicks();
  const live = network?.freshness === 'live';
  const time = network?.hub.time;
  const status = (
    <>
      {time && <time>{moment(time)} UTC</time>}
      {live ? <Badge tone="good">Live</Badge> : <Badge tone="warn">{time ? 'Stale' : 'No live data'}</Badge>}
    </>
  );
  return (
    <Shell title="Network" status={status} stale={!live}>
      {network ? <Panels network={network} /> : <Empty>{error ?? 'Connecting…'}</Empty>}
    </Shell>
  );
}

function Panels({ network }: { network: Network }): VNode {
  const now = network.hub.time ?? undefined;
  const day = usePolled<NetworkDay>(now ? dayOf(now) : 'none', () => 'api/network', 30);
  const [search, setSearch] = useState('');
  const standings = standingsOf(network);
  function find(name: string): void {
    setSearch(name);
    document.querySelector('.roster')?.scrollIntoView({ block: 'nearest' });
  }
  return (
    <>
      <div class="banners">
        <Banner subject="Systems" finding={systemsFinding(network, standings)} />
        <Banner subject="Stations" finding={stationsFinding(network, standings)} />
      </div>
      <div class="halves">
        <StationMap standings={standings} onPick={find} />
        <Constellation network={network} />
        <Availability day={day} />
        <Pairs day={day} />
      </div>
      <Events network={network} />
      <StationTable standings={standings} now={now} search={search} onSearch={setSearch} />
    </>
  );
}
