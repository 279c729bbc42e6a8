import type { MonoTypeOperatorFunction } from 'rxjs';
import type { Cause } from '../../figures/event.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, later } from '../../gnss/time.ts';
import type { FlaggedEpoch, Notice } from '../epoch.ts';
import { stage } from '../stage.ts';
import { Episodes } from './episodes.ts';
import { findingsIn } from './findings.ts';
import { JumpWatch } from './jumps.ts';
import { StatusWatch } from './statuses.ts';
import { StoppedDataSetsWatch } from './stopped-data-sets.ts';
import { TimeWatch } from './time.ts';

type Item = FlaggedEpoch | Notice;

/** Adds events, each with a start, an end and a cause. */
export const alerts = (): MonoTypeOperatorFunction<Item> =>
  stage((emit) => {
    const [statuses, jumps, times, episodes] = [
      new StatusWatch(emit),
      new JumpWatch(emit),
      new TimeWatch(emit),
      new Episodes(emit),
    ];
    const stops = new StoppedDataSetsWatch(emit);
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
          stops.add(item, blame);
          const findings = findingsIn(item, blame).filter((one) => !stops.explains(one));
          const isSeen = (satellite: Satellite): boolean =>
            item.integrity?.judgements.has(satellite) ||
            item.services.some(({ ranges }) => ranges.some((range) => range.satellite === satellite));
          episodes.observe({ second, durationS, doubted, isSeen }, findings);
        }
        emit(item);
      },
      end: () => end !== null && episodes.finish(end),
    };
  });
