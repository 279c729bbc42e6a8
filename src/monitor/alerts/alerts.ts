import type { MonoTypeOperatorFunction } from 'rxjs';
import type { Cause } from '../../figures/event.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, later } from '../../gnss/time.ts';
import type { FlaggedEpoch, Notice } from '../epoch.ts';
import { stage } from '../stage.ts';
import type { Station } from '../station.ts';
import { Episodes } from './episodes.ts';
import { findingsIn } from './findings.ts';
import { JumpWatch } from './jumps.ts';
import { Lingering } from './lingering.ts';
import { StatusWatch } from './statuses.ts';
import { StoppedDataSetsWatch } from './stopped-data-sets.ts';
import { StoppedMeasurementsWatch } from './stopped-measurements.ts';
import { TimeWatch } from './time.ts';

type Item = FlaggedEpoch | Notice;

/** Adds events, each with a start, an end and a cause. */
export const alerts = ({ memory }: Station = {}): MonoTypeOperatorFunction<Item> =>
  stage((emit) => {
    const lingering = new Lingering(emit);
    const [statuses, jumps, times, episodes] = [
      new StatusWatch((event) => lingering.add(event)),
      new JumpWatch(emit),
      new TimeWatch(emit, lingering),
      new Episodes(emit),
    ];
    const stops = new StoppedDataSetsWatch(emit);
    const measurements = new StoppedMeasurementsWatch(emit);
    memory?.keep('supplied', stops);
    memory?.keep('measured', measurements);
    // A spoofer forges navigation data too.
    let blame: Cause = 'satellite';
    let end: GpsTime | null = null;
    return {
      next(item: Item): void {
        if (item.type === 'status') statuses.add(item, blame);
        if (item.type === 'data-set') jumps.add(item, blame);
        if (item.type === 'silence') times.silence();
        if (item.type === 'epoch') {
          const { second, durationS, doubted } = item;
          blame = doubted ? 'unknown' : 'satellite';
          end = later(second, durationS);
          times.add(item, blame);
          lingering.pass(durationS);
          stops.add(item, blame);
          measurements.add(item);
          const findings = findingsIn(item, blame).filter((one) => !stops.explains(one));
          const isSeen = (satellite: Satellite): boolean =>
            item.integrity?.judgements.has(satellite) ||
            item.services.some(({ ranges }) => ranges.some((range) => range.satellite === satellite));
          episodes.observe({ second, durationS, doubted, isSeen }, findings);
        }
        emit(item);
      },
      end(): void {
        lingering.finish();
        if (end !== null) episodes.finish(end);
      },
    };
  });
