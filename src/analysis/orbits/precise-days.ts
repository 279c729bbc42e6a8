import { worstOf } from '../../figures/orbit-error.ts';
import { type PrecisePart, SisTally } from '../../figures/signal-in-space/summary.ts';
import { utcDayOf } from '../../gnss/leap-seconds.ts';
import type { System } from '../../gnss/satellite.ts';
import { type GpsTime, later } from '../../gnss/time.ts';
import { type ComparisonSettings, compareOrbits, type OrbitInput } from './compare-orbits.ts';

const NONE_OMITTED = { unhealthy: 0, unmatched: 0, unavailable: 0, doubted: 0 } as const;

/** The comparison of `orbits`, summed up for each system and UTC day. Each part is handed over as it ends. */
export async function compareByDay(
  inputs: readonly OrbitInput[],
  settings: ComparisonSettings,
  take: (part: PrecisePart) => void,
): Promise<void> {
  const open = new Map<System, { start: GpsTime; end: GpsTime; dayEnd: GpsTime; tally: SisTally }>();
  function close(system: System): void {
    const part = open.get(system);
    if (part) take({ system, start: part.start, end: part.end, summary: part.tally.summary() });
    open.delete(system);
  }
  await compareOrbits(inputs, {
    ...settings,
    onEpoch(system, time, found) {
      if (time >= (open.get(system)?.dayEnd ?? Infinity)) close(system);
      const part = open.get(system) ?? { start: time, dayEnd: utcDayOf(time).end, tally: new SisTally() };
      open.set(system, { ...part, end: later(time, 1) });
      const errors = found.map((one) => ({
        ...one,
        worstM: worstOf(one, one.rangeM ?? 0),
        isExpired: false,
      }));
      part.tally.add({ system, time, errors, omitted: NONE_OMITTED }, settings.stepS);
    },
  });
  for (const system of [...open.keys()]) close(system);
}
