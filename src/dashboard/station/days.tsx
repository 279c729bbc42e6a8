import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Verdict } from '../../figures/verdicts/verdict.ts';
import type { DayAnswer } from '../../server/api.ts';
import { REQUIREMENT_TITLES, type RequirementName } from '../../standards/requirement.ts';
import type { ServiceName } from '../../standards/services.ts';
import { Badge, type Tone } from '../common/badge.tsx';
import { metres, NOTHING, percent, serviceTitle } from '../common/format.ts';
import type { Polled } from '../common/polling.ts';
import { Empty, Panel, Table } from '../common/shell.tsx';

const TONES: Record<Verdict['verdict'], Tone> = { fail: 'bad', pass: 'good', inconclusive: 'unknown' };
const FORMATS = { HTML: '.html', CSV: '.csv', JSON: '' };

function Downloads({ day }: { day: string }): VNode {
  return (
    <span class="spaced">
      {Object.entries(FORMATS).map(([label, ending]) => (
        <a
          key={label}
          href={`api/report${ending}?day=${day}`}
          download={`sismon-${day}.${label.toLowerCase()}`}
        >
          {label}
        </a>
      ))}
    </span>
  );
}

function figure(value: number | null, unit: Verdict['unit']): string {
  if (value === null) return NOTHING;
  return unit === 'ratio' ? percent(value) : `${Number(value.toPrecision(4))} ${unit}`;
}

function Verdicts({ verdicts }: { verdicts: readonly Verdict[] }): VNode {
  return (
    <Table columns={['Standard', 'Requirement', 'Value', 'Limit', 'Verdict', 'Reason']}>
      {verdicts.map(({ standard, requirement, satellite, value, limit, unit, verdict, reason }) => (
        <tr key={standard + requirement}>
          <td>{standard}</td>
          <td>
            {REQUIREMENT_TITLES[requirement as RequirementName]} {satellite}
          </td>
          <td>{figure(value, unit)}</td>
          <td>{figure(limit, unit)}</td>
          <td>
            <Badge tone={TONES[verdict]}>{verdict}</Badge>
          </td>
          <td class="prose">{reason}</td>
        </tr>
      ))}
    </Table>
  );
}

interface Props {
  readonly days: Polled<readonly DayAnswer[]>;
  readonly service: ServiceName;
  /** The day that is in progress. */
  readonly today: string | null;
  readonly onPick: (day: string) => void;
}

export function Days({ days: { value: days, error }, service, today, onPick }: Props): VNode {
  const [opened, setOpened] = useState<string | null>(null);
  const verdictsOf = (day: string | null): Verdict[] =>
    days
      ?.find((one) => one.day === day)
      ?.verdicts.filter((one) => one.service === service && one.measurable) ?? [];
  const tools = (
    <span class="muted">
      {serviceTitle(service)}
      {today && (
        <>
          {' '}
          · {today} so far: <Downloads day={today} />
        </>
      )}
    </span>
  );
  return (
    <Panel title="Past days" class="days" tools={tools}>
      {days?.length ? (
        <Table
          columns={[
            'Day',
            'Coverage',
            'Availability',
            'Reliability',
            'Horizontal 95%',
            'Vertical 95%',
            'Verdicts',
            'Report',
          ]}
        >
          {days.map(({ day, services: { [service]: figures } }) => (
            <tr key={day}>
              <td>
                <button type="button" class="link" title="Show in the charts" onClick={() => onPick(day)}>
                  {day}
                </button>
              </td>
              <td>{percent(figures?.coverage)}</td>
              <td>{percent(figures?.availability)}</td>
              <td>{percent(figures?.reliability)}</td>
              <td>{metres(figures?.horizontal95)}</td>
              <td>{metres(figures?.vertical95)}</td>
              <td>
                {verdictsOf(day).length === 0 ? (
                  NOTHING
                ) : (
                  <button
                    type="button"
                    class="spaced"
                    aria-expanded={opened === day}
                    onClick={() => setOpened(opened === day ? null : day)}
                  >
                    {Object.entries(TONES).map(([name, tone]) => {
                      const { length } = verdictsOf(day).filter(({ verdict }) => verdict === name);
                      return (
                        length > 0 && (
                          <Badge key={name} tone={tone}>
                            {length} {name}
                          </Badge>
                        )
                      );
                    })}
                  </button>
                )}
              </td>
              <td>
                <Downloads day={day} />
              </td>
            </tr>
          ))}
        </Table>
      ) : (
        <Empty>
          {error ?? (days ? 'A day gets its verdicts when it ends, at 00:00 UTC.' : 'Reading the days…')}
        </Empty>
      )}
      {verdictsOf(opened).length > 0 && (
        <>
          <h2>Verdicts of {opened}</h2>
          <Verdicts verdicts={verdictsOf(opened)} />
        </>
      )}
    </Panel>
  );
}
