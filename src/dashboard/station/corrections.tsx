import type { VNode } from 'preact';
import { type Omission, STALE_AFTER_S } from '../../figures/signal-in-space/epoch.ts';
import { SYSTEM_NAMES, SYSTEMS } from '../../gnss/satellite.ts';
import type { CorrectionsMessage } from '../../server/messages.ts';
import { Badge } from '../common/badge.tsx';
import { isFault } from '../common/events.ts';
import { entriesOf, fixed, moment, posixOf } from '../common/format.ts';
import { Panel, Table } from '../common/shell.tsx';
import { systemNews } from './findings.ts';
import { freshCorrections, type Station } from './state.ts';

const LEFT_OUT: Record<Omission, string> = {
  unhealthy: 'Flagged',
  unmatched: 'No such data set at hand',
  unavailable: 'No value',
  doubted: 'Not believed',
};

const PARTS = ['radial', 'along', 'cross', 'clock', 'sisre'] as const;

function SystemPanel({ station, message }: { station: Station; message: CorrectionsMessage }): VNode {
  const { system, time, satellites, leftOut } = message;
  const isLate = station.epoch !== null && posixOf(station.epoch.time) - posixOf(time) > STALE_AFTER_S;
  const isFresh = freshCorrections(station).includes(message) && !isLate;
  const faulty = systemNews(station).flatMap((event) => (isFault(event) ? event.satellite : []));
  const rows = entriesOf(satellites).sort(([, a], [, b]) => b.sisre - a.sisre);
  const tools = (
    <span class="muted">
      {!isFresh && <Badge tone="warn">Stale</Badge>} {moment(time, station.epoch?.time ?? time)} UTC
    </span>
  );
  return (
    <Panel title={`${SYSTEM_NAMES[system]} signal in space, m`} tools={tools}>
      {rows.length > 0 && (
        <Table columns={['Name', 'Radial', 'Along', 'Cross', 'Clock', 'SISRE']}>
          {rows.map(([name, one]) => (
            <tr key={name}>
              <th scope="row">
                {faulty.includes(name) ? <Badge tone="bad">{name}</Badge> : name}{' '}
                {one.expired && <span class="muted">expired set</span>}
              </th>
              {PARTS.map((part) => (
                <td key={part}>{fixed(one[part], 2)}</td>
              ))}
            </tr>
          ))}
        </Table>
      )}
      {entriesOf(LEFT_OUT).map(([why, title]) => {
        const names = entriesOf(leftOut).flatMap(([name, one]) => (one === why ? name : []));
        return (
          names.length > 0 && (
            <p key={why} class="muted">
              {title}: {names.join(', ')}.
            </p>
          )
        );
      })}
    </Panel>
  );
}

/** Each satellite's error by the correction stream, the largest first. */
export function Corrections({ station }: { station: Station }): VNode | null {
  const messages = SYSTEMS.flatMap((system) => station.corrections?.[system] ?? []);
  if (messages.length === 0) return null;
  return (
    <div class="corrections">
      {messages.map((message) => (
        <SystemPanel key={message.system} station={station} message={message} />
      ))}
    </div>
  );
}
