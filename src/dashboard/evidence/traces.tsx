import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { SatelliteTraces } from '../../figures/traces.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { TracesAnswer } from '../../server/evidence.ts';
import { SERVICE_NAMES, type ServiceName } from '../../standards/services.ts';
import { queryOf } from '../common/address.ts';
import { type Column, medians, type Period } from '../common/axis.ts';
import { Chart, type Line } from '../common/chart.tsx';
import { duration, entriesOf, fixed, isoOf, moment, serviceTitle } from '../common/format.ts';
import { type Polled, usePolled } from '../common/polling.ts';
import { Empty, Panel } from '../common/shell.tsx';
import { showPeriod } from '../common/zoom.tsx';

type Trace = 'range' | 'carrier' | 'cn0' | 'elevation' | 'radio' | 'horizontal' | 'up';

const SERVICE_COLOURS = ['--accent', '--second', '--good', '--warn'];

/** `key` names the choice, and stays while a period that follows the latest data moves on. */
export function useTraces(
  key: string | null,
  [from, to]: Period,
  choice: { service: string | undefined; system: string | undefined },
  isGrowing: boolean,
): Polled<TracesAnswer> {
  return usePolled<TracesAnswer>(
    key && `${key} ${choice.service}`,
    () => `api/traces${queryOf({ ...choice, from: isoOf(from), to: isoOf(to) })}`,
    isGrowing ? 15 : 600,
  );
}

const hasValues = ({ values }: Line): boolean => values.some((value) => value !== null);

/** In one order, so that a service keeps its colour from period to period. */
export const positionsOf = ({ horizontal }: TracesAnswer): [ServiceName, Column][] =>
  entriesOf<ServiceName, Column>(horizontal).sort(
    ([a], [b]) => SERVICE_NAMES.indexOf(a) - SERVICE_NAMES.indexOf(b),
  );

/** The smoothed error raises an alarm beyond these. */
const floorLines = (floors: Column): Line[] => [
  { label: 'detection floor', colour: '--bad', values: floors, width: 1, keyed: true },
  { label: 'detection floor', colour: '--bad', values: floors.map((floor) => floor && -floor), width: 1 },
];

/** One satellite stands out against its peers. Without one, their median does. */
function linesOf(traces: TracesAnswer, satellite: Satellite | null, hasLimit: boolean): Map<Trace, Line[]> {
  const own = satellite && traces.satellites[satellite];
  const peers = (name: keyof SatelliteTraces): Line[] =>
    entriesOf(traces.satellites)
      .filter(([label]) => label !== satellite)
      .map(([label, columns]) => ({ label, colour: '--quiet', values: columns[name] }));
  const bold = (label: string, colour: string, values: Column): Line => ({
    label,
    colour,
    values,
    keyed: true,
    width: 2,
  });
  const among = (name: keyof SatelliteTraces): Line[] => [
    ...peers(name),
    ...(own ? [{ ...bold(satellite, '--second', own[name]), isSubject: true }] : []),
  ];
  const percents = (shares: Column): Column => shares.map((share) => share && Math.round(1000 * share) / 10);
  const lines = {
    range: [
      ...among('rangeError'),
      ...(own && !hasLimit ? floorLines(own.floor) : []),
      ...(own ? [{ ...bold('smoothed', '--accent', own.smoothedError), width: 1 }] : []),
    ],
    carrier: among('codeLessCarrier'),
    cn0: [
      ...among('cn0'),
      ...(satellite ? [] : [bold('median', '--accent', medians(peers('cn0').map(({ values }) => values)))]),
    ],
    elevation: own ? [bold(satellite, '--second', own.elevation)] : [],
    radio: [
      bold('gain', '--accent', percents(traces.gain)),
      bold('jamming level', '--second', percents(traces.jammingLevel)),
    ],
    horizontal: positionsOf(traces).map(([name, values], at) => ({
      ...bold(
        serviceTitle(name),
        name === 'receiver' ? '--text' : (SERVICE_COLOURS[at] ?? '--quiet'),
        values,
      ),
      width: 1.25,
    })),
    up: [bold(serviceTitle(traces.service), '--accent', traces.up)],
  };
  return new Map(entriesOf(lines).map(([name, all]) => [name, all.filter(hasValues)]));
}

function whyNoReadings({ readings }: TracesAnswer, otherwise: string): string {
  if (readings === null) return 'Zoom in to a day or less to see this.';
  return readings > 0
    ? otherwise
    : 'Not stored: the input had neither carrier nor gain, or an older sismon wrote this period.';
}

interface Props {
  readonly traces: Polled<TracesAnswer>;
  readonly satellite: Satellite | null;
  readonly limitM?: number | null;
  /** The error that the event tells of, which must not fall off the axis. */
  readonly sizeM?: number | null;
  readonly instants?: readonly number[];
}

export function TraceCharts({
  traces: { value: traces, error },
  satellite,
  limitM,
  sizeM,
  instants = [],
}: Props): VNode {
  const lines = useMemo(
    () => traces && linesOf(traces, satellite, Boolean(limitM)),
    [traces, satellite, limitM],
  );
  if (!traces?.from || !traces.to || !lines) {
    const none = 'No sample is stored of this period. The receiver gave none, or they have been pruned.';
    return (
      <Panel title="Measurements">
        <Empty>{error ?? (traces ? none : 'Reading the measurements…')}</Empty>
      </Panel>
    );
  }
  const { time, local } = traces;
  const panel = (name: Trace, title: string, unit: string, lacking: string, hint?: string): VNode => {
    const shown = lines.get(name) ?? [];
    const limits = name === 'range' && limitM ? [-limitM, limitM] : [];
    return (
      <Panel key={name} title={title} class={`trace ${name}`}>
        {shown.length > 0 ? (
          <Chart
            title={unit}
            name={title}
            unit={unit}
            time={time}
            lines={shown}
            marks={{ local, instants, limits }}
            reach={name === 'range' ? sizeM : null}
            onZoom={showPeriod}
          />
        ) : (
          <Empty>{lacking}</Empty>
        )}
        {shown.length > 0 && hint && <p class="legend">{hint}</p>}
      </Panel>
    );
  };
  const unranged = 'No satellite of this service has a range in this period.';
  const isUnseen = satellite && !traces.satellites[satellite];
  const charts = {
    range: panel(
      'range',
      'Range error',
      'm',
      unranged,
      isUnseen
        ? `${satellite} has no range in this period: it was not tracked above the mask, or had no valid data set.`
        : undefined,
    ),
    cn0: panel('cn0', 'C/N₀', 'dB-Hz', 'The input gives no C/N₀ for a ranged satellite.'),
    horizontal: panel(
      'horizontal',
      'Horizontal position error',
      'm',
      'No position in this period.',
      'All in view. Spoofing or a moved antenna takes several systems along.',
    ),
    up: panel('up', 'Vertical position error', 'm', 'No position in this period.'),
    carrier: panel(
      'carrier',
      'Code less carrier',
      'm',
      whyNoReadings(traces, 'The input has no unbroken carrier phase here.'),
      'From zero at the start of each arc. A fault of clock or orbit leaves it flat, a reflection swings it, and the ionosphere bends it slowly.',
    ),
    radio: panel(
      'radio',
      'Receiver’s gain',
      '%',
      whyNoReadings(traces, 'The input does not report the receiver’s gain.'),
      'Jamming lowers the gain. A cut cable raises it.',
    ),
    elevation: satellite && panel('elevation', 'Elevation', '°', `${satellite} has no range in this period.`),
  };
  const order: Trace[] = satellite
    ? ['range', 'carrier', 'cn0', 'elevation', 'horizontal', 'radio']
    : ['cn0', 'horizontal', 'range', 'up', 'carrier', 'radio'];
  return (
    <>
      <p class="legend period">
        <span>
          {serviceTitle(traces.service)}, {moment(traces.from)} to {moment(traces.to, traces.from)} UTC; the
          worst of each {duration(traces.step)}.{' '}
          {traces.thinned && 'A brief peak shows only in range error and C/N₀. '}Drag to zoom.
        </span>
        <span>
          <i class="line-key" style={{ background: 'var(--quiet)' }} />{' '}
          {satellite ? 'its peers' : 'each satellite'}
        </span>
        {limitM ? (
          <span>
            <i class="line-key limit-key" /> limit ±{fixed(limitM, 1)} m
          </span>
        ) : null}
        {instants.length > 0 && <span>┊ the event’s start and end</span>}
        {local.includes(true) && (
          <span>
            <i class="local-key" /> local cause: counts against no system
          </span>
        )}
        {error && <span class="problem">{error}</span>}
      </p>
      <div class="traces">{order.map((name) => charts[name])}</div>
    </>
  );
}
