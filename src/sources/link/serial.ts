import { defer, filter, Observable } from 'rxjs';
import { down, type LinkEvent, reconnecting } from './link.ts';
import { whyNotOpen } from './serial/causes.ts';
import { openPort } from './serial/port.ts';
import { type Memory, type SerialOptions, session } from './serial/session.ts';
import { SPEEDS } from './serial/speeds.ts';

export type { SerialOptions };

/** A serial port, reopened whenever it is lost. It never fails or ends; unsubscribing closes it. */
export const serialLink = (options: SerialOptions, open = openPort): Observable<LinkEvent> =>
  defer(() => {
    const memory = { baud: options.baud ?? SPEEDS[0], reopenedForSilence: false };
    return reconnecting(connection(options, memory, open)).pipe(filter(changesOnly()));
  });

/** One attempt, which ends with the event that says why. */
const connection = (options: SerialOptions, memory: Memory, open: typeof openPort): Observable<LinkEvent> =>
  new Observable((subscriber) => {
    open(options.path, memory.baud).then(
      (port) => {
        // If the subscriber left while the port was opening, this closes it at once.
        subscriber.add(() => void port.close());
        if (!subscriber.closed) session(port, options, memory).subscribe(subscriber);
      },
      async (error: Error) => {
        subscriber.next(down(await whyNotOpen(options.path, memory.baud, error)));
        subscriber.complete();
      },
    );
  });

/** Passes advice, and the receiver's name, only when they change. */
function changesOnly(): (event: LinkEvent) => boolean {
  const said = new Map<string, string | null>();
  return (event) => {
    if (event.type !== 'advice' && event.type !== 'receiver') return true;
    const [topic, text] =
      event.type === 'advice' ? [event.topic, event.message] : [event.type, event.description];
    const changed = (said.get(topic) ?? null) !== text;
    said.set(topic, text);
    return changed;
  };
}
