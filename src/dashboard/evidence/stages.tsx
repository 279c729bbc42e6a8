import type { VNode } from 'preact';
import type { EventReport } from '../../figures/event.ts';
import type { TracesAnswer } from '../../server/evidence.ts';
import { hrefOf } from '../common/address.ts';
import { type Column, medians } from '../common/axis.ts';
import { dayOf, entriesOf, fixed, isoOf, metres, moment, posixOf, serviceTitle } from '../common/format.ts';
import { Panel, Table } from '../common/shell.tsx';
import { positionsOf } from './traces.tsx';

/** An event opens only once its signs have lasted, so the quiet time is well before it. */
const BEFORE_S = 120;

/** A stage's figure is the median of this long, or of one step: its first second may be wild. */
const TYPICAL_S = 15;

/** Interference tells each new kind of sign with its time of day. */
function stagesOf({ time, end, evidence }: EventReport): [label: string, timeS: number][] {
  const [startS, endS] = [posixOf(time), posixOf(end ?? time)];
  const signs = evidence
    .flatMap((sentence) => /^From (\d\d:\d\d:\d\d) UTC/.exec(sentence)?.[1] ?? [])
    .map((clock) => posixOf(`${dayOf(time)}T${clock}Z`))
    .map((timeS) => (timeS < startS - BEFORE_S ? timeS + 86_400 : timeS))
    .filter((timeS) => timeS > startS);
  const stages = [...new Set(signs)].map((timeS): [string, number] => ['next sign', timeS]);
  stages.unshift(['before', startS - BEFORE_S], ['start', startS]);
  if (endS > startS) stages.push(['midway', Math.round((startS + endS) / 2)]);
  if (end) stages.push(['after', endS + BEFORE_S]);
  return stages.sort((a, b) => a[1] - b[1]);
}

/** The charts' figures at the moments that matter, for those who cannot hover. */
export function Stages({ event, traces }: { event: EventReport; traces: TracesAnswer }): VNode | null {
  const { time, step, satellites, service } = traces;
  const own = event.satellite && satellites[event.satellite];
  const cn0 = own ? own.cn0 : medians(entriesOf(satellites).map(([, one]) => one.cn0));
  const positions = positionsOf(traces);
  const rows = stagesOf(event).flatMap(([label, timeS]) => {
    const first = time.findIndex((start) => start <= timeS && timeS < start + step);
    const typical = (column: Column): number | null | undefined =>
      medians(column.slice(first, first + Math.ceil(TYPICAL_S / step)).map((value) => [value]))[0];
    return first < 0 ? [] : { label, at: isoOf(timeS), typical };
  });
  if (rows.length === 0) return null;
  const columns = [
    'UTC',
    ...(own
      ? [`${event.satellite} range error`, `${event.satellite} C/N₀`]
      : [`Median C/N₀, ${serviceTitle(service)}`]),
    ...positions.map(([name]) => `${serviceTitle(name)}, horizontal`),
  ];
  return (
    <Panel title="Step by step">
      <Table columns={columns}>
        {rows.map(({ label, at, typical }) => (
          <tr key={label + at}>
            <td>
              <a href={hrefOf(['at', at], { service })}>{moment(at, event.time)}</a>{' '}
              <span class="muted">{label}</span>
            </td>
            {own && <td>{metres(typical(own.rangeError))}</td>}
            <td>{fixed(typical(cn0), 0)}</td>
            {positions.map(([name, column]) => (
              <td key={name}>{metres(typical(column))}</td>
            ))}
          </tr>
        ))}
      </Table>
    </Panel>
  );
}
