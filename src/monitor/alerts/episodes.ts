import type { Cause, MonitorEvent } from '../../figures/event.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, later, MINUTE_S } from '../../gnss/time.ts';
import type { Advice } from '../epoch.ts';
import type { Emit } from '../stage.ts';
import { PoorSite, type Symptom } from './poor-site.ts';

/** Something that is wrong at one epoch. */
export interface Finding extends Omit<MonitorEvent, 'type' | 'start' | 'end'> {
  /** How long it must last to be an event, and how long it must stay away for that event to end. */
  readonly opensAfterS: number;
  readonly closesAfterS?: number;
  /** Findings of one kind about the same thing are one event. If left out: the satellite, or else the system. */
  readonly about?: string;
  /** An event keeps the words of its latest stage, and of its worst moment in that. A surer cause is a later stage. */
  readonly stage?: number;
  readonly size?: number;
  /** What to tell instead, if it is gone after one epoch. */
  readonly ifBrief?: Finding;
  /** A poor site has many of these. */
  readonly symptom?: Symptom;
}

/** What else is known at one epoch. */
export interface Outlook {
  readonly second: GpsTime;
  readonly durationS: number;
  /** No satellite may be blamed. */
  readonly doubted: boolean;
  isSeen(satellite: Satellite): boolean;
}

interface Episode {
  readonly start: GpsTime;
  readonly service: Finding['service'];
  readonly beganInDoubt: boolean;
  epochs: number;
  /** The end of the last sample that showed it, or that could not have. */
  end: GpsTime;
  quietFrom: GpsTime;
  worst: Finding;
  /** As it was last sent. Null until it has lasted long enough to be due, and while a poor site holds it back. */
  sent: Finding | null;
  isDue: boolean;
}

const STAGES: Record<Cause, number> = { unknown: 0, local: 1, satellite: 2 };
const stageOf = ({ stage, cause }: Finding): number => stage ?? STAGES[cause];

/** A satellite that is lost for a while has not recovered. After this long it has set. */
const UNSEEN_S = 30 * MINUTE_S;

/** A range error that outlasts a reflection may be a fault, so no site is too poor for it to be told. */
const LASTING_S = 15 * MINUTE_S;

/** An open event is sent again when it has grown by this much. */
const NEWS_FACTOR = 1.2;

/** A range error that comes back this soon has not gone. */
const FLICKER_S = 10;

/** Debounces findings, so that one fault is one event, however many services show it. */
export class Episodes {
  readonly #emit: Emit<MonitorEvent>;
  readonly #poorSite: PoorSite;
  readonly #episodes = new Map<string, Episode>();
  #before = 0 as GpsTime;

  constructor(emit: Emit<MonitorEvent | Advice>) {
    this.#emit = emit;
    this.#poorSite = new PoorSite(emit);
  }

  observe(outlook: Outlook, findings: readonly Finding[]): void {
    for (const [key, episode] of this.#episodes)
      if (isOver(episode, outlook, this.#before)) this.#close(key, episode);
    this.#before = outlook.second;
    this.#poorSite.update(outlook.second);
    for (const finding of findings) this.#add(finding, outlook);
  }

  /** At the end of the input, what has stopped is over, and what goes on is left open. */
  finish(inputEnd: GpsTime): void {
    for (const [key, episode] of this.#episodes) {
      if (episode.end < inputEnd) this.#close(key, episode);
      else if (episode.sent && episode.sent !== episode.worst) this.#send(episode, null);
    }
  }

  #add(finding: Finding, { second, durationS, doubted }: Outlook): void {
    const { kind, about, satellite, service, cause } = finding;
    const key = `${kind} ${about ?? satellite ?? service?.split('-')[0]}`;
    const before = this.#episodes.get(key);
    // What began while a spoofer may have been at work is never put down to a satellite.
    if (before?.beganInDoubt && cause === 'satellite') this.#close(key, before);
    const end = later(second, durationS);
    const episode = this.#episodes.get(key) ?? {
      start: second,
      service,
      beganInDoubt: doubted,
      epochs: 0,
      end: second,
      quietFrom: end,
      worst: finding,
      sent: null,
      isDue: false,
    };
    this.#episodes.set(key, episode);
    if (episode.end < end) episode.epochs++;
    episode.end = episode.quietFrom = end;
    if (isWorse(finding, episode.worst, 1)) episode.worst = finding;
    episode.isDue ||= second - episode.start >= finding.opensAfterS;
    const isLasting = kind === 'range-error' && second - episode.start >= LASTING_S;
    const isNews = episode.sent
      ? isWorse(episode.worst, episode.sent, NEWS_FACTOR)
      : episode.isDue && (isLasting || this.#poorSite.admits(episode));
    if (isNews) this.#send(episode, null);
  }

  #close(key: string, episode: Episode): void {
    this.#episodes.delete(key);
    const { ifBrief } = episode.worst;
    // What was wild for a few epochs is no blunder, and is told as it is.
    const brief =
      !episode.isDue && ifBrief
        ? { ...episode, worst: episode.epochs === 1 ? ifBrief : episode.worst }
        : null;
    if (episode.sent) this.#send(episode, episode.end);
    else if (brief && this.#poorSite.admits(brief)) this.#send(brief, episode.end);
    else if (brief || episode.isDue) this.#poorSite.withheld(brief ?? episode, episode.end);
  }

  #send(episode: Episode, end: GpsTime | null): void {
    const { start, service, worst } = episode;
    const { kind, satellite, cause, message, sizeM, limitM, evidence } = worst;
    episode.sent = worst;
    const shown = { ...(sizeM !== undefined && { sizeM, limitM }), ...(evidence && { evidence }) };
    this.#emit({ type: 'event', kind, start, end, service, satellite, cause, message, ...shown });
  }
}

const isWorse = (finding: Finding, than: Finding, factor: number): boolean =>
  stageOf(finding) === stageOf(than)
    ? (finding.size ?? 0) > factor * (than.size ?? 0)
    : stageOf(finding) > stageOf(than);

/** An epoch that was lost, or in which the satellite was, does not show that the fault has gone. */
function isOver(episode: Episode, { second, durationS, isSeen }: Outlook, before: GpsTime): boolean {
  const { kind, satellite, closesAfterS = MINUTE_S } = episode.worst;
  if (second < episode.start) return true;
  const graceS = kind === 'range-error' && durationS < FLICKER_S ? FLICKER_S : 0;
  if (!episode.sent && (before >= episode.quietFrom + graceS || second > episode.end + MINUTE_S)) return true;
  if (kind === 'range-error' && satellite && second <= episode.end + UNSEEN_S) {
    if (!isSeen(satellite)) episode.quietFrom = later(second, durationS);
    else if (second - before > closesAfterS) episode.quietFrom = second;
  }
  return second > episode.quietFrom + closesAfterS;
}
