import type { ComponentChildren, VNode } from 'preact';
import { Badge, SHAPES, type Tone } from './badge.tsx';

export interface SkyMark {
  readonly name: string;
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  readonly tone: Tone;
  readonly note: string;
  readonly ringed: boolean;
  readonly faint: boolean;
}

const RADIUS = 150;
const radiusAt = (elevationDeg: number): number => RADIUS * (1 - Math.max(0, elevationDeg) / 90);

/** North is up. */
export function pointAt(azimuthDeg: number, elevationDeg: number, outwards = 0): string {
  const [azimuthRad, radius] = [(azimuthDeg * Math.PI) / 180, radiusAt(elevationDeg) + outwards];
  return `${(radius * Math.sin(azimuthRad)).toFixed(1)} ${(-radius * Math.cos(azimuthRad)).toFixed(1)}`;
}

export function SkyGrid({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    <svg class="plot" viewBox="-172 -172 344 344" role="img" aria-label={label}>
      <circle class="ground" r={RADIUS} />
      {[0, 30, 60].map((elevation) => (
        <circle key={elevation} class="grid" r={radiusAt(elevation)} />
      ))}
      <path class="grid" d={`M${-RADIUS} 0H${RADIUS}M0 ${-RADIUS}V${RADIUS}`} />
      {['N', 'E', 'S', 'W'].map((point, index) => (
        <text key={point} class="tick" y="4" transform={`translate(${pointAt(90 * index, 0, 12)})`}>
          {point}
        </text>
      ))}
      {children}
    </svg>
  );
}

export function SkyPlot({ marks, ringed }: { marks: readonly SkyMark[]; ringed: string }): VNode {
  return (
    <>
      <SkyGrid label="Sky plot, north up">
        {marks
          .toSorted((a, b) => Number(b.faint) - Number(a.faint))
          .map(({ name, azimuthDeg, elevationDeg, tone, note, ringed, faint }) => (
            <g
              key={name}
              class={faint ? 'faint' : ''}
              transform={`translate(${pointAt(azimuthDeg, elevationDeg)})`}
            >
              <title>{`${name}: ${note}`}</title>
              {ringed && <circle class="ring" r="9" />}
              <path class={`mark ${tone}`} d={SHAPES[tone]} />
              {!faint && <text y={ringed ? 20 : 16}>{name}</text>}
            </g>
          ))}
      </SkyGrid>
      <p class="legend">
        <Badge tone="good">healthy</Badge>
        <Badge tone="warn">marginal</Badge>
        <Badge tone="bad">unhealthy or faulty</Badge>
        <Badge tone="unknown">unknown</Badge>
        <span>
          <i class="ring-key" /> {ringed}
        </span>
      </p>
    </>
  );
}
