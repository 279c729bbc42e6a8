import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { landPath } from '../../render/kit/plots/land.ts';
import { Badge, SHAPES, type Tone } from '../common/badge.tsx';
import { Panel } from '../common/shell.tsx';
import { type Standing, WORST_FIRST } from './findings.ts';

/** In degrees, with the latitude negated, as `landPath` has it. It is twice as wide as high. */
type Box = readonly [x: number, y: number, width: number, height: number];

const WORLD: Box = [-180, -90, 360, 180];
const NARROWEST_DEG = 24;
/** Marks and names are sized as if the map were this wide. */
const WIDTH_PX = 640;
const MOST_NAMED = 12;
const CROWD = 100;

const KEYS: Record<Tone, string> = {
  bad: 'service failing',
  warn: 'local trouble',
  unknown: 'silent',
  good: 'good',
};

function boxAround(points: readonly { x: number; y: number }[]): Box {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [west, east, north, south] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const width = Math.max(NARROWEST_DEG, 1.4 * (east - west), 2.8 * (south - north));
  if (points.length === 0 || width >= WORLD[2]) return WORLD;
  return [(west + east - width) / 2, (north + south - width / 2) / 2, width, width / 2];
}

interface Props {
  readonly standings: readonly Standing[];
  readonly onPick: (name: string) => void;
}

export function StationMap({ standings, onPick }: Props): VNode {
  const land = useMemo(landPath, []);
  const [isWorld, setWorld] = useState(false);
  // The worst are drawn last, on top.
  const points = standings
    .toReversed()
    .flatMap(({ station: { name, site }, tone, text }) =>
      site ? [{ name, tone, text, x: site.longitude, y: -site.latitude }] : [],
    );
  const box = isWorld ? WORLD : boxAround(points);
  const sizeOf = (tone: Tone): number =>
    (box[2] / WIDTH_PX) * (tone === 'good' && points.length > CROWD ? 0.5 : 1);
  const tools = (
    <div class="tools">
      <button type="button" aria-pressed={isWorld} onClick={() => setWorld(!isWorld)}>
        Whole world
      </button>
    </div>
  );
  return (
    <Panel title="Map" tools={tools}>
      <svg
        class="map"
        viewBox={box.join(' ')}
        role="img"
        aria-label="The stations, which the table lists too"
      >
        <path class="land" d={land} />
        <g class="live">
          {points.map(({ name, tone, text, x, y }) => (
            // biome-ignore lint/a11y/noStaticElementInteractions: the keyboard has the table's search field.
            <g
              key={name}
              transform={`translate(${x} ${y}) scale(${sizeOf(tone)})`}
              onClick={() => onPick(name)}
            >
              <title>{`${name}: ${text}`}</title>
              <path class={`mark ${tone}`} d={SHAPES[tone]} />
              {points.length <= MOST_NAMED && <text y={18}>{name}</text>}
            </g>
          ))}
        </g>
      </svg>
      <div class="legend">
        {WORST_FIRST.map((tone) => (
          <Badge key={tone} tone={tone}>
            <b>{standings.filter((one) => one.tone === tone).length}</b> {KEYS[tone]}
          </Badge>
        ))}
        {points.length < standings.length && <span>{standings.length - points.length} without a site</span>}
        <span class="note">Coastlines: Natural Earth</span>
      </div>
    </Panel>
  );
}
