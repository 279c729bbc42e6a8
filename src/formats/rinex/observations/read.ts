import { InputError } from '../../../gnss/input-error.ts';
import type { Signal } from '../../../gnss/signal.ts';
import type { Content, Listener } from '../../content.ts';
import { LineError, readLines } from '../../text.ts';
import { LOOK_AHEAD, nominalIntervalS } from './interval.ts';
import { type Epoch, ObservationParser } from './parser.ts';

export interface TimedEpoch extends Epoch {
  readonly intervalS: number;
}

/** A lone epoch in a file that states no interval stands for no more than its own second. */
const LONE_INTERVAL_S = 1;

/** The epochs of a RINEX observation file in batches, none empty. `only` limits them to those signals. */
export async function* readObservations(
  content: Content,
  listener: Listener,
  only?: readonly Signal[],
): AsyncGenerator<readonly TimedEpoch[], void> {
  const parser = new ObservationParser(only);
  const { epochs, header } = parser;
  let spacingS: number | undefined;
  const takeAllBut = (kept: number): TimedEpoch[] => {
    const count = Math.max(0, epochs.length - kept);
    const batch = epochs.slice(0, count).map(({ time, measurements, siteM }, index) => {
      spacingS = nominalIntervalS(epochs.slice(index, index + LOOK_AHEAD + 1), spacingS);
      return { time, measurements, siteM, intervalS: spacingS ?? header.intervalS ?? LONE_INTERVAL_S };
    });
    epochs.splice(0, count);
    return batch;
  };

  let lineNumber = 0;
  // A bad line is an error only if more follows: otherwise it is where the file was cut.
  let fault: string | undefined;
  for await (const { lines, unterminated } of readLines(content, listener)) {
    for (const line of lines) {
      if (fault && line !== '') throw new InputError(fault);
      if (fault) continue;
      lineNumber++;
      try {
        // A Hatanaka difference that has lost its last digits looks like a whole one.
        if (unterminated && header.compact && parser.within !== 'header') throw new LineError('is cut short');
        parser.push(line);
      } catch (error) {
        if (!(error instanceof LineError)) throw error;
        fault = `${content.name}, line ${lineNumber}: ${error.message}`;
      }
    }
    if (epochs.length > LOOK_AHEAD) yield takeAllBut(LOOK_AHEAD);
  }

  const where = `${content.name}, line ${lineNumber}`;
  if (parser.within === 'header' && epochs.length === 0) {
    throw new InputError(fault ?? `${where}: the file ends before END OF HEADER`);
  }
  if (fault || parser.within) listener.warn(`${where}: the last epoch is cut short, and is left out`);
  if (parser.strengths.hasLeftOut)
    listener.warn(
      `${content.name}: gives signal strength in the receiver's own units, not dB-Hz, so weak or fading signals are not looked for`,
    );
  if (parser.moved)
    listener.warn(`${content.name}: says that the antenna moved, but sismon needs a fixed one`);
  if (epochs.length > 0) yield takeAllBut(0);
}
