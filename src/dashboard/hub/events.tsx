import type { VNode } from 'preact';
import type { FaultVerdict } from '../../hub/api.ts';
import { Badge, type Tone } from '../common/badge.tsx';
import { Evidence, lasted } from '../common/event-log.tsx';
import { kindTitle, moment, serviceTitle, some } from '../common/format.ts';
import { Empty, Panel, Table } from '../common/shell.tsx';
import type { Network } from './state.ts';

const TONES: Record<FaultVerdict, Tone> = { confirmed: 'bad', local: 'warn', unconfirmed: 'unknown' };

export function Events({ network: { events, hub } }: { network: Network }): VNode {
  return (
    <Panel title="Events" class="events">
      {events.length === 0 ? (
        <Empty>No event so far.</Empty>
      ) : (
        <Table columns={['UTC', 'Lasted', 'Event', 'Verdict', 'What was seen']}>
          {events.map(({ id, satellite, service, verdict, stations, witnesses, ...event }) => (
            <tr key={id}>
              <td>{moment(event.time, hub.time ?? undefined)}</td>
              <td>{event.end === null ? <b>open</b> : lasted(event)}</td>
              <td>
                <b>{satellite ?? (service && serviceTitle(service))}</b> {kindTitle(event.kind)}
              </td>
              <td>
                <Badge tone={TONES[verdict]}>{verdict}</Badge>
              </td>
              <td class="prose">
                {event.message}{' '}
                <span class="muted">
                  Seen by {some(stations)}
                  {witnesses.length > 0 && `, but not by ${some(witnesses)}`}.
                </span>
                <Evidence event={event} />
              </td>
            </tr>
          ))}
        </Table>
      )}
    </Panel>
  );
}
