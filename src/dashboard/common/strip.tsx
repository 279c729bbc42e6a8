import type { VNode } from 'preact';
import type { SecondClass, SecondCounts } from '../../figures/seconds.ts';
import { CLASS_TITLES, duration, isoOf } from './format.ts';

type Cell = SecondCounts & { readonly local: number };

const DAY_S = 86_400;
const WORST_FIRST = ['unreliable', 'unavailable', 'noCoverage', 'missed', 'good'] as const;

/** One bad second marks its cell. Missed ones, which blame nobody, must be the greater part. */
const classOf = (cell: Cell): SecondClass =>
  WORST_FIRST.find((name) => cell[name] > (name === 'missed' ? cell.good : 0)) ?? 'missed';

const describe = (cell: Cell): string =>
  [
    ...WORST_FIRST.filter((name) => cell[name] > 0).map(
      (name) => `${duration(cell[name])} ${CLASS_TITLES[name]}`,
    ),
    ...(cell.local > 0 ? [`${duration(cell.local)} with a local cause`] : []),
  ].join(', ');

/** A UTC day from midnight. Each class has its own height and place, as well as its colour. */
export function Strip({ cells, stepS }: { cells: readonly Cell[]; stepS: number }): VNode {
  const runs: (Cell & { name: string; startS: number; lengthS: number })[] = [];
  const first = cells.findIndex(({ good }) => good > 0);
  for (const [index, cell] of cells.entries()) {
    // A run's first step is mostly missed, and should show all the same.
    const shown = index === first ? { ...cell, missed: 0 } : cell;
    const name = `${classOf(shown)}${cell.local > 0 ? ' local' : ''}`;
    const last = runs.at(-1);
    if (last?.name !== name) runs.push({ ...cell, name, startS: index * stepS, lengthS: stepS });
    else {
      for (const key of [...WORST_FIRST, 'local'] as const)
        Object.assign(last, { [key]: last[key] + cell[key] });
      last.lengthS += stepS;
    }
  }
  const labelOf = (run: (typeof runs)[number]): string =>
    `From ${isoOf(run.startS).slice(11, 16)}: ${describe(run)}`;
  const share = (seconds: number): string => `${(100 * seconds) / DAY_S}%`;
  return (
    <div>
      <div
        class="strip"
        role="img"
        aria-label={runs.map(labelOf).join('. ') || 'Nothing is stored of this day'}
      >
        {runs.map((run) => (
          <i
            key={run.startS}
            class={`cell ${run.name}`}
            style={{ left: share(run.startS), width: share(run.lengthS) }}
            title={labelOf(run)}
          />
        ))}
      </div>
      <div class="hours" aria-hidden="true">
        {['00', '06', '12', '18', '24'].map((hour) => (
          <span key={hour}>{hour}</span>
        ))}
      </div>
    </div>
  );
}

export function StripLegend({ day }: { day: string }): VNode {
  return (
    <p class="legend">
      <span>{day} UTC</span>
      {Object.entries({ ...CLASS_TITLES, local: 'local cause' }).map(([name, title]) => (
        <span key={name}>
          <span class="strip">
            <i class={`cell ${name}`} />
          </span>
          {title}
        </span>
      ))}
      <span class="note">The counters leave out seconds with a local cause.</span>
    </p>
  );
}
