import type { VNode } from 'preact';
import type { MomentAnswer } from '../../server/evidence.ts';
import type { Address } from '../common/address.ts';
import { posixOf } from '../common/format.ts';
import { usePolled } from '../common/polling.ts';
import { Empty } from '../common/shell.tsx';
import type { Station } from '../station/state.ts';
import { EventPage } from './event.tsx';
import { MomentPage } from './moment.tsx';
import { SatellitePage } from './satellite.tsx';
import { SkyMapPage } from './sky-map.tsx';

const PAGES = new Map([
  ['at', MomentPage],
  ['satellite', SatellitePage],
  ['sky', SkyMapPage],
]);

/** Any view but the overview. */
export function EvidencePage({ address, station: { epoch } }: { address: Address; station: Station }): VNode {
  const stored = usePolled<MomentAnswer>(epoch ? null : 'last', () => 'api/moment', 30);
  const last = epoch?.time ?? stored.value?.time;
  const latestS = last ? posixOf(last) + 1 : null;
  const [view = ''] = address.path;
  if (!epoch && !stored.value) return <Empty>{stored.error ?? 'Reading…'}</Empty>;
  if (view === 'event') return <EventPage key={address.path.join()} address={address} latestS={latestS} />;
  const Page = PAGES.get(view);
  if (!Page) return <Empty>There is no such view.</Empty>;
  if (latestS === null) return <Empty>No epoch is stored yet.</Empty>;
  return <Page key={view === 'at' ? view : address.path.join()} address={address} latestS={latestS} />;
}
