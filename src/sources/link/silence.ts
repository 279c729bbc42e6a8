import { type MonoTypeOperatorFunction, Observable } from 'rxjs';
import { LONGEST_INTERVAL_S } from '../../figures/seconds.ts';
import { LINK_DOWN_S } from '../../monitor/alerts/time.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';

/** Time for the slowest input's first epoch, or for finding a port's speed and setting the receiver up. */
const FIRST_EPOCH_S = LONGEST_INTERVAL_S + LINK_DOWN_S;

/** Adds one `silence` whenever epochs stop or never start, which receiver time alone cannot tell until they resume. */
export const withSilence = (): MonoTypeOperatorFunction<ReceiverEvent> => (events) =>
  new Observable((subscriber) => {
    let timer: NodeJS.Timeout | undefined;
    let [previous, stepS] = [0, LONGEST_INTERVAL_S];
    const expectWithin = (waitS: number): void => {
      clearTimeout(timer);
      timer = setTimeout(() => subscriber.next({ type: 'silence' }), 1000 * waitS);
    };
    expectWithin(FIRST_EPOCH_S);
    subscriber.add(() => clearTimeout(timer));
    return events.subscribe({
      next(event: ReceiverEvent): void {
        if (
          (event.type === 'measurements' || event.type === 'fix') &&
          Math.abs(event.time - previous) > 0.5
        ) {
          [previous, stepS] = [event.time, Math.min(LONGEST_INTERVAL_S, Math.abs(event.time - previous))];
          expectWithin(stepS + Math.max(LINK_DOWN_S, 2 * stepS));
        }
        subscriber.next(event);
      },
      error: (error: unknown) => subscriber.error(error),
      complete: () => subscriber.complete(),
    });
  });
