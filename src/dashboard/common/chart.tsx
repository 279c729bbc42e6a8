import type { VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { errorAxis, logTicks, type Period, type Series } from './axis.ts';
import { drawOver, drawUnder, type Marks, themed } from './chart-marks.ts';
import { fixed, isoOf, metres, moment, some } from './format.ts';

export interface Line extends Series {
  /** A custom property of the theme. */
  readonly colour: string;
  readonly width?: number;
  /** The caption names it. */
  readonly keyed?: boolean;
}

interface Props {
  readonly title: string;
  /** For a screen reader, where the title says too little. */
  readonly name?: string;
  readonly unit?: string;
  readonly time: readonly number[];
  readonly lines: readonly Line[];
  readonly marks?: Marks;
  /** An error up to this size is no outlier. */
  readonly reach?: number | null | undefined;
  readonly onZoom: (period: Period) => void;
}

const AXIS: uPlot.Axis = {
  stroke: () => themed('--muted'),
  font: '11px system-ui, sans-serif',
  grid: { stroke: () => themed('--line'), width: 1 },
  ticks: { show: false },
};

const timeLabels: uPlot.Axis.Values = (_plot, times, _axis, _space, stepS) =>
  times.map((time) =>
    time % 86_400 === 0 ? isoOf(time).slice(5, 10) : isoOf(time).slice(11, stepS < 60 ? 19 : 16),
  );

/** The time under the cursor, and the line nearest to it. */
function reading(plot: uPlot, unit: string): string {
  const { idx, top = -1 } = plot.cursor;
  if (idx == null || top < 0) return '';
  const distance = (value: number): number => Math.abs(value - plot.posToVal(top, 'y'));
  const [nearest] = plot.series
    .flatMap(({ label }, index) => {
      const value = plot.data[index]?.[idx];
      return index > 0 && value != null ? { label, value } : [];
    })
    .sort((a, b) => distance(a.value) - distance(b.value));
  return `${moment(isoOf(plot.data[0][idx] ?? 0))}${nearest ? ` · ${nearest.label} ${unit === 'm' ? metres(nearest.value) : `${fixed(nearest.value, 1)} ${unit}`}` : ''}`;
}

/** Values against time. Dragging across it asks for that period. */
export function Chart({
  title,
  name = title,
  unit = 'm',
  time,
  lines,
  marks = {},
  reach,
  onZoom,
}: Props): VNode {
  const box = useRef<HTMLDivElement>(null);
  const readout = useRef<HTMLSpanElement>(null);
  const plot = useRef<uPlot | null>(null);
  const axis = useMemo(
    () => (unit === 'm' ? errorAxis(lines, marks.limits, reach ?? 0) : null),
    [lines, unit, marks.limits?.join(), reach],
  );
  const latest = useRef({ lines, onZoom, marks, axis });
  latest.current = { lines, onZoom, marks, axis };
  const linearTo = axis?.linearTo;
  const shape = [linearTo, ...lines.map(({ label, colour }) => label + colour)].join();
  const beyond = axis?.beyond ?? [];
  const farthest = beyond.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);

  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const select = (chart: uPlot): void => {
      const { left, width } = chart.select;
      if (width > 4) latest.current.onZoom([chart.posToVal(left, 'x'), chart.posToVal(left + width, 'x')]);
      chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    };
    const chart = new uPlot(
      {
        ...size(),
        padding: [8, 24, 0, 0],
        tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
        legend: { show: false },
        cursor: { y: false, points: { show: false }, drag: { x: true, setScale: false } },
        scales: {
          y: axis
            ? {
                range: () => latest.current.axis?.range ?? [0, 1],
                ...(linearTo && { distr: 4, asinh: linearTo }),
              }
            : {},
        },
        axes: [
          { ...AXIS, size: 24, space: 80, values: timeLabels },
          {
            ...AXIS,
            size: 64,
            space: 26,
            values: (_plot, values) => values.map(shortLabel),
            ...(linearTo && {
              splits: (chart, _axis, least, most) => logTicks([least, most], linearTo, chart.height / 19),
              filter: (_chart, splits) => splits,
            }),
          },
        ],
        series: [
          {},
          ...latest.current.lines.map(({ label, colour, width = 1.25 }) => ({
            label,
            stroke: () => themed(colour),
            width,
            points: { show: false, size: 3, filter: lonePoints },
          })),
        ],
        hooks: {
          drawClear: [(chart) => drawUnder(chart, latest.current.marks)],
          draw: [(chart) => drawOver(chart, latest.current.marks, latest.current.axis)],
          setSelect: [select],
          setCursor: [(chart) => readout.current?.replaceChildren(reading(chart, unit))],
        },
      },
      undefined,
      element,
    );
    plot.current = chart;
    const resizing = new ResizeObserver(() => chart.setSize(size()));
    resizing.observe(element);
    const scheme = matchMedia('(prefers-color-scheme: dark)');
    scheme.onchange = () => chart.redraw(false, true);
    return () => {
      scheme.onchange = null;
      resizing.disconnect();
      chart.destroy();
    };
  }, [shape]);

  useEffect(() => {
    plot.current?.setData([time, ...lines.map(({ values }) => values)] as uPlot.AlignedData);
  }, [time, lines, axis, shape, marks.instants?.join()]);

  return (
    <figure>
      <figcaption class="legend">
        <b>{title}</b>
        {lines
          .filter(({ keyed }) => keyed)
          .map(({ label, colour }) => (
            <span key={label}>
              <i class="line-key" style={{ background: `var(${colour})` }} /> {label}
            </span>
          ))}
        {linearTo && <span>logarithmic</span>}
        {beyond.length > 0 && (
          <span class="problem">
            ▲ off the axis: {some([...new Set(beyond.map(({ label }) => label))])}, up to {metres(farthest)}
          </span>
        )}
        <span class="readout" ref={readout} />
      </figcaption>
      <div class="chart" ref={box} role="img" aria-label={`${name}, over time`} />
    </figure>
  );
}

const shortLabel = (value: number): string =>
  (Math.abs(value) >= 1_000 ? `${value / 1000} km` : `${value}`).replace('-', '−');

/** A value between two gaps has no line, and it may be the very peak. */
function lonePoints(plot: uPlot, series: number): number[] {
  const values = Array.from<number | null | undefined>(plot.data[series] ?? []);
  return values.flatMap((value, at) =>
    value != null && values[at - 1] == null && values[at + 1] == null ? at : [],
  );
}
