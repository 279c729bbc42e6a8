import { DEGREE, SPEED_OF_LIGHT_M_PER_S } from '../../gnss/constants.ts';
import { RELIABLE_RANGE_M } from '../../standards/published.ts';
import { type Aggregate, AggregateBuilder } from '../aggregate.ts';
import { horizontalM, isJudged, isTrusted, type PositionError, type Sample } from '../sample.ts';
import {
  type Accuracy,
  CN0_BAND_DEG,
  FLOOR_STEPS_PER_M,
  HIGH_FROM_DEG,
  type Moment,
  RANGE_STEPS,
  type ServiceFigure,
  STEPS,
} from '../summary.ts';

const BANDS = 90 / CN0_BAND_DEG;

export type Offset = Pick<PositionError, 'eastM' | 'northM' | 'upM'>;

/** What a correlation is computed from. */
class Moments implements Record<Moment, number> {
  n = 0;
  x = 0;
  y = 0;
  xx = 0;
  xy = 0;
  yy = 0;

  add(x: number, y: number): void {
    this.n++;
    this.x += x;
    this.y += y;
    this.xx += x * x;
    this.xy += x * y;
    this.yy += y * y;
  }
}

/** A service's figures over either its clean seconds or its local ones. */
export class FigureTally {
  readonly #aggregate = new AggregateBuilder<ServiceFigure>();
  readonly #dops = { pdop: new Moments(), wpdop: new Moments() };
  readonly #cn0Sums = new Float64Array(BANDS);
  readonly #cn0Samples = new Float64Array(BANDS);
  readonly #floors = { low: this.#aggregate.spread('floor.low'), high: this.#aggregate.spread('floor.high') };
  readonly #spreads = {
    bestFour: this.#axes('bestFour'),
    allInView: this.#axes('allInView'),
    repeatable: this.#axes('repeatable'),
    unreliable: this.#axes('unreliable'),
  };

  addSeconds({ class: secondClass, durationS, measured, ranges }: Sample, seconds: number): void {
    this.#aggregate.sum(secondClass, seconds);
    if (ranges.some(isJudged)) this.#aggregate.sum('judged', seconds);
    if (!measured || secondClass === 'missed') return;
    if (durationS > 1) this.#aggregate.sum('slowerThan1S', seconds);
    if (durationS > 4) this.#aggregate.sum('slowerThan4S', seconds);
  }

  addSample(sample: Sample): void {
    const aggregate = this.#aggregate;
    const { bestFour, allInView, wpdop, usable, timeErrorM } = sample;
    aggregate.sum('samples', 1);
    if (sample.ranges.length > 0) aggregate.sum(`ionosphere.${sample.ionosphere}`, 1);
    this.#addPower(sample);
    this.#addFloors(sample);
    this.#addRanges(sample);
    if (sample.class === 'missed') return;
    aggregate.sum('assessed', 1);
    // One witness of a silence is not enough to count a satellite out.
    if (usable !== null) aggregate.spread('usable').add(usable + sample.silent.length);
    // A receiver may not tell its PDOP, which is then zero.
    if (allInView?.pdop) aggregate.spread('pdop').add(allInView.pdop * STEPS.perDop);
    if (allInView && sample.class === 'unreliable') this.#spreads.unreliable(allInView);
    if (sample.class !== 'good' || !bestFour) return;

    this.#spreads.bestFour(bestFour);
    if (timeErrorM !== null) {
      aggregate.spread('timeTransfer').add((1e9 * STEPS.perNs * timeErrorM) / SPEED_OF_LIGHT_M_PER_S);
      aggregate.sum('timeTransfer', 1);
      if (sample.referenceClock) aggregate.sum('referenceClock', 1);
    }
    if (!allInView) return;
    this.#spreads.allInView(allInView);
    aggregate.sum('offset.n', 1);
    aggregate.sum('offset.east', allInView.eastM);
    aggregate.sum('offset.north', allInView.northM);
    aggregate.sum('offset.up', allInView.upM);
    const errorM = Math.sqrt(horizontalM(allInView) ** 2 + allInView.upM ** 2);
    if (allInView.pdop > 0) this.#dops.pdop.add(allInView.pdop, errorM);
    if (wpdop !== null) this.#dops.wpdop.add(wpdop, errorM);
  }

  addRepeat(change: Offset): void {
    this.#spreads.repeatable(change);
  }

  aggregate(): Aggregate<ServiceFigure> {
    const aggregate = this.#aggregate.aggregate();
    for (const dop of ['pdop', 'wpdop'] as const) {
      if (this.#dops[dop].n === 0) continue;
      for (const [moment, sum] of Object.entries(this.#dops[dop]))
        aggregate.sums[`${dop}.${moment as Moment}`] = sum;
    }
    for (const [band, samples] of this.#cn0Samples.entries()) {
      if (samples === 0) continue;
      aggregate.sums[`cn0.${band}`] = this.#cn0Sums[band];
      aggregate.sums[`cn0Samples.${band}`] = samples;
    }
    return aggregate;
  }

  #addPower({ ranges }: Sample): void {
    for (const range of ranges) {
      if (range.cn0DbHz === null || !isTrusted(range)) continue;
      const band = Math.min(BANDS - 1, Math.floor(range.elevationRad / (CN0_BAND_DEG * DEGREE)));
      this.#cn0Sums[band] = (this.#cn0Sums[band] ?? 0) + range.cn0DbHz;
      this.#cn0Samples[band] = (this.#cn0Samples[band] ?? 0) + 1;
    }
  }

  #addRanges({ ranges }: Sample): void {
    let count = 0;
    let rates = 0;
    let squaresM2 = 0;
    for (const range of ranges) {
      if (range.errorM === null || !isTrusted(range)) continue;
      count++;
      if (range.rateMPerS !== null) rates++;
      squaresM2 += range.errorM ** 2;
      if (Math.abs(range.errorM) > RELIABLE_RANGE_M) this.#aggregate.sum('rangesOver30M', 1);
    }
    if (count === 0) return;
    this.#aggregate.sum('ranges', count);
    if (rates > 0) this.#aggregate.sum('rates', rates);
    this.#aggregate.spread('rangeErrorRms').addRoundedUp(Math.sqrt(squaresM2 / count) * RANGE_STEPS.perM);
  }

  #addFloors({ ranges }: Sample): void {
    for (const range of ranges) {
      if (!isJudged(range)) continue;
      const floors = range.elevationRad < HIGH_FROM_DEG * DEGREE ? this.#floors.low : this.#floors.high;
      floors.addRoundedUp(range.floorM * FLOOR_STEPS_PER_M.service);
    }
  }

  #axes(accuracy: Accuracy): (offset: Offset) => void {
    const horizontal = this.#aggregate.spread(`${accuracy}.horizontal`);
    const vertical = this.#aggregate.spread(`${accuracy}.vertical`);
    return (offset) => {
      horizontal.add(horizontalM(offset) * STEPS.perM);
      vertical.add(offset.upM * STEPS.perM);
    };
  }
}
