import { isTrusted, MAJOR_FAILURE_M } from '../../figures/sample.ts';
import { mean, robustDeviation } from '../../gnss/statistics.ts';
import { type GpsTime, HOUR_S, MINUTE_S } from '../../gnss/time.ts';
import { add, distance, dot, norm, scale, subtract, type Vector } from '../../gnss/vector.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { Disturbance, PositionedService, RangedEpoch } from '../epoch.ts';

/** Interference is over when it has not shown for this long. */
const LINGER_S = MINUTE_S;

/** A spoofer's navigation data outlives it. */
const DOUBT_S = 10 * MINUTE_S;

/** The strongest few are the highest, whose level hardly depends on which satellites are up. */
const STRONGEST = 4;
const FADE_DB = 10;

/** How fast "usual" follows the signals: in quiet times, and so that a lasting change is accepted in the end. */
const QUIET_MEMORY_S = 5 * MINUTE_S;
const DISTURBED_MEMORY_S = 6 * HOUR_S;

/** The ionosphere moves every constellation up or down together, but hardly sideways. */
const MOVE_M = { horizontal: 20, whole: 60 } as const;

/** One constellation alone must move further, and with many ranges that agree on where to. */
const LONE_MOVE = { leastM: 300, satellites: 7, overScatter: 30 } as const;

/** Looks for what no fault in space can do: all signals fade together, or several constellations go wrong at once. */
export class InterferenceWatch {
  readonly #usualErrorsM = new Map<ServiceName, Vector>();
  #usual: { levelDbHz: number | null; tracked: number } | null = null;
  #sign: { readonly message: string; readonly seen: GpsTime } | null = null;

  #hasMeasurements = false;

  update({ second, durationS, services, sky, radio, isBroken }: RangedEpoch<PositionedService>): Disturbance {
    const sinceS = (): number => Math.abs(second - (this.#sign?.seen ?? 0));
    const verdict = (): Disturbance => ({
      interference: sinceS() <= LINGER_S ? (this.#sign?.message ?? null) : null,
      doubted: sinceS() <= LINGER_S + DOUBT_S,
    });
    // The receiver's list of satellites serves only where there are no measurements at all.
    if (services.length === 0 && this.#hasMeasurements) return verdict();
    if (services.length > 0 && !this.#hasMeasurements) [this.#hasMeasurements, this.#usual] = [true, null];

    const strongest = new Array<number>(STRONGEST).fill(0);
    let tracked = 0;
    for (const { tracks } of services.length > 0
      ? services
      : [{ tracks: sky.filter(({ cn0DbHz }) => cn0DbHz) }]) {
      tracked += tracks.length;
      for (const { cn0DbHz } of tracks) keepIfStronger(strongest, cn0DbHz ?? 0);
    }
    const levelDbHz = strongest[0] ? mean(strongest) : null;

    const message =
      // A broken frame may have taken part of the epoch with it.
      (isBroken ? null : this.#fade(levelDbHz, tracked)) ??
      this.#move(services) ??
      scatter(services) ??
      (radio?.jamming === 'critical' ? 'The receiver reports jamming.' : null);
    if (message)
      this.#sign = {
        message: this.#sign && sinceS() <= LINGER_S ? this.#sign.message : message,
        seen: second,
      };
    const isOn = sinceS() <= LINGER_S;

    const share = durationS / (isOn ? DISTURBED_MEMORY_S : QUIET_MEMORY_S);
    const follow = (usual: number, now: number): number => usual + share * (now - usual);
    const usualDbHz = this.#usual?.levelDbHz ?? levelDbHz;
    this.#usual = {
      levelDbHz: usualDbHz === null ? null : follow(usualDbHz, levelDbHz ?? usualDbHz),
      tracked: follow(this.#usual?.tracked ?? tracked, tracked),
    };
    if (!isOn) this.#followErrors(services, share);
    return verdict();
  }

  #fade(levelDbHz: number | null, tracked: number): string | null {
    if (!this.#usual) return null;
    const fallDb = levelDbHz === null ? 0 : (this.#usual.levelDbHz ?? 0) - levelDbHz;
    if (fallDb >= FADE_DB)
      return `All signals faded by ${fallDb.toFixed(0)} dB. Jamming, or a fault in the antenna or its cable?`;
    if (this.#usual.tracked < 4 || tracked >= this.#usual.tracked / 4) return null;
    return 'Nearly all signals were lost at once. Jamming, or a fault in the antenna or its cable?';
  }

  #move(services: readonly PositionedService[]): string | null {
    const moved: { current: PositionedService; moveM: Vector }[] = [];
    for (const current of services) {
      const errorM = errorOf(current);
      if (!errorM) continue;
      const moveM = subtract(errorM, this.#usualErrorsM.get(current.service.name) ?? errorM);
      if (Math.hypot(moveM[0], moveM[1]) > MOVE_M.horizontal || norm(moveM) > MOVE_M.whole)
        moved.push({ current, moveM });
    }
    for (const { current, moveM } of moved) {
      const isShared = moved.some(
        (other) =>
          other.current.service.system !== current.service.system &&
          distance(other.moveM, moveM) < norm(moveM) / 2,
      );
      if (!isShared && !isCoherent(current, norm(moveM))) continue;
      const who = isShared ? 'Several constellations' : `All ranges of ${current.service.name}`;
      return `${who} moved together by ${norm(moveM).toFixed(0)} m. Spoofing, or has the antenna moved?`;
    }
    return null;
  }

  /** A wrong site is a constant offset, not a move. A satellite's fault must not become the usual either. */
  #followErrors(services: readonly PositionedService[], share: number): void {
    for (const current of services) {
      const errorM = errorOf(current);
      if (!errorM) continue;
      const usualM = this.#usualErrorsM.get(current.service.name) ?? errorM;
      // The usual only ever comes nearer the site, so a slow spoofer cannot drag it along.
      const followedM = add(usualM, scale(subtract(errorM, usualM), share));
      this.#usualErrorsM.set(current.service.name, norm(followedM) < norm(usualM) ? followedM : usualM);
    }
  }
}

/** The list rises, and keeps its length. */
function keepIfStronger(strongest: number[], level: number): void {
  for (let at = 0; at < strongest.length && level > (strongest[at] as number); at++) {
    if (at > 0) strongest[at - 1] = strongest[at] as number;
    strongest[at] = level;
  }
}

const errorOf = ({ allInView }: PositionedService): Vector | null =>
  allInView && allInView.pdop <= 6 ? [allInView.eastM, allInView.northM, allInView.upM] : null;

export const rangesOff = ({ ranges }: PositionedService, limitM = MAJOR_FAILURE_M): number =>
  ranges.reduce(
    (count, range) => count + Number(isTrusted(range) && Math.abs(range.errorM ?? 0) > limitM),
    0,
  );

/** Whether many ranges are off, and a move of the antenna explains them all. */
function isCoherent(current: PositionedService, moveM: number): boolean {
  const [errorM, trusted] = [errorOf(current), current.ranges.filter(isTrusted)];
  if (!errorM || moveM < LONE_MOVE.leastM || trusted.length < LONE_MOVE.satellites) return false;
  const leftM = trusted.map((range) => (range.errorM ?? 0) + dot(range.lineOfSight, errorM));
  return (
    rangesOff(current, moveM / 10) >= 3 && robustDeviation(leftM, mean(leftM)) < moveM / LONE_MOVE.overScatter
  );
}

function scatter(services: readonly PositionedService[]): string | null {
  const struck = services.filter((current) => rangesOff(current) >= 2).map(({ service }) => service.system);
  return new Set(struck).size >= 2
    ? 'Ranges of several constellations went wrong at once. Spoofing, or a fault in the receiver?'
    : null;
}
