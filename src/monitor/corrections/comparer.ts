import { type CorrectedEpoch, type Omission, STORED_EVERY_S } from '../../figures/signal-in-space/epoch.ts';
import { entryOf } from '../../gnss/maps.ts';
import { type Satellite, SYSTEM_NAMES, type System, systemOf } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Correction, CorrectionEvent } from '../../protocols/events.ts';
import type { Emit } from '../stage.ts';
import { Assembler, type RawEpoch } from './assembler.ts';
import { errorsOf, type Matched, type MatchedError } from './errors.ts';
import { ProviderCheck } from './provider.ts';
import { CorrectedSets } from './sets.ts';

export interface ComparedEpoch extends CorrectedEpoch {
  readonly errors: readonly MatchedError[];
  /** Why the corrections as a whole are not believed, as a sentence. */
  readonly trouble: string | null;
}

/** A real stream names a new data set up to 30 s before it sends it. */
const PATIENCE_S = 45;

/** Among so many GPS satellites, a stream of the same day names a set that is at hand for more than one. */
const LEAST_TO_TELL_DAY = 5;

const FOREIGN =
  'The corrections name none of the GPS data sets that are on the air, so they seem to be of another day.';

interface Line {
  readonly assembler: Assembler;
  readonly check: ProviderCheck;
  readonly waiting: RawEpoch[];
  /** By satellite, the issue that is not at hand, and since when it has been named. */
  readonly missing: Map<Satellite, { issue: number; since: GpsTime }>;
  slot: number;
}

/** Turns corrections into each satellite's orbit and clock error. A monitor and `orbits` both use it. */
export class CorrectionComparer {
  readonly sets = new CorrectedSets();
  readonly #emit: Emit<ComparedEpoch>;
  readonly #lines = new Map<System, Line>();
  /** Those whose data sets come with the corrections, and so are worth waiting for. */
  readonly #carried = new Set<System>();
  /** Null until GPS has shown whether the stream is of the day of the data sets. */
  #isForeign: boolean | null = null;

  constructor(emit: Emit<ComparedEpoch>) {
    this.#emit = emit;
  }

  add(event: CorrectionEvent): void {
    if (event.type === 'correction') this.#lineOf(event).assembler.add(event);
    else {
      this.sets.add(event.data, false);
      if (event.data.type !== 'ephemeris') return;
      this.#carried.add(systemOf(event.data.ephemeris.satellite));
    }
    for (const line of this.#lines.values()) this.#release(line, line.waiting.at(-1)?.time ?? 0);
  }

  end(): void {
    for (const line of this.#lines.values()) {
      line.assembler.close();
      this.#release(line, Number.POSITIVE_INFINITY);
    }
  }

  #lineOf({ message: { system } }: Correction): Line {
    return entryOf(this.#lines, system, () => {
      const waiting: RawEpoch[] = [];
      const assembler = new Assembler((epoch) => waiting.push(epoch));
      return { assembler, check: new ProviderCheck(), waiting, missing: new Map(), slot: 0 };
    });
  }

  #release(line: Line, now: number): void {
    for (let [epoch] = line.waiting; epoch && !this.#awaitsSet(line, epoch, now); [epoch] = line.waiting) {
      line.waiting.shift();
      this.#emit(this.#compare(line, epoch));
    }
  }

  /** Each issue is waited for once, so a satellite whose sets never come delays no other for long. */
  #awaitsSet({ missing, slot }: Line, { system, time, dialect, terms }: RawEpoch, now: number): boolean {
    let isAwaited = false;
    for (const [satellite, one] of terms) {
      if (!one || this.sets.named(satellite, one.issue, dialect, time)) continue;
      if (missing.get(satellite)?.issue !== one.issue)
        missing.set(satellite, { issue: one.issue, since: time });
      isAwaited ||= Math.abs(now - (missing.get(satellite)?.since ?? 0)) < PATIENCE_S;
    }
    const isDayAwaited = system !== 'G' && this.#isForeign === null && !!this.#lines.get('G')?.waiting[0];
    if (isDayAwaited && Math.abs(now - time) <= PATIENCE_S) return true;
    return isAwaited && (slot === 0 || this.#carried.has(system));
  }

  #compare(line: Line, { system, time, dialect, isRegional, terms }: RawEpoch): ComparedEpoch {
    const omitted: Partial<Record<Satellite, Omission>> = {};
    const matched: Matched[] = [];
    let [named, contrary] = [0, 0];
    for (const [satellite, one] of terms) {
      const ephemeris = one && this.sets.named(satellite, one.issue, dialect, time);
      if (ephemeris) named++;
      else if (one && this.sets.hasValid(satellite, time)) contrary++;
      if (this.sets.isWarned(satellite, time)) omitted[satellite] = 'unhealthy';
      else if (one && ephemeris) matched.push({ ephemeris, terms: one });
      else omitted[satellite] = one ? 'unmatched' : 'unavailable';
    }
    // The other systems' issues follow the time of day, and so fit any day.
    if (system === 'G' && (named > 1 || contrary >= LEAST_TO_TELL_DAY)) this.#isForeign = named <= 1;

    const all = errorsOf(matched, time);
    const fault = isRegional ? 'are in a regional datum' : line.check.troubleIn(all, time);
    const trouble = this.#isForeign
      ? FOREIGN
      : fault && `The corrections of ${SYSTEM_NAMES[system]} ${fault}.`;
    const errors = trouble ? [] : all;
    for (const { ephemeris } of matched)
      if (!errors.some((error) => error.ephemeris === ephemeris)) omitted[ephemeris.satellite] = 'doubted';
    const slot = Math.floor(time / STORED_EVERY_S[system]);
    const isSampled = slot !== line.slot;
    line.slot = slot;
    return { type: 'corrections', system, time, errors, omitted, isSampled, trouble };
  }
}
