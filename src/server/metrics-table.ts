import { EVENT_KINDS } from '../figures/event.ts';
import type { Counters } from '../figures/seconds.ts';
import { OMISSIONS, STALE_AFTER_S } from '../figures/signal-in-space/epoch.ts';
import type {
  CorrectionsMessage,
  EpochMessage,
  LiveCorrection,
  LiveError,
  LiveSatellite,
  LiveService,
  SnapshotMessage,
} from './messages.ts';
import type { MetricsTally } from './metrics-tally.ts';

export interface WebhookState {
  readonly waiting: number;
  /** Of posts, by outcome. */
  readonly counts: Readonly<Record<string, number>>;
}

interface State {
  readonly snapshot: SnapshotMessage;
  /** The last epoch, unless it is stale. */
  readonly fresh: EpochMessage | null;
  readonly tally: MetricsTally;
  readonly webhooks: readonly WebhookState[];
}

type Labels = Record<string, string>;

/** What was not measured gives no series. */
type Series = readonly [Labels, number | null | undefined];

type Reader = (state: State) => Series[];

/** The input chooses the kinds of message, so later ones are summed as `other`. */
const MOST_KINDS = 40;

const labelled = (more: Labels, series: Series[]): Series[] =>
  series.map(([labels, value]) => [{ ...more, ...labels }, value]);

const by = (label: string, values: Readonly<Record<string, Series[1]>>): Series[] =>
  Object.entries(values).map(([name, value]) => [{ [label]: name }, value]);

const only = (value: Series[1]): Series[] => [[{}, value]];

const eachService =
  (read: (service: LiveService) => Series[]): Reader =>
  ({ fresh }) =>
    Object.entries(fresh?.services ?? {}).flatMap(([service, live]) => labelled({ service }, read(live)));

const eachSatellite = (read: (satellite: LiveSatellite) => Series[]): Reader =>
  eachService(({ satellites }) =>
    Object.entries(satellites).flatMap(([satellite, live]) =>
      live ? labelled({ satellite }, read(live)) : [],
    ),
  );

const eachSolution = (read: (error: LiveError) => Series[]): Reader =>
  eachService(({ bestFour, allInView }) =>
    Object.entries({ bestFour, allInView }).flatMap(([solution, error]) =>
      error ? labelled({ solution }, read(error)) : [],
    ),
  );

const ratio = (name: Exclude<keyof Counters, 'seconds'>): Reader =>
  eachService(({ today, last30Days }) => [
    [{ window: 'today', basis: 'observed' }, today[name]],
    [{ window: 'today', basis: 'excludingLocal' }, today.excludingLocal[name]],
    [{ window: 'last30Days', basis: 'excludingLocal' }, last30Days[name]],
  ]);

const eachWebhook =
  (read: (webhook: WebhookState) => Series[]): Reader =>
  ({ webhooks }) =>
    webhooks.flatMap((webhook, index) => labelled({ webhook: String(index + 1) }, read(webhook)));

const secondsSince = (atMs: number): number => (performance.now() - atMs) / 1000;

/** Stale corrections give no series. */
const eachCorrected =
  (read: (message: CorrectionsMessage) => Series[]): Reader =>
  ({ tally }) =>
    [...tally.corrections].flatMap(([system, { message, atMs }]) =>
      secondsSince(atMs) > STALE_AFTER_S ? [] : labelled({ system }, read(message)),
    );

const eachCorrection = (read: (correction: LiveCorrection) => Series[]): Reader =>
  eachCorrected(({ satellites }) =>
    Object.entries(satellites).flatMap(([satellite, one]) => (one ? labelled({ satellite }, read(one)) : [])),
  );

const openEvents: Reader = ({ tally }) => {
  const open = [...tally.openEvents.values()];
  return EVENT_KINDS.flatMap((kind) =>
    ['satellite', 'local', 'unknown'].map(
      (cause): Series => [
        { kind, cause },
        open.filter((event) => event.kind === kind && event.cause === cause).length,
      ],
    ),
  );
};

const skipped: Reader = ({ snapshot }) =>
  (['corrupt', 'unsupported'] as const).flatMap((reason) =>
    Object.entries(snapshot.epoch?.input[reason] ?? {}).map(
      ([kind, count], index): Series => [{ reason, kind: index < MOST_KINDS ? kind : 'other' }, count],
    ),
  );

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Each name follows `sismon_`. One that ends in `_total` is a counter. Series with equal labels add up. */
export const METRICS: Record<string, readonly [help: string, read: Reader]> = {
  coverage_ratio: ['Share of seconds with four satellites at PDOP 6 or less.', ratio('coverage')],
  availability_ratio: ['Share of assessed seconds with four usable satellites.', ratio('availability')],
  reliability_ratio: ['Share of available seconds within the error threshold.', ratio('reliability')],
  service_seconds_total: [
    'Seconds of each class since the start.',
    ({ tally }) =>
      [...tally.seconds].flatMap(([service, { total }]) => labelled({ service }, by('class', total))),
  ],
  position_error_meters: [
    'Position less the site.',
    eachSolution(({ east, north, up, horizontal }) => by('axis', { east, north, up, horizontal })),
  ],
  pdop: ['Position dilution of precision.', eachSolution(({ pdop }) => only(pdop))],
  satellite_status: [
    '1 for the status of each tracked satellite.',
    eachSatellite(({ status }) => [[{ status }, 1]]),
  ],
  satellite_cn0_dbhz: ['Carrier to noise density.', eachSatellite(({ cn0 }) => only(cn0))],
  satellite_range_error_meters: [
    "Residual less the station's clock.",
    eachSatellite(({ rangeError }) => only(rangeError)),
  ],
  satellite_smoothed_error_meters: [
    'Range error by the integrity test.',
    eachSatellite(({ smoothedError }) => only(smoothedError)),
  ],
  satellite_detection_floor_meters: [
    'The smoothed error from which an alarm is raised.',
    eachSatellite(({ floor }) => only(floor)),
  ],
  judged_satellites: [
    'Healthy satellites that the integrity test judges.',
    eachService(({ integrity }) => only(integrity.satellites)),
  ],
  satellite_orbit_error_meters: [
    'Broadcast less precise orbit, by the corrections.',
    eachCorrection(({ radial, along, cross }) => by('axis', { radial, along, cross })),
  ],
  satellite_clock_error_meters: [
    "Broadcast less precise clock, by the corrections, less its system's median.",
    eachCorrection(({ clock }) => only(clock)),
  ],
  satellite_sisre_meters: [
    'Signal-in-space range error, by the corrections.',
    eachCorrection(({ sisre }) => only(sisre)),
  ],
  corrected_satellites: [
    'Satellites in the corrections, by what became of them.',
    eachCorrected(({ satellites, leftOut }) => [
      [{ outcome: 'used' }, Object.keys(satellites).length],
      ...OMISSIONS.map(
        (outcome): Series => [{ outcome }, Object.values(leftOut).filter((why) => why === outcome).length],
      ),
    ]),
  ],
  corrections_age_seconds: [
    "Time since a system's last corrections arrived.",
    ({ tally }) => [...tally.corrections].map(([system, { atMs }]) => [{ system }, secondsSince(atMs)]),
  ],
  open_events: ['Events that have not ended.', openEvents],
  data_age_seconds: [
    'Time since the last epoch, or since the start.',
    ({ tally, snapshot }) => (snapshot.withoutReceiver ? [] : only(tally.ageS)),
  ],
  data_fresh: [
    '1 while epochs arrive.',
    ({ fresh, snapshot }) => (snapshot.withoutReceiver ? [] : only(fresh ? 1 : 0)),
  ],
  link_up: [
    '1 while the link to the receiver is open.',
    ({ snapshot }) => (snapshot.withoutReceiver ? [] : only(snapshot.link.state === 'up' ? 1 : 0)),
  ],
  storage_ok: [
    '1 while the database and the archive take writes.',
    ({ snapshot }) => only(snapshot.advice.storage ? 0 : 1),
  ],
  input_skipped_messages_total: ['Messages that failed a check or are not decoded.', skipped],
  input_discarded_bytes_total: [
    'Bytes in no valid frame.',
    ({ snapshot }) => only(snapshot.epoch?.input.discardedBytes ?? 0),
  ],
  webhook_waiting_posts: ['Posts not yet delivered.', eachWebhook(({ waiting }) => only(waiting))],
  webhook_posts_total: [
    'Posts that have left the queue.',
    eachWebhook(({ counts }) => by('outcome', counts)),
  ],
  process_cpu_seconds_total: ['User and system CPU time.', () => only(cpuSeconds())],
  process_resident_memory_bytes: ['Resident memory.', () => only(process.memoryUsage.rss())],
  process_heap_used_bytes: ['JavaScript heap in use.', () => only(process.memoryUsage().heapUsed)],
  process_start_time_seconds: [
    'When the process started, in Unix time.',
    () => only(performance.timeOrigin / 1000),
  ],
};
