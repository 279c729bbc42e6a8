import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Report } from '../../figures/report.ts';
import type { DayAnswer, StripAnswer } from '../../server/api.ts';
import { SERVICE_NAMES, type ServiceName } from '../../standards/services.ts';
import { type Address, amend, queryOf, useAddress, zoomIn, zoomTo } from '../common/address.ts';
import { Badge } from '../common/badge.tsx';
import { EventLog } from '../common/event-log.tsx';
import { isFault } from '../common/events.ts';
import { dayOf, isoOf, moment, posixOf } from '../common/format.ts';
import { usePolled } from '../common/polling.ts';
import { Banner, Empty, Panel, Shell } from '../common/shell.tsx';
import { type Connection, useTicks } from '../common/socket.ts';
import { StripLegend } from '../common/strip.tsx';
import { EvidencePage } from '../evidence/page.tsx';
import { Navigation, serviceIn } from './choices.tsx';
import { Corrections } from './corrections.tsx';
import { Days } from './days.tsx';
import { findingsOf, isSiteWrong, systemNews } from './findings.ts';
import { History } from './history.tsx';
import { Receiver } from './receiver.tsx';
import { ServiceCard } from './service-card.tsx';
import { Satellites, Sky } from './sky.tsx';
import { freshCorrections, freshEpoch, type Station } from './state.ts';

const DAY_S = 86_400;

export function StationView({
  station,
  connection,
}: {
  station: Station | null;
  connection: Connection;
}): VNode {
  useTicks();
  const address = useAddress();
  const latest = station?.epoch?.time ?? station?.link.stored?.to ?? null;
  // A picker that followed the clock would undo what is being typed.
  const pickerTime = useMemo(() => latest && isoOf(posixOf(latest) - 60), [latest === null, address]);
  const navigation = (
    <Navigation address={address} home={station?.link.stored ? 'Overview' : 'Now'} time={pickerTime} />
  );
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
    <Shell
      title={station?.station ?? 'Station'}
      status={status}
      navigation={navigation}
      stale={!live && !station?.link.stored}
    >
      {station ? (
        address.path.length > 0 ? (
          <EvidencePage address={address} station={station} />
        ) : (
          <Panels station={station} connected={connected} address={address} />
        )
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

/** Of so many days that end with this one. It may be unfinished, and so have no summary. */
function useStoredReport(lastDay: string | null, days: number): Report | null {
  const endS = lastDay ? posixOf(lastDay) + DAY_S : 0;
  const url = (): string => `api/report${queryOf({ from: isoOf(endS - days * DAY_S), to: isoOf(endS) })}`;
  return usePolled<Report>(lastDay, url, days === 1 ? 60 : 600).value;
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

function Panels({
  station,
  connected,
  address,
}: {
  station: Station;
  connected: boolean;
  address: Address;
}): VNode {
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
  const chosen = serviceIn(address);

  const names = SERVICE_NAMES.filter((name) => epoch?.services[name] ?? strip?.services[name]);
  const service = chosen ?? mostTelling(station, names);
  const stripDay = strip?.from ? dayOf(strip.from) : null;
  const storedDay = connected && !epoch ? stripDay : null;
  const [day, month] = [useStoredReport(storedDay, 1), useStoredReport(storedDay, 30)];

  function show(from: number, to: number): void {
    zoomTo([from, to]);
    document.querySelector('.history')?.scrollIntoView({ block: 'nearest' });
  }
  const open = station.events.filter(({ end }) => end === null);
  const scene = epoch && { services: epoch.services, statuses: station.statuses, open };

  const [systems, own] = findingsOf(station, fresh, connected);
  const banners = (
    <div class="banners">
      <Banner subject="Systems" finding={systems} />
      <Banner subject="Station" finding={own} />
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
            stored={{
              day: day?.services[name]?.excludingLocal,
              month: month?.services[name]?.excludingLocal,
            }}
            limits={station.limits[name]}
            strip={strip}
            isSiteWrong={isSiteWrong(station)}
            chosen={name === service}
            onChoose={() => amend({ service: name === chosen ? undefined : name })}
          />
        ))}
      </div>
      {stripDay && <StripLegend day={stripDay} />}
      <div class={epoch ? 'details' : 'details stored'}>
        {scene && <Sky scene={scene} service={service} />}
        {scene && <Satellites scene={scene} service={service} />}
        <History
          service={service}
          latestS={epoch ? posixOf(epoch.time) + epoch.interval : storedEndS(strip)}
          connected={connected}
          zoom={zoomIn(address) ?? (epoch ? 600 : DAY_S)}
        />
        <Panel title="Events" class="events">
          <EventLog events={station.events} now={epoch?.time} faultsFirst={!epoch} />
        </Panel>
        <Receiver station={station} />
        <Days
          days={days}
          service={service}
          today={today ?? (days.value?.some((one) => one.day === stripDay) ? null : stripDay)}
          onPick={(day) => show(posixOf(day), posixOf(day) + DAY_S)}
        />
      </div>
      <Corrections station={station} />
    </>
  );
}
