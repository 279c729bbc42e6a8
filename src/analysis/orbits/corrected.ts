import { OMISSIONS } from '../../figures/signal-in-space/epoch.ts';
import { sisNotes } from '../../figures/signal-in-space/report.ts';
import { SisTally, type StoredEpoch } from '../../figures/signal-in-space/summary.ts';
import { type System, systemOf } from '../../gnss/satellite.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import { type ComparedEpoch, CorrectionComparer } from '../../monitor/corrections/comparer.ts';
import { CORRECTED } from '../../monitor/corrections/sets.ts';
import { HEALTHY, healthReport } from '../../navigation/data.ts';
import type { CorrectionEvent } from '../../protocols/events.ts';
import type { DataSet } from './broadcast.ts';
import { Comparison, type ComparisonSettings, type OrbitInput } from './compare-orbits.ts';
import type { OrbitReport } from './report.ts';

/** A file's time of broadcast is when some receiver had the set, which the provider may have had sooner. */
const EARLIER_S = 5 * MINUTE_S;

/** Navigation files, fed to a comparer as the corrections' time reaches their data sets. */
class FiledSets {
  readonly #inputs: OrbitInput[];
  /** The latest first. */
  #sets: DataSet[] = [];

  constructor(inputs: readonly OrbitInput[]) {
    this.#inputs = inputs.toSorted((a, b) => a.start - b.start);
  }

  async feed({ sets }: CorrectionComparer, time: GpsTime): Promise<void> {
    while (this.#inputs[0] && this.#inputs[0].start <= time) {
      const { dataSets = [] } = await this.#inputs[0].read();
      this.#inputs.shift();
      this.#sets = [...this.#sets, ...dataSets].sort((a, b) => b.broadcastAt - a.broadcastAt);
    }
    for (let at = this.#sets.length - 1; at >= 0; at--) {
      const set = this.#sets[at];
      if (!set || set.broadcastAt > time + EARLIER_S) return;
      const { satellite, message } = set.ephemeris;
      const corrected = CORRECTED[systemOf(satellite)];
      const isWanted = message === corrected.message && !set.isMisfiled;
      if (isWanted) sets.add({ type: 'ephemeris', ephemeris: set.ephemeris }, false);
      if (set.broadcastAt > time) continue;
      this.#sets.pop();
      const health = set.healthy ? HEALTHY : ({ status: 'unhealthy', reason: null } as const);
      for (const flags of isWanted ? corrected.flags : [])
        sets.add(healthReport(satellite, flags, health), true);
    }
  }
}

/** As `compareOrbits`, with a recorded stream for the truth. Without `stepS`, each of its epochs is a sample. */
export async function compareCorrections(
  batches: AsyncIterable<readonly CorrectionEvent[]>,
  navigation: readonly OrbitInput[],
  settings: ComparisonSettings,
  stepS: number | undefined,
): Promise<OrbitReport> {
  const [comparison, tally, filed] = [new Comparison(settings), new SisTally(), new FiledSets(navigation)];
  const latest = new Map<System, GpsTime>();
  const troubles = new Set<string>();
  let shortestS = Infinity;
  const comparer = new CorrectionComparer(({ system, time, errors, omitted, trouble }: ComparedEpoch) => {
    const before = latest.get(system) ?? -Infinity;
    if (time < before)
      troubles.add(
        'The corrections go back in time. Epochs before the latest one so far are left out: give each recording as a file of its own.',
      );
    if (Math.floor(time / (stepS ?? 1)) <= Math.floor(before / (stepS ?? 1))) return;
    latest.set(system, time);
    shortestS = Math.min(shortestS, time - before);
    if (trouble) troubles.add(trouble);
    const counts = OMISSIONS.map((why) => [why, Object.values(omitted).filter((one) => one === why).length]);
    tally.add({ system, time, errors, omitted: Object.fromEntries(counts) as StoredEpoch['omitted'] });
    comparison.addEpoch(system, time, errors, Math.max(MINUTE_S, stepS ?? 0));
  });
  for await (const events of batches) {
    for (const event of events) {
      if (event.type === 'correction' && navigation.length > 0) await filed.feed(comparer, event.time);
      comparer.add(event);
    }
  }
  comparer.end();

  const [report, summary] = [comparison.report(), tally.summary()];
  const total = (why: 'unhealthy' | 'unmatched'): number =>
    Object.values(summary.systems).reduce((sum, { counts }) => sum + counts[why], 0);
  const withEpochs = Object.entries(report.systems).map(([system, figures]) => [
    system,
    { epochs: summary.systems[system as System]?.counts.epochs, ...figures },
  ]);
  return {
    ...report,
    step: stepS ?? (Number.isFinite(shortestS) ? shortestS : 0),
    systems: Object.fromEntries(withEpochs),
    leftOut: { duplicates: 0, unhealthy: total('unhealthy'), noDataSet: total('unmatched') },
    notes: [...sisNotes(summary), ...troubles, ...(report.from === null ? [] : report.notes)],
  };
}
