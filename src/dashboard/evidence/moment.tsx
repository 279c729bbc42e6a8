import type { VNode } from 'preact';
import type { EventReport } from '../../figures/event.ts';
import { eventAddress } from '../../figures/event-address.ts';
import type { MomentAnswer } from '../../server/evidence.ts';
import { SERVICE_NAMES } from '../../standards/services.ts';
import { type Address, hrefOf, queryOf, zoomIn, zoomQuery } from '../common/address.ts';
import { EventLog } from '../common/event-log.tsx';
import { eventKey, isFault } from '../common/events.ts';
import { dayOf, isoOf, kindTitle, metres, moment, posixOf, siteText } from '../common/format.ts';
import { usePolled } from '../common/polling.ts';
import { Empty, Panel } from '../common/shell.tsx';
import { ServiceChoice, serviceIn } from '../station/choices.tsx';
import { History } from '../station/history.tsx';
import { Standing } from '../station/service-card.tsx';
import { Satellites, type Scene, Sky } from '../station/sky.tsx';

const AROUND_S = 1_800;
const MOST_NAMED = 4;
const DAY_S = 86_400;

export function MomentPage({ address, latestS }: { address: Address; latestS: number }): VNode {
  const url = `api/moment${queryOf({ time: address.path[1] })}`;
  const { value: stored, error } = usePolled<MomentAnswer>(url, () => url, 60);
  const day = stored?.time ? dayOf(stored.time) : null;
  const events = usePolled<EventReport[]>(day, () => `api/events?day=${day}&limit=1000`, 60).value;
  if (!stored?.time) return <Empty>{error ?? (stored ? 'Nothing is stored yet.' : 'Reading…')}</Empty>;
  const { time, services, site, previous, next } = stored;
  const timeS = posixOf(time);
  const names = SERVICE_NAMES.filter((name) => services[name]);
  const service = serviceIn(address) ?? names[0] ?? 'gps-l1';
  const sample = services[service];
  const scene: Scene = { services, statuses: stored.statuses, open: stored.events, time };
  const steps: [string, string | null][] = [
    ['−1 h', isoOf(timeS - 3_600)],
    ['−5 min', isoOf(timeS - 300)],
    ['Previous epoch', previous],
    ['Next epoch', next],
    ['+5 min', isoOf(timeS + 300)],
    ['+1 h', isoOf(timeS + 3_600)],
  ];
  const midnightS = posixOf(dayOf(time));
  return (
    <>
      <section class="banner unknown" aria-label="Moment">
        <h2>As it was</h2>
        <div class="headline">{moment(time)} UTC</div>
        {error && <p class="problem">{error}</p>}
        {names.length === 0 && (
          <p>
            No sample is stored of this second.{previous && ` The last before it is of ${moment(previous)}.`}
            {next && ` The first after it is of ${moment(next)}.`}
          </p>
        )}
        {stored.events
          .filter((event) => event.cause === 'local' || isFault(event))
          .slice(-MOST_NAMED)
          .map((event) => (
            <p key={eventKey(event)}>
              Open then:{' '}
              <a href={eventAddress(event)}>{[event.satellite, kindTitle(event.kind)].join(' ').trim()}</a>,
              since {moment(event.time, time)}.
            </p>
          ))}
        {site && <p>Site: {siteText(site)}.</p>}
        <p class="links">
          {steps.map(
            ([label, to]) =>
              to && (
                <a key={label} href={hrefOf(['at', to], { service: address.query.service })}>
                  {label}
                </a>
              ),
          )}
          <a href={hrefOf(['sky'], zoomQuery([midnightS, midnightS + DAY_S]))}>Sky map of this day</a>
          <a href={`api/report.html?day=${day}`}>Report of this day</a>
        </p>
      </section>
      {names.length > 0 && (
        <div class="panel-head">
          <ServiceChoice names={names} chosen={service} />
          {sample && (
            <span>
              {sample.bestFour && (
                <span class="muted">Horizontal error {metres(sample.bestFour.horizontal)} </span>
              )}
              <Standing
                live={sample}
                isSiteWrong={stored.events.some(({ kind }) => kind === 'site-mismatch')}
              />
            </span>
          )}
        </div>
      )}
      <div class="details past">
        <Sky scene={scene} service={service} />
        <Satellites scene={scene} service={service} />
        <History
          service={service}
          latestS={latestS}
          connected
          zoom={zoomIn(address) ?? [timeS - AROUND_S, timeS + AROUND_S]}
          instants={[timeS]}
        />
        <Panel title={`Events of ${day}`} class="events">
          {events ? (
            <EventLog events={events.toReversed()} now={time} faultsFirst />
          ) : (
            <Empty>Reading…</Empty>
          )}
        </Panel>
      </div>
    </>
  );
}
