import type { VNode } from 'preact';
import type { EastNorth } from '../../figures/history.ts';
import { metres } from './format.ts';
import { Empty } from './shell.tsx';

const HALF = 150;

/** The least of 1, 2 and 5 times a power of ten that holds the value. */
function roundedUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

export function Scatter({ points }: { points: readonly EastNorth[] }): VNode {
  if (points.length === 0) return <Empty>No good position in this period.</Empty>;
  const radiiM = points.map((point) => Math.hypot(...point)).sort((a, b) => a - b);
  const circleM = radiiM[Math.max(0, Math.floor(0.95 * radiiM.length) - 1)] ?? 0;
  const edgeM = roundedUp(Math.max(0.1, radiiM.at(-1) ?? 0));
  const scale = HALF / edgeM;
  const dots = points.map(
    ([east, north]) => `M${(east * scale).toFixed(1)} ${(-north * scale).toFixed(1)}h0`,
  );
  return (
    <>
      <svg class="plot" viewBox="-172 -172 344 344" role="img" aria-label="East and north errors">
        <circle class="ground" r={HALF} />
        <circle class="grid" r={HALF} />
        <circle class="grid" r={HALF / 2} />
        <path class="grid" d={`M${-HALF} 0H${HALF}M0 ${-HALF}V${HALF}`} />
        <text class="tick" y={-HALF - 8}>
          N
        </text>
        <text class="tick" x={HALF + 12} y="4">
          E
        </text>
        <text class="tick" y={HALF + 16}>
          {edgeM} m
        </text>
        <path class="dots" d={dots.join('')} />
        <circle class="ring" r={circleM * scale} />
      </svg>
      <p class="legend">
        <span>
          <i class="ring-key" /> 95% of these {points.length} good positions: <b>{metres(circleM)}</b>
        </span>
      </p>
    </>
  );
}
