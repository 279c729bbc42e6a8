import {
  type Differences,
  fixDifferenceM,
  type Heard,
  ServiceDifferenceTally,
} from '../figures/relative/differences.ts';
import type { Placed } from '../figures/relative/solver.ts';
import { RelativeTally } from '../figures/relative/tally.ts';
import { entryOf } from '../gnss/maps.ts';
import { systemOf } from '../gnss/satellite.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Vector } from '../gnss/vector.ts';
import type { AssessedEpoch } from '../monitor/epoch.ts';
import { samplesOf } from '../monitor/samples.ts';
import { DEFAULT_SERVICES, SERVICES, type ServiceName } from '../standards/services.ts';

/** How many seconds one receiver may be ahead of the other. */
const MOST_WAITING = 5_000;

type Side = 'test' | 'reference';

/** Joins what two receivers say of the same second, whichever says it first. */
class Matcher<Item> {
  readonly #waiting = { test: new Map<GpsTime, Item>(), reference: new Map<GpsTime, Item>() };

  add(side: Side, second: GpsTime, item: Item): readonly [test: Item, reference: Item] | null {
    const own = this.#waiting[side];
    const others = this.#waiting[side === 'test' ? 'reference' : 'test'];
    const other = others.get(second);
    for (const earlier of others.keys()) {
      if (earlier > second) break;
      others.delete(earlier);
    }
    if (other) return side === 'test' ? [item, other] : [other, item];
    own.set(second, item);
    if (own.size > MOST_WAITING) own.delete(own.keys().next().value as GpsTime);
    return null;
  }
}

interface Ranged extends Placed {
  /** What the ionosphere model took off each of the sample's ranges. */
  readonly ionosphereM: readonly number[];
}

interface Tracking {
  readonly durationS: number;
  readonly services: ReadonlyMap<ServiceName, { readonly heard: Heard; readonly placed?: Ranged }>;
}

const uncorrected = ({ sample, place, ionosphereM }: Ranged): Placed => ({
  place,
  sample: {
    ...sample,
    ranges: sample.ranges.map((range, index) => ({
      ...range,
      residualM: range.residualM + (ionosphereM[index] ?? 0),
    })),
  },
});

/** The differences between the receiver under test and the reference, from their epochs as they come. */
export class Pairing {
  readonly #services: readonly ServiceName[];
  readonly #baselineM: Vector;
  readonly #epochs = new Matcher<Tracking>();
  readonly #fixes = new Matcher<{ ecefM: Vector; durationS: number }>();
  readonly #fix = new RelativeTally();
  readonly #tallies = new Map<ServiceName, ServiceDifferenceTally>();

  constructor(services: readonly ServiceName[], baselineM: Vector) {
    this.#services = services.filter((name) => name !== 'receiver');
    this.#baselineM = baselineM;
  }

  add(side: Side, epoch: AssessedEpoch): void {
    for (const { epoch: fix, second, durationS } of epoch.fixes) {
      const pair = fix.ecefM && this.#fixes.add(side, second, { ecefM: fix.ecefM, durationS });
      if (!pair) continue;
      const [test, reference] = pair;
      this.#fix.add({
        second,
        durationS: Math.max(test.durationS, reference.durationS),
        satellites: [],
        errorM: fixDifferenceM(test.ecefM, reference.ecefM, this.#baselineM),
      });
    }
    const [test, reference] = this.#epochs.add(side, epoch.second, this.#trackingOf(epoch)) ?? [];
    if (!test || !reference) return;
    for (const [name, a] of test.services) {
      const b = reference.services.get(name);
      if (!b) continue;
      const tally = this.#tallyOf(name);
      tally.addSignals(a.heard, b.heard, Math.max(test.durationS, reference.durationS));
      if (a.placed && b.placed) tally.addRanges(...this.#alike(a.placed, b.placed), epoch.leapSeconds);
    }
  }

  differences(): Differences {
    return {
      fix: this.#fix.figures(),
      services: Object.fromEntries(this.#services.map((name) => [name, this.#tallyOf(name).figures()])),
    };
  }

  /**
   * One may have broadcast coefficients that the other lacks, as RTCM always does, and the models' metres would
   * pass for the receivers' difference. On one antenna the true delay cancels by itself.
   */
  #alike(test: Ranged, reference: Ranged): [Placed, Placed] {
    const isModelled =
      this.#baselineM.some(Boolean) && test.sample.ionosphere === reference.sample.ionosphere;
    return isModelled ? [test, reference] : [uncorrected(test), uncorrected(reference)];
  }

  #tallyOf(name: ServiceName): ServiceDifferenceTally {
    return entryOf(this.#tallies, name, () => new ServiceDifferenceTally());
  }

  #trackingOf(epoch: AssessedEpoch): Tracking {
    const { durationS, place, sky } = epoch;
    const samples = samplesOf(epoch).filter(({ measured }) => measured);
    const services = new Map<ServiceName, { heard: Heard; placed?: Ranged }>();
    for (const { service, tracks, ranges } of epoch.services) {
      const sample = samples.find((one) => one.service === service.name);
      services.set(service.name, {
        heard: new Map(tracks.map(({ satellite, cn0DbHz }) => [satellite, cn0DbHz])),
        placed:
          sample && place ? { sample, place, ionosphereM: ranges.map((one) => one.ionosphereM) } : undefined,
      });
    }
    if (services.size > 0 || sky.length === 0) return { durationS, services };
    // A receiver without measurements lists its satellites, with the C/N0 of each one's first signal.
    for (const name of DEFAULT_SERVICES) {
      if (name === 'receiver') continue;
      const listed = sky.filter((one) => one.cn0DbHz && systemOf(one.satellite) === SERVICES[name].system);
      services.set(name, { heard: new Map(listed.map(({ satellite, cn0DbHz }) => [satellite, cn0DbHz])) });
    }
    return { durationS, services };
  }
}
