import { defer, Observable } from 'rxjs';
import type { Vector } from '../../gnss/vector.ts';
import { type LinkEvent, reconnecting } from './link.ts';
import { parseSource } from './network/address.ts';
import { attempt } from './network/attempt.ts';
import { PositionSender } from './network/position.ts';

const TIMING = {
  answerMs: 15_000,
  /** Over two epochs of a 30 s stream. */
  silenceMs: 75_000,
  /** Casters ban clients that hammer them. This is the least time from one request to the next. */
  spacingMs: 5_000,
  /** Each request that brings no data doubles the spacing, up to this. */
  longestSpacingMs: 600_000,
};

/** A TCP or NTRIP stream, reopened whenever it is lost. It never fails or ends; a bad URL throws at once. */
export function networkLink(
  url: string,
  timing: Partial<typeof TIMING> = {},
  siteM: () => Vector | undefined = () => undefined,
): Observable<LinkEvent> {
  const source = parseSource(url);
  const { spacingMs, longestSpacingMs, ...patience } = { ...TIMING, ...timing };
  return defer(() => {
    let refusals = 0;
    const position = new PositionSender(siteM);
    const connection = new Observable<LinkEvent>((subscriber) => {
      const cancel = new AbortController();
      const startMs = performance.now();
      subscriber.add(() => cancel.abort());
      void attempt(source, patience, cancel.signal, (event) => subscriber.next(event), position).then(
        (outcome) => {
          if (!('mount' in source) || outcome === 'unreachable') return subscriber.complete();
          refusals = outcome === 'data' ? 0 : refusals + 1;
          const dueMs = startMs + Math.min(spacingMs * 2 ** refusals, longestSpacingMs);
          const pause = setTimeout(() => subscriber.complete(), Math.max(0, dueMs - performance.now()));
          subscriber.add(() => clearTimeout(pause));
        },
      );
    });
    return reconnecting(connection);
  });
}
