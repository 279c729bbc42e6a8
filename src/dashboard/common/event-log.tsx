import type { VNode } from 'preact';
import type { EventKind, EventReport } from '../../figures/event.ts';
import { Badge } from './badge.tsx';
import { duration, kindTitle, moment, NOTHING, posixOf, serviceTitle } from './format.ts';
import { Empty, Table } from './shell.tsx';

/** These mislead or stop a user. A flagged, silent or weak satellite is only left out. */
const FAULTS: readonly EventKind[] = [
  'range-error',
  'unreliable-position',
  'loss-of-availability',
  'data-set-jump',
  'data-sets-stopped',
  'utc-jump',
];

export const isFault = ({ kind }: EventReport): boolean => FAULTS.includes(kind);

export const eventKey = ({ time, kind, service, satellite }: EventReport): string =>
  [time, kind, service, satellite].join();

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
  readonly onPick?: (event: EventReport) => void;
}

export function EventLog({ events, now, onPick }: Props): VNode {
  if (events.length === 0) return <Empty>No event so far.</Empty>;
  return (
    <Table columns={['UTC', 'Lasted', 'Event', 'Cause', 'What was seen']}>
      {events
        .toSorted((a, b) => Number(b.end === null) - Number(a.end === null))
        .map((event) => (
          <tr key={eventKey(event)}>
            <td>
              {onPick ? (
                <button type="button" class="link" title="Show in the charts" onClick={() => onPick(event)}>
                  {moment(event.time, now)}
                </button>
              ) : (
                moment(event.time, now)
              )}
            </td>
            <td>{lasted(event)}</td>
            <td>
              <b>{event.satellite ?? (event.service && serviceTitle(event.service))}</b>{' '}
              {kindTitle(event.kind)}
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
