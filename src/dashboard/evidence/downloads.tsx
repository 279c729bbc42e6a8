import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { queryOf } from '../common/address.ts';
import type { Period } from '../common/axis.ts';
import { isoOf, moment } from '../common/format.ts';
import { Panel } from '../common/shell.tsx';

const FORMATS = { raw: 'Raw bytes', 'rinex-obs': 'RINEX observations', 'rinex-nav': 'RINEX navigation' };

/** What /api/export gives at most. Of a longer period, the part around the event's start is taken. */
const LONGEST_S = 3_600;

/** A plain link would save a refusal as the file, or show the browser's own "failed". Returns what the file holds. */
async function save(url: string): Promise<string> {
  const response = await fetch(url);
  if (!response.ok) {
    const body = (await response.json().catch(() => null)) as { error?: string } | null;
    throw new Error(body?.error ?? `The server answered ${response.status}.`);
  }
  const download =
    /filename="([^"]+)"/.exec(response.headers.get('Content-Disposition') ?? '')?.[1] ?? 'sismon';
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement('a'), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  const [from = '', to = ''] = response.headers.get('Sismon-Covered')?.split('/') ?? [];
  const covered = to && `, which covers ${moment(from)} to ${moment(to, from)} UTC`;
  return `Saved ${download}${covered}. ${response.headers.get('Sismon-Notes') ?? ''}`.trim();
}

export function Downloads({ period, startS }: { period: Period; startS: number }): VNode {
  const [note, setNote] = useState('');
  const fromS = Math.max(period[0], Math.min(startS - LONGEST_S / 4, period[1] - LONGEST_S));
  const [from, to] = [isoOf(fromS), isoOf(Math.min(period[1], fromS + LONGEST_S))];
  function start(event: MouseEvent): void {
    event.preventDefault();
    setNote('Preparing the file…');
    save((event.currentTarget as HTMLAnchorElement).href).then(setNote, (error: Error) =>
      setNote(error.message),
    );
  }
  return (
    <Panel title="Download">
      <p class="links">
        {Object.entries(FORMATS).map(([format, label]) => (
          <a key={format} href={`api/export${queryOf({ format, from, to })}`} onClick={start}>
            {label}
          </a>
        ))}
        <span class="muted">
          {moment(from)} to {moment(to, from)} UTC. Zoom to choose another hour.
        </span>
      </p>
      <p role="status">{note}</p>
    </Panel>
  );
}
