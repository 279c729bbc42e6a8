import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { EventReport } from '../../figures/event.ts';
import type { DayAnswer, StripAnswer } from '../../server/api.ts';
import { SERVICE_NAMES, type ServiceName } from '../../standards/services.ts';
import { Badge } from '../common/badge.tsx';
import { EventLog, isFault } from '../common/event-log.tsx';
import { dayOf, moment, posixOf } from '../common/format.ts';
import { usePolled } from '../common/polling.ts';
import { Banner, Empty, Panel, Shell } from '../common/shell.tsx';
import { type Connection, useTicks } from '../common/socket.ts';
import { StripLegend } from '../common/strip.tsx';
import { Corrections } from './corrections.tsx';
import { Days } from './days.tsx';
import { isSiteWrong, stationFinding, systemNews, systemsFinding } from './findings.ts';
import { History, type Zoom } from './history.tsx';
import { Receiver } from './receiver.tsx';
import { ServiceCard } from './service-card.tsx';
import { Satellites, Sky } from './sky.tsx';
import { freshCorrections, freshEpoch, type Station } from './state.ts';

const DAY_S = 86_400;
const AROUND_EVENT_S = 120;

export function StationView({
  station,
  connection,
}: {
  station: Station | null;
  connection: Connection;
}): VNode {
  useTicks();
  const connected = connection === 'open';
  const live =
    connected &&
    station !== null &&
    (station.withoutReceiver ? freshCorrections(station).length > 0 : freshEpoch(station) !== null);
  const status = (
    <>
      {station?.epoch && <time>{moment(station.epoch.time)} UTC</time>}
      {live ? (
        <Badge tone="good">Live</Badge>
      ) : connected && station?.link.stored ? (
        <Badge tone="unknown">Stored data</Badge>
      ) : (
        <Badge tone="warn">{station?.epoch ? 'Stale' : 'No live data'}</Badge>
      )}
    </>
  );
  return (
    <Shell title={station?.station ?? 'Station'} status={status} stale={!live && !station?.link.stored}>
      {station ? (
        <Panels station={station} connected={connected} />
      ) : (
        <Empty>{connection === 'lost' ? 'The monitor does not answer. Trying again…' : 'Connecting…'}</Empty>
      )}
    </Shell>
  );
}

function storedEndS(strip: StripAnswer | null): number | null {
  if (!strip?.from) return null;
  const cells = Math.max(0, ...Object.values(strip.services).map(({ length }) => length));
  return posixOf(strip.from) + cells * strip.step;
}

/** Until someone chooses, the page turns to the service of a satellite in trouble, or else to one that works. */
function mostTelling(station: Station, names: readonly ServiceName[]): ServiceName {
  const live = station.epoch?.services ?? {};
  const troubled = systemNews(station).find(
    (event) =>
      event.service &&
      (isFault(event) || (event.satellite && live[event.service]?.satellites[event.satellite])),
  );
  return troubled?.service ?? names.find((name) => live[name]?.bestFour) ?? names[0] ?? 'gps-l1';
}

function Panels({ station, connected }: { station: Station; connected: boolean }): VNode {
  const { epoch } = station;
  const fresh = connected ? freshEpoch(station) : null;
  const today = epoch && dayOf(epoch.time);
  const dayKey = connected ? (today ?? 'stored') : null;
  const { value: strip } = usePolled<StripAnswer>(
    dayKey,
    () => (today ? `api/strip?day=${today}` : 'api/strip'),
    30,
  );
  const days = usePolled<readonly DayAnswer[]>(dayKey, () => 'api/days?count=31', 600);
  const [chosen, choose] = useState<ServiceName | null>(null);
  const [zoom, setZoom] = useState<Zoom | null>(null);

  const names = SERVICE_NAMES.filter((name) => epoch?.services[name] ?? strip?.services[name]);
  const service = chosen ?? mostTelling(station, names);
  const stripDay = strip?.from ? dayOf(strip.from) : null;
  const stored = days.value?.find(({ day }) => day === stripDay);

  function show(from: number, to: number): void {
    setZoom([from, Math.min(to, from + 7 * DAY_S)]);
    document.querySelector('.history')?.scrollIntoView({ block: 'nearest' });
  }
  function showEvent({ time, end, service }: EventReport): void {
    if (service) choose(service);
    show(posixOf(time) - AROUND_EVENT_S, posixOf(end ?? epoch?.time ?? time) + AROUND_EVENT_S);
  }

  const banners = (
    <div class="banners">
      <Banner subject="Systems" finding={systemsFinding(station, fresh)} />
      <Banner subject="Station" finding={stationFinding(station, fresh, connected)} />
    </div>
  );
  if (station.withoutReceiver) {
    return (
      <>
        {banners}
        <Corrections station={station} />
        <Panel title="Events">
          <EventLog events={station.events} now={freshCorrections(station)[0]?.time} />
        </Panel>
      </>
    );
  }

  return (
    <>
      {banners}
      <div class="services">
        {names.map((name) => (
          <ServiceCard
            key={name}
            name={name}
            live={epoch?.services[name]}
            stored={epoch ? undefined : stored?.services[name]}
            limits={station.limits[name]}
            strip={strip}
            isSiteWrong={isSiteWrong(station)}
            chosen={name === service}
            onChoose={() => choose(name === chosen ? null : name)}
          />
        ))}
      </div>
      {stripDay && <StripLegend day={stripDay} />}
      <div class={epoch ? 'details' : 'details stored'}>
        {epoch && <Sky station={station} service={service} />}
        {epoch && <Satellites station={station} service={service} />}
        <History
          service={service}
          latestS={epoch ? posixOf(epoch.time) + epoch.interval : storedEndS(strip)}
          connected={connected}
          zoom={zoom ?? (epoch ? 600 : DAY_S)}
          onZoom={setZoom}
        />
        <Panel title="Events" class="events">
          <EventLog events={station.events} now={epoch?.time} onPick={showEvent} />
        </Panel>
        <Receiver station={station} />
        <Days
          days={days}
          service={service}
          today={today}
          onPick={(day) => show(posixOf(day), posixOf(day) + DAY_S)}
        />
      </div>
      <Corrections station={station} />
    </>
  );
}
