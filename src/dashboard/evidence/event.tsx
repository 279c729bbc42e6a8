import type { VNode } from 'preact';
import type { Cause, EventReport } from '../../figures/event.ts';
import type { SatelliteAnswer } from '../../server/evidence.ts';
import { type Address, hrefOf, queryOf, zoomIn, zoomQuery, zoomTo } from '../common/address.ts';
import type { Period } from '../common/axis.ts';
import { Badge } from '../common/badge.tsx';
import { EventLog, Evidence } from '../common/event-log.tsx';
import { eventKey, isFault } from '../common/events.ts';
import { duration, isoOf, kindTitle, moment, posixOf, serviceTitle } from '../common/format.ts';
import { usePolled } from '../common/polling.ts';
import { Empty, Panel } from '../common/shell.tsx';
import { ZoomTools } from '../common/zoom.tsx';
import { ServiceChoice, serviceIn, servicesFor } from '../station/choices.tsx';
import { DataSets } from './data-sets.tsx';
import { Downloads } from './downloads.tsx';
import { Stages } from './stages.tsx';
import { TraceCharts, useTraces } from './traces.tsx';

/** Enough quiet time on either side to show what is usual. */
const LEAST_MARGIN_S = 300;

/** With its margins this is a day. Of a longer event, the start is shown. */
const LONGEST_SHOWN_S = 16 * 3_600;

const CAUSES: Record<Cause, string> = {
  satellite: 'Cause: the satellite.',
  local: 'Cause: local to this station. No system is blamed.',
  unknown: 'Cause: not known.',
};

function around(startS: number, endS: number): Period {
  const lengthS = Math.min(Math.max(0, endS - startS), LONGEST_SHOWN_S);
  const marginS = Math.max(LEAST_MARGIN_S, Math.round(lengthS / 4));
  return [startS - marginS, startS + lengthS + marginS];
}

function timesOf({ time, end }: EventReport): string {
  if (end === time) return `At ${moment(time)} UTC.`;
  if (end === null) return `From ${moment(time)} UTC, and not seen to end.`;
  return `From ${moment(time)} UTC. Ended at ${moment(end, time)}, after ${duration(posixOf(end) - posixOf(time))}.`;
}

interface Props {
  readonly address: Address;
  readonly latestS: number | null;
}

export function EventPage({ address, latestS }: Props): VNode {
  const [, time, kind, ...rest] = address.path;
  const satellite = rest.find((part) => /^[A-Z]\d\d$/.test(part));
  const url = `api/event${queryOf({ time, kind, satellite, service: rest.find((part) => part !== satellite) })}`;
  const { value, error } = usePolled<EventReport>(url, () => url, 10);
  if (value) return <Found event={value} address={address} latestS={latestS} />;
  return <Empty>{error ?? 'Reading the event…'}</Empty>;
}

function Found({ event, address, latestS }: Props & { event: EventReport }): VNode {
  const { time, end, satellite, cause, kind } = event;
  const [startS, endS] = [posixOf(time), end ? posixOf(end) : (latestS ?? posixOf(time))];
  const zoom = zoomIn(address);
  const period = zoom && typeof zoom !== 'number' ? zoom : around(startS, endS);
  const [key, from, to] = [`${zoom} ${end}`, isoOf(period[0]), isoOf(period[1])];
  const isGrowing = period[1] > (latestS ?? 0);
  const service = serviceIn(address) ?? event.service ?? undefined;
  const traces = useTraces(key, period, { service, system: satellite?.[0] }, isGrowing);
  const record = usePolled<SatelliteAnswer>(
    satellite && key,
    () => `api/satellite${queryOf({ satellite, from, to })}`,
    60,
  );
  const others = usePolled<EventReport[]>(key, () => `api/events${queryOf({ from, to })}`, 60).value?.filter(
    // A satellite that has been flagged for months has nothing to do with it.
    (other) =>
      eventKey(other) !== eventKey(event) &&
      (other.kind !== 'status-change' || other.satellite === satellite || other.time >= from),
  );
  const shown = traces.value;
  const subject = satellite ?? (event.service && serviceTitle(event.service));
  const tone = isFault(event) || kind === 'interference' || kind === 'site-mismatch' ? 'bad' : 'warn';
  return (
    <>
      <section class={`banner ${tone}`} aria-label="Event">
        <h2>Event</h2>
        <div class="headline">
          <Badge tone={tone}>
            {[subject, kindTitle(kind)]
              .filter(Boolean)
              .join(' ')
              .replace(/^./, (first) => first.toUpperCase())}
          </Badge>
        </div>
        <p>
          <b>{event.message}</b>
        </p>
        <p>
          {timesOf(event)} {CAUSES[cause]}
        </p>
        <Evidence event={event} />
        <p class="links">
          <a href={hrefOf(['at', time], { service: shown?.service })}>The sky at its start</a>
          {satellite && (
            <a href={hrefOf(['satellite', satellite], zoomQuery(period))}>All about {satellite}</a>
          )}
          {kind === 'reflection' && (
            <a href={hrefOf(['sky'], zoomQuery([endS - 86_400, endS]))}>Sky map of that day</a>
          )}
        </p>
      </section>
      <div class="panel-head">
        {shown && <ServiceChoice names={servicesFor(satellite, shown.services)} chosen={shown.service} />}
        <ZoomTools
          shown={shown?.from && shown.to ? [posixOf(shown.from), posixOf(shown.to)] : period}
          zoom={zoom}
        >
          <button type="button" aria-pressed={zoom === null} onClick={() => zoomTo(null)}>
            The event
          </button>
        </ZoomTools>
      </div>
      <TraceCharts
        traces={traces}
        satellite={satellite}
        limitM={kind === 'range-error' || kind === 'reflection' ? event.limit : null}
        sizeM={event.size}
        instants={end ? [startS, endS] : [startS]}
      />
      {shown && <Stages event={event} traces={shown} />}
      {satellite && <DataSets record={record} during={[startS, endS]} />}
      <Downloads period={period} startS={startS} />
      {others && others.length > 0 && (
        <Panel title="Other events of this period" class="log">
          <EventLog events={others} now={time} faultsFirst />
        </Panel>
      )}
    </>
  );
}
