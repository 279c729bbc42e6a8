import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { EventReport } from '../../figures/event.ts';
import type { DataSetReport, SatelliteAnswer } from '../../server/evidence.ts';
import { Badge } from '../common/badge.tsx';
import { metres, moment, NOTHING, posixOf } from '../common/format.ts';
import type { Polled } from '../common/polling.ts';
import { Empty, Panel, Table } from '../common/shell.tsx';

const keyOf = ({ time, message, toe, issue }: DataSetReport): string => [time, message, toe, issue].join();

const figure = (value: number | undefined): string =>
  value === undefined ? NOTHING : `${Number(value.toPrecision(12))}`;

const titleOf = ({ time, toe }: DataSetReport): string => `Heard ${moment(time)}, toe ${moment(toe, time)}`;

function Fields({ set, before }: { set: DataSetReport; before: DataSetReport | undefined }): VNode {
  return (
    <Table columns={['Field', before ? titleOf(before) : 'No set before', titleOf(set)]}>
      {Object.entries(set.fields).map(([name, value]) => (
        <tr key={name}>
          <th scope="row">{name}</th>
          <td>{figure(before?.fields[name])}</td>
          <td>{figure(value)}</td>
        </tr>
      ))}
    </Table>
  );
}

interface Props {
  readonly record: Polled<SatelliteAnswer>;
  /** An event's start and end, against which each set is placed. */
  readonly during?: readonly [start: number, end: number];
}

export function DataSets({ record: { value, error }, during }: Props): VNode {
  const [opened, open] = useState<string | null>(null);
  const sets = value?.dataSets ?? [];
  const at = sets.findIndex((set) => keyOf(set) === opened);
  const chosen = sets[at];
  const isUnlisted = ({ kind, time }: EventReport): boolean =>
    kind === 'data-set-jump' && posixOf(time) === during?.[0] && !sets.some((set) => set.time === time);
  const placed = ({ time }: DataSetReport): string => {
    if (!during) return '';
    return posixOf(time) < during[0] ? 'before' : posixOf(time) <= during[1] ? 'during' : 'after';
  };
  return (
    <Panel title="Data sets">
      {sets.length === 0 ? (
        <Empty>
          {error ?? (value ? 'No data set of this satellite is stored near this period.' : 'Reading…')}
        </Empty>
      ) : (
        <Table
          columns={[
            'First heard',
            'Orbit jump',
            'Clock jump',
            'Flags',
            'Message',
            'toe, UTC',
            'Issue',
            'Fields',
          ]}
        >
          {sets.map((set) => (
            <tr key={keyOf(set)}>
              <td>
                {moment(set.time)} <span class="muted">{placed(set)}</span>
              </td>
              <td>{metres(set.orbitJump)}</td>
              <td>{metres(set.clockJump)}</td>
              <td>
                <Badge tone={set.healthy ? 'good' : 'bad'}>{set.healthy ? 'healthy' : 'flagged'}</Badge>
              </td>
              <td>{set.message}</td>
              <td>{moment(set.toe, set.time)}</td>
              <td>{set.issue ?? NOTHING}</td>
              <td>
                <button
                  type="button"
                  class="link"
                  aria-expanded={set === chosen}
                  onClick={() => open(set === chosen ? null : keyOf(set))}
                >
                  compare
                </button>
              </td>
            </tr>
          ))}
        </Table>
      )}
      {value?.events.some(isUnlisted) && (
        <p class="legend">The set that jumped is not stored, or lies outside this list.</p>
      )}
      {chosen && (
        <Fields
          set={chosen}
          before={sets.slice(0, at).findLast(({ message }) => message === chosen.message)}
        />
      )}
    </Panel>
  );
}
