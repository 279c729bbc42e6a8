import { type OperatorFunction, pipe } from 'rxjs';
import type { ReceiverEvent } from '../protocols/events.ts';
import { alerts } from './alerts/alerts.ts';
import { withCorrections } from './corrections/corrections.ts';
import type { Assessment } from './epoch.ts';
import { serviceFlags } from './flags/service-flags.ts';
import { integrity } from './integrity/integrity.ts';
import { positionError } from './position-error.ts';
import { rangeResiduals } from './ranging/range-residuals.ts';
import { type EarlierCounts, runningCounters } from './running-counters.ts';
import type { Station } from './station.ts';
import { signalStatus } from './status/signal-status.ts';

/** The whole monitor. Live input, replays and the virtual receiver all run through this. */
export const assess = (
  station: Station = {},
  earlier?: EarlierCounts,
  hasRecovered?: () => boolean,
): OperatorFunction<ReceiverEvent, Assessment> =>
  withCorrections(
    pipe(
      signalStatus(station),
      rangeResiduals(station),
      positionError(station),
      integrity(station),
      serviceFlags(station),
      alerts(station),
      runningCounters(earlier, hasRecovered),
    ),
    station,
  );
