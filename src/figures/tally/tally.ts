import { entryOf } from '../../gnss/maps.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { later, MINUTE_S } from '../../gnss/time.ts';
import type { ServiceName } from '../../standards/services.ts';
import { isJudged, isTrusted, type Sample } from '../sample.ts';
import { overlapS, type Span } from '../seconds.ts';
import type { ServiceSummary, Summary } from '../summary.ts';
import { FigureTally } from './figures.ts';
import { SatelliteTally } from './satellite.ts';

/** Annex C 4.4.2.1, step 2. */
export const REPEAT_AFTER_S = 15 * MINUTE_S;

const newSatellite = (): SatelliteTally => new SatelliteTally();

class ServiceTally {
  readonly #clean = new FigureTally();
  readonly #local = new FigureTally();
  readonly #satellites = new Map<Satellite, SatelliteTally>();
  /** The last good sample at each second of the repeat interval. */
  readonly #earlier: (Pick<Sample, 'second' | 'local' | 'bestFour'> | undefined)[] = new Array(
    REPEAT_AFTER_S,
  );

  add(sample: Sample, span: Span): void {
    const { second, local, bestFour } = sample;
    const figures = local ? this.#local : this.#clean;
    const seconds = overlapS({ start: second, end: later(second, sample.durationS) }, span);
    if (seconds > 0) figures.addSeconds(sample, seconds);
    if (sample.measured && second >= span.start) {
      figures.addSample(sample);
      if (!local) this.#addSatellites(sample);
      if (sample.class === 'good') this.#addRepeat(sample);
    }
    if (sample.class === 'good') this.#earlier[second % REPEAT_AFTER_S] = { second, local, bestFour };
  }

  summary(): ServiceSummary {
    const satellites = [...this.#satellites].map(([satellite, tally]) => [satellite, tally.aggregate()]);
    return {
      clean: this.#clean.aggregate(),
      local: this.#local.aggregate(),
      satellites: Object.fromEntries(satellites),
    };
  }

  #addRepeat({ second, local, bestFour: now }: Sample): void {
    const earlier = this.#earlier[second % REPEAT_AFTER_S];
    if (!now || !earlier?.bestFour || earlier.second !== second - REPEAT_AFTER_S) return;
    const { eastM, northM, upM } = earlier.bestFour;
    const change = { eastM: now.eastM - eastM, northM: now.northM - northM, upM: now.upM - upM };
    (local || earlier.local ? this.#local : this.#clean).addRepeat(change);
  }

  #addSatellites({ ranges, unfit, silent }: Sample): void {
    for (const range of ranges) {
      if (!isTrusted(range)) continue;
      const tally = entryOf(this.#satellites, range.satellite, newSatellite);
      tally.add(range);
      if (isJudged(range)) tally.addJudged(range);
    }
    for (const satellite of unfit) {
      entryOf(this.#satellites, satellite, newSatellite)[silent.includes(satellite) ? 'silent' : 'unfit']++;
    }
  }
}

/** Sums up a span. Feed it samples in order, from `REPEAT_AFTER_S` before the span to its end. */
export class Tally {
  readonly #services = new Map<ServiceName, ServiceTally>();
  readonly #span: Span;

  constructor(span: Span) {
    this.#span = span;
  }

  add(sample: Sample): void {
    entryOf(this.#services, sample.service, () => new ServiceTally()).add(sample, this.#span);
  }

  summary(): Summary {
    return Object.fromEntries([...this.#services].map(([name, tally]) => [name, tally.summary()]));
  }
}
