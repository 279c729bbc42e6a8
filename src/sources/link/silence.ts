import { type MonoTypeOperatorFunction, Observable } from 'rxjs';
import { LONGEST_INTERVAL_S } from '../../figures/seconds.ts';
import { LINK_DOWN_S } from '../../monitor/alerts/time.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';

/** Adds one `silence` whenever epochs stop, which receiver time alone cannot tell until they resume. */
export const withSilence = (): MonoTypeOperatorFunction<ReceiverEvent> => (events) =>
  new Observable((subscriber) => {
    let timer: NodeJS.Timeout | undefined;
    let [previous, stepS] = [0, LONGEST_INTERVAL_S];
    subscriber.add(() => clearTimeout(timer));
    return events.subscribe({
      next(event: ReceiverEvent): void {
        if (
          (event.type === 'measurements' || event.type === 'fix') &&
          Math.abs(event.time - previous) > 0.5
        ) {
          [previous, stepS] = [event.time, Math.min(LONGEST_INTERVAL_S, Math.abs(event.time - previous))];
          clearTimeout(timer);
          timer = setTimeout(
            () => subscriber.next({ type: 'silence' }),
            1000 * (stepS + Math.max(LINK_DOWN_S, 2 * stepS)),
          );
        }
        subscriber.next(event);
      },
      error: (error: unknown) => subscriber.error(error),
      complete: () => subscriber.complete(),
    });
  });
