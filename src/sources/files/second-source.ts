import type { Content, Warn } from '../../formats/content.ts';
import { kindOf } from '../../formats/kind.ts';
import { InputError } from '../../gnss/input-error.ts';
import { type GpsTime, gpsTime } from '../../gnss/time.ts';
import { type ReceiverEvent, relayed } from '../../protocols/events.ts';
import { Shelf } from '../../protocols/relay/shelf.ts';
import type { Broadcast } from './broadcast.ts';
import { eachContent } from './contents.ts';

export interface NavigationContents {
  readonly navigation: Content[];
  readonly navigationCaptures: Content[];
}

/** What the paths hold of navigation data. */
export async function findNavigation(
  paths: readonly string[],
  signal: AbortSignal,
  warn: Warn,
): Promise<NavigationContents> {
  const found: NavigationContents = { navigation: [], navigationCaptures: [] };
  if (paths.length === 0) return found;
  await eachContent(paths, signal, warn, async (content) => {
    const kind = await kindOf(content);
    if (kind === 'rinex-navigation') found.navigation.push(content);
    else if (kind === 'unknown') found.navigationCaptures.push(content);
    else throw new InputError(`${content.name}: is neither RINEX navigation nor a capture`);
  });
  return found;
}

/** Plays files as a live station would hear them through `--navigation`. */
export class SecondSource {
  readonly #broadcast: Broadcast;
  readonly #shelf = new Shelf();
  #at = gpsTime(0, 0);

  constructor(broadcast: Broadcast) {
    this.#broadcast = broadcast;
  }

  isDue(time: number): boolean {
    return this.#broadcast.isDue(time);
  }

  async *before(time: number): AsyncIterable<readonly ReceiverEvent[]> {
    for await (const events of this.#broadcast.before(time)) {
      for (const event of events) {
        if (event.type === 'time') this.#at = event.time;
        else this.#shelf.add(this.#at, [event]);
      }
    }
    yield this.#shelf.takeNews(time as GpsTime).map(relayed);
  }
}
