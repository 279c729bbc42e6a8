import { SYSTEMS } from '../gnss/satellite.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Assessment } from '../monitor/epoch.ts';
import { type Station, servicesOf } from '../monitor/station.ts';
import { ReceiverDecoder } from '../protocols/decoder.ts';
import type { ReceiverEvent } from '../protocols/events.ts';
import { CorrectionReader } from '../protocols/relay/corrections.ts';
import { writeRestart } from '../protocols/ubx/config/reset.ts';
import { stationOf } from '../settings/defaults.ts';
import { DEFAULT_DURATION_S, explained, type Scenario, simulationOf } from '../settings/scenario/scenario.ts';
import { loadSettings } from '../settings/settings.ts';
import { startedAt } from '../settings/trajectory.ts';
import { fileList } from '../settings/values.ts';
import { Simulation } from '../simulator/simulation.ts';
import { assessBatches, assessFiles } from '../sources/files/assess.ts';
import { cnavSignalsOf, type ServiceName } from '../standards/services.ts';
import { linkFor } from '../station/link.ts';
import type { VerifyOptions } from './api.ts';
import type { Keeper } from './keep.ts';
import { listen, timeoutOf } from './listen.ts';
import type { Commander } from './receiver/restarts.ts';
import { ReceiverWatch } from './receiver/watch.ts';
import { truthOf } from './trajectory-check.ts';

/** What a scenario is held against: the virtual receiver, a capture or a real receiver. */
export interface UnderTest {
  /** Null where the first epoch is to be the start. */
  readonly start: GpsTime | null;
  readonly durationS: number | undefined;
  readonly isVirtual: boolean;
  readonly station: Station;
  readonly batches: AsyncIterable<readonly Assessment[]>;
  readonly watch: ReceiverWatch;
}

const BATCH_S = 60;

/** Those of the scenario's constellations, for a user who names none. */
export const usualServices = ({ constellations = [...SYSTEMS] }: Scenario): ServiceName[] =>
  servicesOf({}).flatMap(({ name, system }) => (constellations.includes(system) ? name : []));

export async function underTest(
  scenario: Scenario,
  given: VerifyOptions,
  warn: (message: string) => void,
  keeper: Keeper | null,
): Promise<UnderTest> {
  const settings = await loadSettings(given);
  const station: Station = {
    services: usualServices(scenario),
    ...(await stationOf({
      rangeAlert: scenario.rangeAlert,
      referenceClock: scenario.referenceClock,
      ...settings,
    })),
    siteM: scenario.site ?? settings.site,
    route: startedAt(scenario.route, scenario.start),
  };
  const isLive = (given.port ?? given.source) !== undefined;
  if (!isLive && !given.capture) {
    const options = await simulationOf({ cnav: cnavSignalsOf(station.services), ...scenario });
    const simulation = explained(
      () => new Simulation(options, scenario.expect?.restart?.length ? {} : undefined),
    );
    const flown = { ...station, siteM: options.siteM, route: startedAt(options.route, simulation.start) };
    for (const note of flown.route?.notes ?? []) warn(note);
    const watch = new ReceiverWatch(scenario, truthOf(flown));
    watch.command = (kind) => {
      simulation.receive(writeRestart(kind));
      return true;
    };
    const provider = scenario.corrected ? new Simulation({ ...options, format: 'ssr' }) : null;
    const durationS = scenario.duration ?? (watch.hasRestarts ? undefined : DEFAULT_DURATION_S);
    return {
      start: simulation.start,
      durationS,
      isVirtual: true,
      watch,
      station: flown,
      batches: assessBatches(
        played(simulation, provider, durationS ?? Number.POSITIVE_INFINITY, keeper, watch),
        flown,
      ),
    };
  }

  const near = scenario.start ?? settings.date;
  const watch = new ReceiverWatch(scenario, truthOf(station), near);
  const real = {
    start: scenario.start ?? null,
    durationS: scenario.duration,
    isVirtual: false,
    station,
    watch,
  };
  if (given.capture)
    return {
      ...real,
      batches: assessFiles(fileList('capture', given.capture), station, {
        near,
        onWarning: warn,
        onBytes: (bytes) => watch.hear(bytes),
      }),
    };
  const onRestartable = (command: Commander): void => {
    watch.command = command;
  };
  const link = await linkFor({ ...settings, listsUsed: watch.needsLists, onRestartable }, given);
  const listening = { near, timeoutS: timeoutOf(given), warn, watch };
  return { ...real, batches: listen(link, station, { ...listening, onBytes: keeper?.capture('capture') }) };
}

function* played(
  simulation: Simulation,
  provider: Simulation | null,
  durationS: number,
  keeper: Keeper | null,
  watch: ReceiverWatch,
): Iterable<ReceiverEvent[]> {
  const decoder = new ReceiverDecoder({ near: simulation.start });
  const corrections = new CorrectionReader(simulation.start);
  const sender = (name: string, from: Simulation): (() => Uint8Array) => {
    const keep = keeper?.capture(name);
    return () => {
      const bytes = explained(() => from.next());
      keep?.(bytes);
      return bytes;
    };
  };
  const [received, provided] = [sender('capture', simulation), provider && sender('corrections', provider)];
  let playedS = 0;
  function watched(bytes: Uint8Array): Uint8Array {
    watch.hear(bytes, playedS);
    watch.tick(playedS++);
    return bytes;
  }
  const nextSecond = (): ReceiverEvent[] => [
    ...decoder.push(watched(received())),
    ...(provided ? corrections.push(provided(), simulation.start) : []),
  ];
  const goesOn = (): boolean => playedS < durationS && !watch.isOver;
  while (goesOn()) {
    const batch: ReceiverEvent[] = [];
    for (const endS = playedS + BATCH_S; playedS < endS && goesOn(); ) batch.push(...nextSecond());
    yield batch;
  }
  yield decoder.end();
}
