import type { OperatorFunction } from 'rxjs';
import type { MonitorEvent } from '../../figures/event.ts';
import { type Place, placeAt } from '../../gnss/geodesy.ts';
import { entryOf } from '../../gnss/maps.ts';
import { type Satellite, SYSTEMS, type System, systemOf } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Notice, RangedEpoch, RangedService } from '../epoch.ts';
import type { OpenRange } from '../ranging/carrier-rates.ts';
import { placeOfFix } from '../ranging/moving-site.ts';
import { type Emit, eachEpoch, grown } from '../stage.ts';
import type { Station } from '../station.ts';
import { Constellation, type Noises, type Subject } from './constellation.ts';
import { IonosphereWatch } from './ionosphere.ts';
import { type Integrity, type Judgement, NOT_JUDGED } from './judgement.ts';
import { bySatellite, pathsOf } from './paths.ts';
import { fitOfReceiver, fitPosition } from './position-fit.ts';
import { Reflections } from './reflections.ts';
import { SiteWatch } from './site.ts';
import { Suspect } from './suspect.ts';

/**
 * Judges each satellite once, on every frequency and carrier, and gives each range its smoothed error and its
 * detection floor. It also tells a wrong site. Annex C's figures are not touched.
 */
export const integrity = <PerService extends RangedService>(
  station: Station = {},
): OperatorFunction<RangedEpoch<PerService> | Notice, RangedEpoch<PerService> | Notice> =>
  eachEpoch((notify) => {
    const test = new IntegrityTest(station, notify);
    return (epoch: RangedEpoch<PerService>) => {
      const result = epoch.place ? test.run(epoch, epoch.place) : NOT_JUDGED;
      for (const { ranges } of epoch.services) {
        for (const range of ranges as readonly OpenRange[]) {
          const judgement = result.judgements.get(range.satellite);
          range.smoothedErrorM = judgement?.errorM ?? null;
          range.floorM = judgement?.floorM ?? null;
        }
      }
      return grown(epoch, { integrity: result });
    };
  });

/** It takes this many quiet pairs to show that a position is where it was. */
const LEAST_PAIRS = 6;

/** A move of 20 m puts most ranges further off than this. */
const IN_PLACE_M = 5;

class IntegrityTest {
  readonly #station: Station;
  readonly #constellations = SYSTEMS.map((system) => ({ system, constellation: new Constellation() }));
  readonly #site: SiteWatch;
  readonly #ionosphere = new IonosphereWatch();
  readonly #suspects = new Map<Satellite, Suspect>();
  readonly #reflections = new Reflections();
  #hasRanges = false;
  #isDistrusted = false;
  readonly #distrust = (): void => {
    this.#isDistrusted = true;
  };

  constructor(station: Station, notify: Emit<MonitorEvent>) {
    this.#station = station;
    this.#site = new SiteWatch(notify);
    station.memory?.keep('position', this.#site);
    station.memory?.keep('reflections', this.#reflections);
    station.memory?.keep<Noises[]>('noise', {
      save: () => this.#constellations.map(({ constellation }) => constellation.save()),
      restore: (all, now) => {
        for (const [index, noises] of all.entries())
          this.#constellations[index]?.constellation.restore(noises, now);
      },
    });
  }

  run(epoch: RangedEpoch, place: Place): Integrity {
    const { second } = epoch;
    const measured = bySatellite(epoch.measurements);
    const heard = new Set<System>();
    for (const satellite of measured.keys()) heard.add(systemOf(satellite));
    const all = this.#constellations.map(({ system, constellation }) => {
      constellation.smooth(heard.has(system) ? pathsOf(system, epoch, measured, this.#station) : [], second);
      return constellation;
    });
    // Offsets from a trajectory are averaged as if all were from its first position.
    const base = epoch.trajectory && epoch.site ? placeAt(epoch.site.ecefM) : place;
    this.#site.standAt(base);
    if (!this.#isDistrusted) this.#locate(all, epoch, base);
    this.#isDistrusted = false;
    for (const constellation of all) constellation.compare(this.#site.offsetM, this.#station.rangeAlertM);
    for (const constellation of all) constellation.holdAgainst(all);
    const donor = all.find(({ isCalm }) => isCalm);
    const subjects: Subject[] = [];
    for (const constellation of all) subjects.push(...constellation.subjects(donor, place, second));

    const ionosphere = this.#ionosphere.update(subjects, second);
    const judgements = new Map<Satellite, Judgement>();
    for (const subject of subjects)
      judgements.set(subject.best.path.range.satellite, this.#judge(subject, second));
    return {
      judgements,
      ionosphere,
      isSiteWrong: this.#site.isWrong,
      isInPlace: isInPlace(subjects),
      distrust: this.#distrust,
    };
  }

  #locate(all: readonly Constellation[], epoch: RangedEpoch, base: Place): void {
    const { site, second, fixes } = epoch;
    if (!site || !this.#site.wantsFit(second)) return;
    this.#hasRanges ||= all.some(({ isJudged }) => isJudged);
    const fix = fixes.at(-1)?.epoch;
    const place = fix && placeOfFix(epoch, fix.time);
    const fit = this.#hasRanges
      ? fitPosition(all, this.#site.offsetM)
      : fix && place && fitOfReceiver(fix, place);
    if (fit) this.#site.add(fit, site, base, second);
  }

  #judge(subject: Subject, second: GpsTime): Judgement {
    const { path, errorM, floorM, limitM } = subject.best;
    const { satellite, elevationRad } = path.range;
    const suspicion = entryOf(this.#suspects, satellite, () => new Suspect()).judge(subject, second, () => {
      const isIonosphereDisturbed = this.#ionosphere.wasDisturbed(second);
      return { ...this.#reflections.around(path.range, second), isIonosphereDisturbed };
    });
    // Bad tracking of a second frequency says nothing about the site.
    if (suspicion?.source === 'reflection' && subject.first.rawErrorM > limitM)
      this.#reflections.add(path.range, second);
    return { satellite, ephemeris: path.ephemeris, elevationRad, errorM, floorM, limitM, suspicion };
  }
}

function isInPlace(subjects: readonly Subject[]): boolean {
  let [pairs, quiet] = [0, 0];
  for (const { best } of subjects) {
    if (!best.partner) continue;
    pairs++;
    if (Math.abs(best.rawErrorM) < IN_PLACE_M) quiet++;
  }
  return quiet >= LEAST_PAIRS && quiet > 0.75 * pairs;
}
