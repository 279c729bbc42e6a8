import { InputError } from '../../../gnss/input-error.ts';
import type { Signal } from '../../../gnss/signal.ts';
import type { Content, Listener } from '../../content.ts';
import { LineError, readLines } from '../../text.ts';
import { DamageLog } from '../damage.ts';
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
  const damage = new DamageLog(content.name, listener.warn);
  const parser = new ObservationParser(only, (lineNumber, message) => damage.add(lineNumber, message));
  const { epochs, header } = parser;
  let spacingS: number | undefined;
  const takeAllBut = (kept: number): TimedEpoch[] => {
    const count = Math.max(0, epochs.length - kept);
    const batch = epochs.slice(0, count).map(({ time, measurements, siteM, identity }, index) => {
      spacingS = nominalIntervalS(epochs.slice(index, index + LOOK_AHEAD + 1), spacingS);
      return {
        time,
        measurements,
        siteM,
        identity,
        intervalS: spacingS ?? header.intervalS ?? LONE_INTERVAL_S,
      };
    });
    epochs.splice(0, count);
    return batch;
  };

  let hasEpochs = false;
  try {
    for await (const { lines, unterminated } of readLines(content, listener)) {
      for (const line of lines) parser.push(line, unterminated);
      hasEpochs ||= epochs.length > 0;
      if (epochs.length > LOOK_AHEAD) yield takeAllBut(LOOK_AHEAD);
    }
    if (parser.within === 'header') throw new LineError('the file ends before END OF HEADER');
    parser.end();
  } catch (error) {
    if (!(error instanceof LineError)) throw error;
    if (!hasEpochs && epochs.length === 0)
      throw new InputError(`${content.name}, line ${parser.lineNumber}: ${error.message}`);
    damage.add(parser.lineNumber, `${error.message}; the rest of the file is left out`);
  }
  damage.end();
  if (parser.strengths.hasLeftOut)
    listener.warn(
      `${content.name}: gives signal strength in the receiver's own units, not dB-Hz, so weak or fading signals are not looked for`,
    );
  if (parser.moved)
    listener.warn(`${content.name}: says that the antenna moved, but sismon needs a fixed one`);
  if (epochs.length > 0) yield takeAllBut(0);
}
