import type { MonitorEvent } from '../../figures/event.ts';
import { type GpsTime, later, MINUTE_S } from '../../gnss/time.ts';
import type { Emit } from '../stage.ts';

/** Something that is wrong at one epoch. */
export interface Finding extends Pick<MonitorEvent, 'kind' | 'service' | 'satellite' | 'cause' | 'message'> {
  /** How long it must last to be an event, and how long it must stay away for that event to end. */
  readonly opensAfterS: number;
  readonly closesAfterS?: number;
  /** How bad it is. An event keeps the message of its worst moment. */
  readonly size?: number;
}

interface Episode {
  readonly start: GpsTime;
  /** The end of the last sample that showed it. */
  end: GpsTime;
  worst: Finding;
  /** As it was last sent. Null until it has lasted long enough. */
  sent: Finding | null;
}

/** Debounces findings, so that one fault is one event. */
export class Episodes {
  readonly #emit: Emit<MonitorEvent>;
  readonly #episodes = new Map<string, Episode>();

  constructor(emit: Emit<MonitorEvent>) {
    this.#emit = emit;
  }

  observe(second: GpsTime, durationS: number, findings: readonly Finding[]): void {
    for (const [key, episode] of this.#episodes) {
      const patienceS = episode.sent ? (episode.worst.closesAfterS ?? MINUTE_S) : 0;
      if (second > episode.end + patienceS || second < episode.start) this.#close(key, episode);
    }
    for (const finding of findings) {
      const key = `${finding.kind} ${finding.service} ${finding.satellite}`;
      const episode = this.#episodes.get(key) ?? { start: second, end: second, worst: finding, sent: null };
      this.#episodes.set(key, episode);
      episode.end = later(second, durationS);
      const { worst, sent } = episode;
      // The cause is that of the onset, unless the finding is sure of a local one.
      if (!sent || (finding.size ?? 0) > (worst.size ?? 0)) {
        episode.worst = sent && finding.cause !== 'local' ? { ...finding, cause: sent.cause } : finding;
      }
      const isNews = sent
        ? (episode.worst.size ?? 0) > 2 * (sent.size ?? 0)
        : second - episode.start >= finding.opensAfterS;
      if (isNews) this.#send(episode, null);
    }
  }

  /** At the end of the input, what has stopped is over, and what goes on is left open. */
  finish(inputEnd: GpsTime): void {
    for (const [key, episode] of this.#episodes) {
      if (episode.end < inputEnd) this.#close(key, episode);
    }
  }

  #close(key: string, episode: Episode): void {
    this.#episodes.delete(key);
    if (episode.sent) this.#send(episode, episode.end);
  }

  #send(episode: Episode, end: GpsTime | null): void {
    const { kind, service, satellite, cause, message } = episode.worst;
    episode.sent = episode.worst;
    this.#emit({ type: 'event', kind, start: episode.start, end, service, satellite, cause, message });
  }
}
