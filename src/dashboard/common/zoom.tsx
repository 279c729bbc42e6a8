import type { ComponentChildren, VNode } from 'preact';
import { type Zoom, zoomTo } from './address.ts';
import type { Period } from './axis.ts';
import { entriesOf } from './format.ts';

const LENGTHS_S = {
  '10 min': 600,
  '1 h': 3_600,
  '6 h': 21_600,
  '24 h': 86_400,
  '7 d': 604_800,
  '30 d': 2_592_000,
};
const SHORTEST_S = 30;
const LONGEST_S = 366 * 86_400;

export function showPeriod([start, end]: Period): void {
  const half = Math.floor(Math.min(Math.max(end - start, SHORTEST_S), LONGEST_S) / 2);
  const middle = Math.round((start + end) / 2);
  zoomTo([middle - half, middle + half]);
}

interface Props {
  /** The server cuts a period to what is stored, and the buttons move what is shown. */
  readonly shown: Period | null;
  readonly zoom: Zoom | null;
  /** In place of the lengths that lead back to the latest data. */
  readonly children?: ComponentChildren;
}

export function ZoomTools({ shown, zoom, children }: Props): VNode {
  const [left, right] = shown ?? [0, 0];
  const quarter = (right - left) / 4;
  const moves: [string, string, Period][] = [
    ['Earlier', '‹', [left - 2 * quarter, right - 2 * quarter]],
    ['Later', '›', [left + 2 * quarter, right + 2 * quarter]],
    ['Zoom in', '+', [left + quarter, right - quarter]],
    ['Zoom out', '−', [left - 2 * quarter, right + 2 * quarter]],
  ];
  return (
    <div class="tools">
      {moves.map(([label, sign, period]) => (
        <button
          key={label}
          type="button"
          aria-label={label}
          title={label}
          disabled={!shown}
          onClick={() => showPeriod(period)}
        >
          {sign}
        </button>
      ))}
      {children ??
        entriesOf(LENGTHS_S).map(([label, seconds]) => (
          <button key={label} type="button" aria-pressed={zoom === seconds} onClick={() => zoomTo(seconds)}>
            {label}
          </button>
        ))}
    </div>
  );
}
