import { type OperatorFunction, Subject } from 'rxjs';
import { isCorrection, isRelayable, type ReceiverEvent } from '../../protocols/events.ts';
import type { Assessment } from '../epoch.ts';
import { stage } from '../stage.ts';
import type { Station } from '../station.ts';
import { CorrectionAdvice } from './advice.ts';
import { CorrectionComparer } from './comparer.ts';
import { Witness } from './witness.ts';

type Monitor = OperatorFunction<ReceiverEvent, Assessment>;

/** Runs corrections beside a monitor, on their own time, so that they go on while the receiver is silent. */
export const withCorrections = (monitor: Monitor, { rangeAlertM }: Station): Monitor =>
  stage((emit) => {
    const [witness, advice] = [new Witness(emit, rangeAlertM), new CorrectionAdvice(emit)];
    const comparer = new CorrectionComparer((epoch) => {
      const { trouble, errors, ...rest } = epoch;
      advice.add(epoch);
      witness.add(epoch);
      emit({ ...rest, errors: errors.map(({ ephemeris, terms, ...error }) => error) });
    });
    const [received, failures] = [new Subject<ReceiverEvent>(), [] as unknown[]];
    received.pipe(monitor).subscribe({
      next(item: Assessment): void {
        if (item.type === 'epoch') {
          witness.see(item);
          advice.see(item.second);
        }
        if (item.type === 'event') witness.hear(item);
        else emit(item);
      },
      error: (error: unknown) => failures.push(error),
    });
    function receive(event: ReceiverEvent): void {
      if (isRelayable(event)) comparer.sets.add(event, true);
      if (event.type === 'relayed') comparer.sets.add(event.data, false);
      received.next(event);
      if (failures.length > 0) throw failures[0];
    }
    return {
      next(event: ReceiverEvent): void {
        if (isCorrection(event)) comparer.add(event);
        else receive(event);
      },
      end(): void {
        received.complete();
        comparer.end();
      },
    };
  });
