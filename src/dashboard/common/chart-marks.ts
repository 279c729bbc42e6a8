import type uPlot from 'uplot';
import type { ErrorAxis, Period } from './axis.ts';

/** What a chart draws besides its lines. */
export interface Marks {
  /** For each step, whether a local cause was at work. */
  readonly local?: readonly boolean[];
  /** Dashed across the chart. */
  readonly limits?: readonly number[];
  /** Dotted from top to bottom, in POSIX seconds. */
  readonly instants?: readonly number[];
}

export const themed = (property: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(property);

/** The stretches in which a flag is set. */
function runsOf(time: ArrayLike<number>, flags: readonly boolean[]): Period[] {
  const stepS = (time[1] ?? 0) - (time[0] ?? 0);
  const runs: [number, number][] = [];
  for (const [at, isSet] of flags.entries()) {
    const [start, last] = [time[at] ?? 0, runs.at(-1)];
    if (isSet && last && flags[at - 1]) last[1] = start + stepS;
    else if (isSet) runs.push([start, start + stepS]);
  }
  return runs;
}

function clipped({ ctx, bbox }: uPlot, draw: (context: CanvasRenderingContext2D) => void): void {
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  draw(ctx);
  ctx.restore();
}

export function drawUnder(plot: uPlot, { local = [] }: Marks): void {
  clipped(plot, (context) => {
    context.fillStyle = themed('--local');
    for (const run of runsOf(plot.data[0] ?? [], local)) {
      const [left = 0, right = 0] = run.map((time) => plot.valToPos(time, 'x', true));
      context.fillRect(left, plot.bbox.top, Math.max(2, right - left), plot.bbox.height);
    }
  });
}

export function drawOver(plot: uPlot, { limits = [], instants = [] }: Marks, axis: ErrorAxis | null): void {
  const { left, top, width, height } = plot.bbox;
  const dot = devicePixelRatio;
  clipped(plot, (context) => {
    const stroke = (colour: string, dash: number[], paths: string[]): void => {
      Object.assign(context, { strokeStyle: themed(colour), lineWidth: 1.25 * dot });
      context.setLineDash(dash.map((length) => length * dot));
      context.stroke(new Path2D(paths.join('')));
    };
    stroke(
      '--bad',
      [6, 4],
      limits.map((limit) => `M${left} ${plot.valToPos(limit, 'y', true)}h${width}`),
    );
    stroke(
      '--text',
      [2, 3],
      instants.map((time) => `M${plot.valToPos(time, 'x', true)} ${top}v${height}`),
    );
    context.fillStyle = themed('--bad');
    const taken = new Set<string>();
    for (const { at, value } of axis?.beyond ?? []) {
      const [tip, rise] = value > 0 ? [top, 8 * dot] : [top + height, -8 * dot];
      const x = plot.valToPos(plot.data[0]?.[at] ?? 0, 'x', true);
      const slot = `${tip} ${Math.floor(x / (16 * dot))}`;
      if (taken.has(slot)) continue;
      taken.add(slot);
      context.fill(new Path2D(`M${x} ${tip}l${4 * dot} ${rise}h${-8 * dot}z`));
    }
  });
}
