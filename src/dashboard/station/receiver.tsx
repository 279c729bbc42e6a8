import type { VNode } from 'preact';
import type { MomentAnswer } from '../../server/evidence.ts';
import { Badge } from '../common/badge.tsx';
import { fixed, siteText } from '../common/format.ts';
import { usePolled } from '../common/polling.ts';
import { Panel } from '../common/shell.tsx';
import type { Station } from './state.ts';

const total = (counts: Record<string, number>): number =>
  Object.values(counts).reduce((sum, count) => sum + count, 0);
const share = (ratio: number | null | undefined): string | null =>
  ratio == null ? null : `${fixed(100 * ratio, 0)}%`;

export function Receiver({ station: { link, epoch } }: { station: Station }): VNode {
  const { radio, input } = epoch ?? {};
  const stored = usePolled<MomentAnswer>(epoch ? null : 'last', () => 'api/moment', 600).value;
  const site = epoch ? epoch.site : stored?.site;
  const facts = {
    // The banner says why a link is down.
    Link: link.stored ? (
      'none: stored data'
    ) : (
      <Badge tone={link.state === 'up' ? 'good' : 'bad'}>
        {link.state === 'up' ? `up: ${link.message}` : 'down'}
      </Badge>
    ),
    Model: link.receiver,
    Antenna: radio?.antenna,
    Jamming: radio?.jamming,
    Spoofing: radio?.spoofing,
    'Jamming level': share(radio?.jammingLevel),
    'Gain control': share(radio?.gain),
    Site: site && siteText(site),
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
