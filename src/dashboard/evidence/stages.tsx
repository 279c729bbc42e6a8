import type { VNode } from 'preact';
import type { EventReport } from '../../figures/event.ts';
import type { TracesAnswer } from '../../server/evidence.ts';
import { hrefOf } from '../common/address.ts';
import { type Column, medians } from '../common/axis.ts';
import { entriesOf, fixed, isoOf, metres, moment, serviceTitle } from '../common/format.ts';
import { Panel, Table } from '../common/shell.tsx';
import { stageSteps } from './stage-steps.ts';
import { positionsOf } from './traces.tsx';

/** The charts' figures at the moments that matter, for those who cannot hover. */
export function Stages({ event, traces }: { event: EventReport; traces: TracesAnswer }): VNode | null {
  const { satellites, service } = traces;
  const own = event.satellite && satellites[event.satellite];
  const cn0 = own ? own.cn0 : medians(entriesOf(satellites).map(([, one]) => one.cn0));
  const positions = positionsOf(traces);
  const rows = stageSteps(event, traces).map(({ label, timeS, steps }) => ({
    label,
    at: isoOf(timeS),
    typical: (column: Column) => medians(column.slice(...steps).map((value) => [value]))[0],
  }));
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
