import type { MonoTypeOperatorFunction } from 'rxjs';
import type { MonitorEvent } from '../figures/event.ts';
import { MINUTE_S } from '../gnss/time.ts';
import type { AssessedEpoch, Assessment } from './epoch.ts';
import { stage } from './stage.ts';

/** The topic of the advice that stands while epochs come and are not assessed. */
export const NOT_ASSESSING = 'assessing';

/** After a cold start, ephemerides and a first fix take up to a minute. */
const PATIENCE_S = 2 * MINUTE_S;

/** A system that stops renewing its own data sets is being assessed, and found wanting. */
const stopsAssessment = ({ kind, cause }: MonitorEvent): boolean =>
  kind === 'measurements-stopped' || (kind === 'data-sets-stopped' && cause !== 'satellite');

/** Why an epoch gave no range in any service. Null if it gave one, or has nothing but the receiver's fix. */
function idlenessOf({ site, place, services, measurements }: AssessedEpoch): string | null {
  if (site && !place) return 'the measurements contradict the site.';
  if (services.length === 0) return place ? null : 'the receiver has no fix.';
  if (services.some(({ ranges }) => ranges.length > 0)) return null;
  if (measurements.length === 0) return 'no satellite is tracked.';
  return services.some(({ tracks }) => tracks.some(({ ephemeris }) => ephemeris))
    ? 'there is no site yet.'
    : 'no tracked satellite has a valid ephemeris.';
}

/** The one test of whether a live station is really assessing. While it is not, advice says why. */
export const assessing = (): MonoTypeOperatorFunction<Assessment> =>
  stage((emit) => {
    const stops = new Map<string, string>();
    let idle: { reason: string; forS: number } | null = null;
    let hasMeasurements = false;
    let advised: string | null = null;
    return {
      next(item: Assessment): void {
        if (item.type === 'event') {
          const key = `${item.kind} ${item.service}`;
          if (item.end === null && stopsAssessment(item)) stops.set(key, item.message);
          else stops.delete(key);
        }
        // A fix between two epochs of measurements says nothing about them.
        if (item.type === 'epoch' && (item.services.length > 0 || !hasMeasurements)) {
          const reason = idlenessOf(item);
          hasMeasurements = item.services.length > 0;
          idle = reason === null ? null : { reason, forS: (idle?.forS ?? 0) + item.durationS };
        }
        const idleness = idle && idle.forS > PATIENCE_S ? `Nothing is being assessed: ${idle.reason}` : null;
        const message = [...stops.values()].join(' ') || idleness;
        if (message !== advised) emit({ type: 'advice', topic: NOT_ASSESSING, message });
        advised = message;
        emit(item);
      },
    };
  });
