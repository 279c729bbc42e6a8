import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { HistoryAnswer } from '../../server/api.ts';
import type { ServiceName } from '../../standards/services.ts';
import { periodOf, type Zoom } from '../common/address.ts';
import type { Column, Period } from '../common/axis.ts';
import { Chart, type Line } from '../common/chart.tsx';
import { entriesOf, isoOf, moment, posixOf, serviceTitle } from '../common/format.ts';
import { usePolled } from '../common/polling.ts';
import { Scatter } from '../common/scatter.tsx';
import { Empty, Panel } from '../common/shell.tsx';
import { showPeriod, ZoomTools } from '../common/zoom.tsx';

const POINTS = 600;

/** Of each step's least and greatest value, the one farther from zero. */
const peaks = (least: Column, most: Column): Column =>
  most.map((value, at) => (value === null || value >= -(least[at] ?? 0) ? value : (least[at] ?? null)));

const largest = ({ values }: Line): number => Math.max(0, ...values.map((value) => Math.abs(value ?? 0)));

/** Leaves out the time before the first position or range. */
function columnsOf(history: HistoryAnswer): {
  time: number[];
  ranges: Line[];
  position: Line[];
  local: boolean[];
} {
  const local = entriesOf(history.localSatellites).map(
    ([name, { min, max }]): Line => ({
      label: `${name} (local)`,
      colour: '--quiet',
      values: peaks(min, max),
    }),
  );
  const counted = entriesOf(history.satellites)
    .map(([label, { min, max }]): Line => ({ label, colour: '--quiet', values: peaks(min, max) }))
    .sort((a, b) => largest(a) - largest(b))
    .map((line, at, { length }) =>
      at === length - 1
        ? { ...line, label: `${line.label}, the largest`, colour: '--second', keyed: true, isSubject: true }
        : line,
    );
  const ranges = [...local, ...counted];
  const position = [
    { label: 'up', keyed: true, colour: '--quiet', values: peaks(history.upMin, history.upMax) },
    { label: 'horizontal', keyed: true, colour: '--accent', values: history.horizontalMax },
  ].map((line) => ({ ...line, isSubject: true }));
  const first = history.time.findIndex((_, at) =>
    [...ranges, ...position].some(({ values }) => values[at] !== null),
  );
  const cut = (line: Line): Line => ({ ...line, values: line.values.slice(first) });
  return {
    time: first < 0 ? [] : history.time.slice(first),
    local: history.local.slice(first).map(Boolean),
    ranges: ranges.map(cut),
    position: position.map(cut),
  };
}

interface Props {
  readonly service: ServiceName;
  /** The end of the data, in POSIX seconds. */
  readonly latestS: number | null;
  readonly connected: boolean;
  readonly zoom: Zoom;
  readonly instants?: readonly number[];
}

export function History({ service, latestS, connected, zoom, instants = [] }: Props): VNode {
  const [from, to] = periodOf(zoom, latestS ?? 0);
  const lengthS = to - from;
  const { value, error } = usePolled<HistoryAnswer>(
    connected && latestS !== null ? `${service} ${zoom}` : null,
    () =>
      `api/history?${new URLSearchParams({ service, from: isoOf(from), to: isoOf(to), points: `${POINTS}` })}`,
    typeof zoom === 'number' ? Math.max(3, lengthS / 240) : Math.max(60, lengthS / 240),
  );
  const history = value?.service === service ? value : null;
  const columns = useMemo(() => history && columnsOf(history), [history]);
  const shown: Period =
    history?.from && history.to ? [posixOf(history.from), posixOf(history.to)] : [from, to];
  const tools = <ZoomTools shown={latestS === null ? null : shown} zoom={zoom} />;
  return (
    <>
      <Panel title="Errors over time" class="history" tools={tools}>
        {columns && columns.time.length > 0 ? (
          <>
            {columns.ranges.length > 0 && (
              <Chart
                title="Range error, m"
                time={columns.time}
                lines={columns.ranges}
                marks={{ instants, local: columns.local }}
                onZoom={showPeriod}
              />
            )}
            <Chart
              title="Position error, m"
              time={columns.time}
              lines={columns.position}
              marks={{ instants, local: columns.local }}
              onZoom={showPeriod}
            />
          </>
        ) : (
          <Empty>
            {history || latestS === null ? 'No error is stored for this period.' : 'Reading the history…'}
          </Empty>
        )}
        <p class="legend period">
          {error ??
            (history?.from &&
              history.to &&
              `${serviceTitle(service)}, ${moment(history.from)} to ${moment(history.to, history.from)} UTC; the peak of each ${history.step} s. Drag to zoom.${history.local.some(Boolean) ? ' Shaded: a local cause.' : ''}`)}
        </p>
      </Panel>
      <Panel title="Horizontal error" class="scatter">
        <Scatter points={history?.scatter ?? []} />
      </Panel>
    </>
  );
}
