import type { EventReport } from '../../figures/event.ts';
import type { TracesAnswer } from '../../server/evidence.ts';
import { dayOf, posixOf } from '../common/format.ts';

/** An event opens only once its signs have lasted, so the quiet time is well before it. */
const BEFORE_S = 120;

/** A stage's figure is the median of this long, or of one step: its first second may be wild. */
const TYPICAL_S = 15;

/** Interference tells each new kind of sign with its time of day. */
function stagesOf({ time, end, evidence }: EventReport): [label: string, timeS: number][] {
  const [startS, endS] = [posixOf(time), posixOf(end ?? time)];
  const signs = evidence
    .flatMap((sentence) => /^From (\d\d:\d\d:\d\d) UTC/.exec(sentence)?.[1] ?? [])
    .map((clock) => posixOf(`${dayOf(time)}T${clock}Z`))
    .map((timeS) => (timeS < startS - BEFORE_S ? timeS + 86_400 : timeS))
    .filter((timeS) => timeS > startS);
  const stages = [...new Set(signs)].map((timeS): [string, number] => ['next sign', timeS]);
  stages.unshift(['before', startS - BEFORE_S], ['start', startS]);
  if (endS > startS + 1) stages.push(['midway', Math.round((startS + endS) / 2)]);
  if (end) stages.push(['after', endS + BEFORE_S]);
  return stages.sort((a, b) => a[1] - b[1]);
}

export interface Stage {
  readonly label: string;
  readonly timeS: number;
  /** The charts' steps that stand for it. */
  readonly steps: readonly [first: number, end: number];
}

/**
 * No stage reaches over the event's start or end, or a brief fault would vanish in its median.
 * Where the charts stop short of the quiet times, those move in to their edges.
 */
export function stageSteps(event: EventReport, { time, step }: Pick<TracesAnswer, 'time' | 'step'>): Stage[] {
  const [startS, endS] = [posixOf(event.time), posixOf(event.end ?? event.time)];
  const [firstS = 0, lastS = 0] = [time[0], time.at(-1)];
  const count = Math.ceil(TYPICAL_S / step);
  return stagesOf(event).flatMap(([label, wantedS]): Stage | [] => {
    let timeS = wantedS;
    if (label === 'before') timeS = Math.max(wantedS, firstS);
    if (label === 'after') timeS = Math.min(wantedS, Math.max(lastS - (count - 1) * step, endS + step));
    const first = time.findIndex((start) => start <= timeS && timeS < start + step);
    const belongs = (start: number): boolean =>
      label === 'before' ? start + step <= startS : timeS >= endS || start < endS;
    const { length } = first < 0 ? [] : time.slice(first, first + count).filter(belongs);
    return length > 0 ? { label, timeS, steps: [first, first + length] } : [];
  });
}
