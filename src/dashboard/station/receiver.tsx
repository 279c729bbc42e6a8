import type { VNode } from 'preact';
import { Badge } from '../common/badge.tsx';
import { fixed, words } from '../common/format.ts';
import { Panel } from '../common/shell.tsx';
import type { Station } from './state.ts';

const total = (counts: Record<string, number>): number =>
  Object.values(counts).reduce((sum, count) => sum + count, 0);
const share = (ratio: number | null | undefined): string | null =>
  ratio == null ? null : `${fixed(100 * ratio, 0)}%`;

export function Receiver({ station: { link, epoch } }: { station: Station }): VNode {
  const { radio, site, input } = epoch ?? {};
  const facts = {
    Link: (
      <Badge tone={link.state === 'up' ? 'good' : 'bad'}>
        {link.state}: {link.message}
      </Badge>
    ),
    Model: link.receiver,
    Antenna: radio?.antenna,
    Jamming: radio?.jamming,
    Spoofing: radio?.spoofing,
    'Jamming level': share(radio?.jammingLevel),
    'Gain control': share(radio?.gain),
    Site: site && `${site.ecef.map((axis) => fixed(axis, 2)).join(', ')} (${words(site.origin)})`,
    'Corrupt frames': input && total(input.corrupt),
    'Discarded bytes': input?.discardedBytes,
    'Unsupported messages': input && total(input.unsupported),
  };
  return (
    <Panel title="Link and receiver" class={epoch ? 'receiver live' : 'receiver'}>
      <dl>
        {Object.entries(facts).map(
          ([name, fact]) =>
            fact != null && (
              <div key={name}>
                <dt>{name}</dt>
                <dd>{fact}</dd>
              </div>
            ),
        )}
      </dl>
    </Panel>
  );
}
