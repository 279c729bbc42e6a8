import { setTimeout as sleep } from 'node:timers/promises';
import { mergeMap, type Observable } from 'rxjs';
import { InputError } from '../gnss/input-error.ts';
import { SYSTEMS } from '../gnss/satellite.ts';
import type { GpsTime } from '../gnss/time.ts';
import { assess } from '../monitor/assess.ts';
import type { Assessment } from '../monitor/epoch.ts';
import { type Station, servicesOf } from '../monitor/station.ts';
import { ReceiverDecoder } from '../protocols/decoder.ts';
import type { ReceiverEvent } from '../protocols/events.ts';
import { CorrectionReader } from '../protocols/relay/corrections.ts';
import { stationOf } from '../settings/defaults.ts';
import { DEFAULT_DURATION_S, explained, type Scenario, simulationOf } from '../settings/scenario/scenario.ts';
import { seconds } from '../settings/scenario/values.ts';
import { loadSettings, parseFlag } from '../settings/settings.ts';
import { fileList } from '../settings/values.ts';
import { Simulation } from '../simulator/simulation.ts';
import { assessBatches, assessFiles } from '../sources/files/assess.ts';
import { cnavSignalsOf } from '../standards/services.ts';
import { linkFor } from '../station/link.ts';
import type { VerifyOptions } from './api.ts';

/** What a scenario is held against: the virtual receiver, a capture or a real receiver. */
export interface UnderTest {
  /** Null where the first epoch is to be the start. */
  readonly start: GpsTime | null;
  readonly durationS: number | undefined;
  readonly isVirtual: boolean;
  readonly batches: AsyncIterable<readonly Assessment[]>;
}

const DEFAULT_TIMEOUT_S = 120;
const BATCH_S = 60;

export async function underTest(
  scenario: Scenario,
  given: VerifyOptions,
  warn: (message: string) => void,
): Promise<UnderTest> {
  const settings = await loadSettings(given);
  const systems = scenario.constellations ?? SYSTEMS;
  const station: Station = {
    services: servicesOf({}).flatMap(({ name, system }) => (systems.includes(system) ? name : [])),
    ...(await stationOf({
      rangeAlert: scenario.rangeAlert,
      referenceClock: scenario.referenceClock,
      ...settings,
    })),
    siteM: scenario.site ?? settings.site,
  };
  const isLive = (given.port ?? given.source) !== undefined;
  if (isLive && given.capture) throw new InputError('Give a receiver or a capture, not both.');
  if (!isLive && !given.capture) {
    const options = await simulationOf({ cnav: cnavSignalsOf(station.services), ...scenario });
    const simulation = explained(() => new Simulation(options));
    const provider = scenario.corrected ? new Simulation({ ...options, format: 'ssr' }) : null;
    const durationS = scenario.duration ?? DEFAULT_DURATION_S;
    return {
      start: simulation.start,
      durationS,
      isVirtual: true,
      batches: assessBatches(played(simulation, provider, durationS), { ...station, siteM: options.siteM }),
    };
  }

  if (!station.siteM) throw new InputError("Give the true position, as the scenario's site or with --site.");
  const real = { start: scenario.start ?? null, durationS: scenario.duration, isVirtual: false };
  if (given.capture)
    return {
      ...real,
      batches: assessFiles(fileList('capture', given.capture), station, {
        near: scenario.start,
        onWarning: warn,
      }),
    };
  const decoder = new ReceiverDecoder({ near: scenario.start });
  const live = (await linkFor(settings, given)).pipe(
    mergeMap((event) => {
      if ('message' in event && event.message) warn(event.message);
      return event.type === 'bytes' ? decoder.push(event.bytes) : [];
    }),
    assess(station),
  );
  const timeoutS =
    given.timeout === undefined ? DEFAULT_TIMEOUT_S : parseFlag('timeout', seconds(1), given.timeout);
  return { ...real, batches: untilSilent(live, timeoutS) };
}

function* played(
  simulation: Simulation,
  provider: Simulation | null,
  durationS: number,
): Iterable<ReceiverEvent[]> {
  const decoder = new ReceiverDecoder({ near: simulation.start });
  const corrections = new CorrectionReader(simulation.start);
  const nextSecond = (): ReceiverEvent[] => [
    ...decoder.push(explained(() => simulation.next())),
    ...(provider
      ? corrections.push(
          explained(() => provider.next()),
          simulation.start,
        )
      : []),
  ];
  for (let second = 0; second < durationS; second += BATCH_S)
    yield Array.from({ length: Math.min(BATCH_S, durationS - second) }, nextSecond).flat();
  yield decoder.end();
}

/** Ends when no epoch has come for so long. */
async function* untilSilent(live: Observable<Assessment>, timeoutS: number): AsyncIterable<Assessment[]> {
  const waiting: Assessment[] = [];
  let epochAtMs = performance.now();
  const subscription = live.subscribe((item) => {
    if (item.type === 'epoch') epochAtMs = performance.now();
    waiting.push(item);
  });
  try {
    while (waiting.length > 0 || performance.now() - epochAtMs < 1000 * timeoutS) {
      await sleep(100);
      yield waiting.splice(0);
    }
  } finally {
    subscription.unsubscribe();
  }
}
