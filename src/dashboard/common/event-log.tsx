import type { VNode } from 'preact';
import type { EventReport } from '../../figures/event.ts';
import { eventAddress } from '../../figures/event-address.ts';
import { Badge } from './badge.tsx';
import { eventKey, isMain } from './events.ts';
import { duration, kindTitle, moment, NOTHING, posixOf, serviceTitle } from './format.ts';
import { Empty, Table } from './shell.tsx';

export function lasted({ time, end, cause }: Pick<EventReport, 'time' | 'end' | 'cause'>): VNode | string {
  if (end === null) return <Badge tone={cause === 'satellite' ? 'bad' : 'warn'}>open</Badge>;
  return end === time ? NOTHING : duration(posixOf(end) - posixOf(time));
}

export function Evidence({ event: { evidence } }: { event: Pick<EventReport, 'evidence'> }): VNode | null {
  if (evidence.length === 0) return null;
  return (
    <ul class="evidence" aria-label="Evidence">
      {evidence.map((sentence) => (
        <li key={sentence}>{sentence}</li>
      ))}
    </ul>
  );
}

interface Props {
  readonly events: readonly EventReport[];
  readonly now: string | undefined;
  /** For looking back. Otherwise the open ones come first. */
  readonly faultsFirst?: boolean;
}

export function EventLog({ events, now, faultsFirst = false }: Props): VNode {
  const rank = (event: EventReport): number => Number(faultsFirst ? isMain(event) : event.end === null);
  if (events.length === 0) return <Empty>No event so far.</Empty>;
  return (
    <Table columns={['UTC', 'Lasted', 'Event', 'Cause', 'What was seen']}>
      {events
        .toSorted((a, b) => rank(b) - rank(a))
        .map((event) => (
          <tr key={eventKey(event)}>
            <td>{moment(event.time, now)}</td>
            <td>
              {lasted(event)}
              {event.end && event.end !== event.time && (
                <div class="muted">until {moment(event.end, event.time)}</div>
              )}
            </td>
            <td>
              <a href={eventAddress(event)}>
                <b>{event.satellite ?? (event.service && serviceTitle(event.service))}</b>{' '}
                {kindTitle(event.kind)}
              </a>
              {event.satellite && event.service && <div class="muted">{serviceTitle(event.service)}</div>}
            </td>
            <td class="cause">{event.cause}</td>
            <td class="prose">
              {event.message}
              <Evidence event={event} />
            </td>
          </tr>
        ))}
    </Table>
  );
}
