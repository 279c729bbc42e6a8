import type { VNode } from 'preact';
import type { SkyCell } from '../../figures/sky-map.ts';
import type { SkyAnswer } from '../../server/evidence.ts';
import { type Address, periodOf, queryOf, zoomIn } from '../common/address.ts';
import { fixed, isoOf, metres, moment, posixOf } from '../common/format.ts';
import { usePolled } from '../common/polling.ts';
import { Empty, Panel, Table } from '../common/shell.tsx';
import { pointAt, SkyGrid } from '../common/sky-plot.tsx';
import { ZoomTools } from '../common/zoom.tsx';

const DAY_S = 86_400;
const WORST_LISTED = 8;

/** Fewer samples are one glance at one satellite. */
const LEAST_SAMPLES = 10;

interface Scale {
  readonly title: string;
  readonly unit: string;
  readonly of: (cell: SkyCell) => number | null;
  /** From good to bad. They are fixed, so that two days or two stations compare. */
  readonly edges: readonly number[];
}

const SCALES: readonly Scale[] = [
  { title: 'Range error, RMS', unit: 'm', of: (cell) => cell.rangeErrorRms, edges: [1, 2, 4, 8, 16] },
  { title: 'C/N₀, mean', unit: 'dB-Hz', of: (cell) => cell.cn0, edges: [48, 44, 40, 36, 32] },
];

function shadeOf(value: number, edges: readonly number[]): number {
  const sign = Math.sign((edges[1] ?? 0) - (edges[0] ?? 0));
  return edges.filter((edge) => sign * value >= sign * edge).length;
}

function outline({ azimuth, elevation }: SkyCell, step: number): string {
  const along = [0, step / 2, step];
  const points = [
    ...along.map((turn) => pointAt(azimuth + turn, elevation)),
    ...along.map((turn) => pointAt(azimuth + step - turn, elevation + step)),
  ];
  return `M${points.join('L')}Z`;
}

const sector = (from: number, step: number): string => `${from}–${from + step}°`;

function labelsOf({ edges, unit }: Scale): string[] {
  const [best, worst] = (edges[0] ?? 0) < (edges[1] ?? 0) ? '<>' : '><';
  const between = edges.slice(1).map((edge, at) => [edges[at] ?? 0, edge].sort((a, b) => a - b).join('–'));
  return [`${best} ${edges[0]}`, ...between, `${worst} ${edges.at(-1)} ${unit}`];
}

function Shaded({ sky: { cells, step }, scale }: { sky: SkyAnswer; scale: Scale }): VNode {
  const { title, unit, of, edges } = scale;
  if (cells.every((cell) => of(cell) === null)) return <Empty>The input does not give this.</Empty>;
  return (
    <>
      <SkyGrid label={`${title} by direction, north up`}>
        {cells.map((cell) => {
          const value = of(cell);
          return (
            value !== null && (
              <path
                key={`${cell.azimuth} ${cell.elevation}`}
                class={`shade-${shadeOf(value, edges)}`}
                d={outline(cell, step)}
              >
                <title>{`Azimuth ${sector(cell.azimuth, step)}, elevation ${sector(cell.elevation, step)}: ${fixed(value, 1)} ${unit}, ${cell.samples} samples`}</title>
              </path>
            )
          );
        })}
      </SkyGrid>
      <p class="legend shades">
        {labelsOf(scale).map((label, shade) => (
          <span key={label}>
            <i class={`shade-${shade}`} /> {label}
          </span>
        ))}
      </p>
    </>
  );
}

/** Errors grow towards any horizon, so a cell is held against the median of its own elevation. */
function worstOf(cells: readonly SkyCell[]): (SkyCell & { usualM: number })[] {
  const sound = cells.filter(({ samples }) => samples >= LEAST_SAMPLES);
  return sound
    .map((cell) => {
      const ring = sound
        .filter(({ elevation }) => elevation === cell.elevation)
        .map((one) => one.rangeErrorRms);
      return { ...cell, usualM: ring.sort((a, b) => a - b)[(ring.length - 1) >> 1] ?? 0 };
    })
    .filter((cell) => cell.rangeErrorRms > cell.usualM)
    .sort((a, b) => b.rangeErrorRms - b.usualM - (a.rangeErrorRms - a.usualM))
    .slice(0, WORST_LISTED);
}

export function SkyMapPage({ address, latestS }: { address: Address; latestS: number }): VNode {
  const zoom = zoomIn(address) ?? DAY_S;
  const period = periodOf(zoom, latestS);
  const query = { from: isoOf(period[0]), to: isoOf(period[1]), service: address.query.service };
  const { value: sky, error } = usePolled<SkyAnswer>(
    `${zoom} ${query.service}`,
    () => `api/sky${queryOf(query)}`,
    120,
  );
  const worst = worstOf(sky?.cells ?? []);
  return (
    <>
      <div class="panel-head">
        <span>
          {error ??
            (sky?.from &&
              sky.to &&
              `The station’s sky, ${moment(sky.from)} to ${moment(sky.to, sky.from)} UTC`)}
        </span>
        <ZoomTools shown={sky?.from && sky.to ? [posixOf(sky.from), posixOf(sky.to)] : period} zoom={zoom} />
      </div>
      {sky?.cells.length ? (
        <>
          <div class="traces">
            {SCALES.map((scale) => (
              <Panel key={scale.title} title={scale.title} class="sky-map">
                <Shaded sky={sky} scale={scale} />
              </Panel>
            ))}
          </div>
          <p class="legend">
            Healthy satellites, without interference and satellites’ own faults. A wall blocks or weakens the
            signals from its own side, and reflects those from the opposite one. No satellite was ranged in a
            blank cell: towards the nearer pole, none ever passes.
          </p>
          {worst.length > 0 && (
            <Panel title="Worst directions for their elevation">
              <Table
                columns={[
                  'Azimuth',
                  'Elevation',
                  'Error, RMS',
                  'Usual there',
                  'C/N₀',
                  'Satellites',
                  'Samples',
                ]}
              >
                {worst.map((cell) => (
                  <tr key={`${cell.azimuth} ${cell.elevation}`}>
                    <td>{sector(cell.azimuth, sky.step)}</td>
                    <td>{sector(cell.elevation, sky.step)}</td>
                    <td>{metres(cell.rangeErrorRms)}</td>
                    <td>{metres(cell.usualM)}</td>
                    <td>{fixed(cell.cn0, 0)}</td>
                    <td>{cell.satellites}</td>
                    <td>{cell.samples}</td>
                  </tr>
                ))}
              </Table>
            </Panel>
          )}
        </>
      ) : (
        <Empty>
          {sky ? 'No range is stored of this period. The map needs raw measurements.' : 'Reading the sky…'}
        </Empty>
      )}
    </>
  );
}
