import { entryOf } from '../../gnss/maps.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import { CNAV_HALF_FIT_S } from '../../gnss/orbits/validity.ts';
import { isSameValue } from '../../gnss/records.ts';
import { type System, systemOf } from '../../gnss/satellite.ts';
import { type GpsTime, HOUR_S, later, MINUTE_S } from '../../gnss/time.ts';
import type { HealthReport } from '../../navigation/data.ts';
import { NavigationDecoder } from '../../navigation/decoder.ts';
import { StreamVetter } from '../../navigation/vetting/stream.ts';
import { Demultiplexer, type Frame } from '../demultiplexer.ts';
import { isRelayable, type ReceiverEvent, type Relayable } from '../events.ts';
import type { DataSet } from '../rtcm3/data-set.ts';
import { messageNumber, rtcm3Payload } from '../rtcm3/frame.ts';
import { readMessage } from '../rtcm3/messages.ts';
import { SbfDecoder } from '../sbf/decoder.ts';
import { UbxDecoder } from '../ubx/decoder.ts';

/** Navigation data, and the time from which it serves. */
export interface Timed {
  readonly broadcastAt: GpsTime;
  readonly data: readonly Relayable[];
}

/** The earliest that a data set goes on the air, in seconds from its toe. */
const ON_AIR_S: Record<System, number> = { G: -2 * HOUR_S, E: 0, R: -15 * MINUTE_S, C: 0 };

/** The first set of a GPS upload has a toe 16 s before that of the set it replaces. */
const CUTOVER_S = MINUTE_S;

/** Enough for a median that a few stale sets do not move. */
const RECENT_TIMES = 15;

/** Merged streams repeat a satellite's older sets among its newest. */
const KEPT_SETS = 8;

/** Several rounds of a global stream wait for a date. Beyond that the oldest go. */
const MOST_HELD = 2_000;

interface Told {
  readonly ephemeris: Ephemeris;
  health: readonly HealthReport[];
  at: GpsTime;
}

/** Legacy observations and MSM, whether sismon decodes them or not. */
const isObservations = (number: number): boolean =>
  (number >= 1001 && number <= 1004) ||
  (number >= 1009 && number <= 1012) ||
  (number > 1070 && number < 1140);

const medianOf = (times: readonly GpsTime[]): GpsTime | undefined =>
  times.toSorted((a, b) => a - b)[(times.length - 1) >> 1];

const remember = (times: GpsTime[], time: GpsTime): void => {
  if (times.push(time) > RECENT_TIMES) times.shift();
};

/**
 * Reads a stream for its navigation data alone, and gives each piece once. Such a stream need have no epochs,
 * so its data sets date themselves.
 */
export class NavigationReader {
  /** What the stream has held so far. */
  readonly holds = { navigation: false, measurements: false, fixes: false };
  readonly #demultiplexer = new Demultiplexer();
  readonly #navigation: NavigationDecoder;
  readonly #decoders: { ubx: UbxDecoder; sbf: SbfDecoder };
  readonly #vetter = new StreamVetter();
  readonly #near: GpsTime | undefined;
  readonly #told = new Map<string, Told[]>();
  readonly #said = new Map<string, Relayable>();
  readonly #statedToes: GpsTime[] = [];
  readonly #onAir: GpsTime[] = [];
  readonly #undatedSets: DataSet[] = [];
  readonly #undatedData: Relayable[] = [];
  #epoch: GpsTime | undefined;
  #now: GpsTime | undefined;

  constructor(near?: GpsTime) {
    this.#near = near;
    this.#navigation = new NavigationDecoder(near);
    this.#decoders = { ubx: new UbxDecoder(this.#navigation), sbf: new SbfDecoder(this.#navigation) };
  }

  /** `now` is the station's time, where the stream is live and that time is known. */
  push(chunk: Uint8Array, now?: GpsTime): Timed[] {
    this.#now = now;
    if (now !== undefined && this.#epoch === undefined) this.#navigation.setTime(now);
    return this.#demultiplexer.push(chunk).flatMap((frame) => this.#read(frame));
  }

  /** Gives up on an unfinished frame. More may follow. */
  end(): Timed[] {
    this.#demultiplexer.end();
    return this.#release(this.#date ?? this.#near);
  }

  get #date(): GpsTime | undefined {
    return this.#now ?? this.#epoch ?? medianOf(this.#statedToes);
  }

  /** The stream has reached this time at least. */
  get #reached(): GpsTime | undefined {
    const usual = medianOf(this.#onAir);
    if (usual === undefined) return this.#epoch ?? this.#now;
    // The sets in use are up to two hours old, so one that is further ahead of them is misdated.
    const credible = this.#onAir.filter((time) => time <= usual + 2 * HOUR_S);
    return this.#epoch ?? this.#now ?? (Math.max(...credible) as GpsTime);
  }

  #read(frame: Frame): Timed[] {
    if (frame.protocol === 'rtcm3') return this.#readRtcm3(rtcm3Payload(frame.bytes));
    if (frame.protocol !== 'ubx' && frame.protocol !== 'sbf') return [];
    return this.#decoders[frame.protocol].decode(frame.bytes).flatMap((event) => this.#readEvent(event));
  }

  #readRtcm3(payload: Uint8Array): Timed[] {
    const isMeasured = isObservations(messageNumber(payload));
    this.holds.measurements ||= isMeasured;
    const message = isMeasured ? 'unsupported' : readMessage(payload);
    if (typeof message === 'string' || message.kind !== 'data-set') return [];
    this.holds.navigation = true;
    const toe = message.statedToe(this.#date ?? this.#near);
    if (toe !== undefined) remember(this.#statedToes, toe);
    if (this.#undatedSets.push(message) > MOST_HELD) this.#undatedSets.shift();
    return this.#release(this.#date);
  }

  #release(date: GpsTime | undefined): Timed[] {
    if (date === undefined) return [];
    return this.#undatedSets.splice(0).flatMap((set) => {
      const ephemeris = set.ephemeris(date, this.#navigation.leapSeconds);
      return ephemeris === 'mixed' ? [] : this.#timeSet(ephemeris, set.health);
    });
  }

  #readEvent(event: ReceiverEvent): Timed[] {
    if (event.type === 'measurements' && event.measurements.length > 0) {
      this.holds.measurements = true;
      this.#epoch = event.time;
    } else if (event.type === 'fix' && event.ecefM) {
      this.holds.fixes = true;
      this.#epoch = event.time;
    }
    if (!isRelayable(event)) return [];
    this.holds.navigation ||= event.type === 'ephemeris';
    const sets = event.type === 'ephemeris' ? this.#timeSet(event.ephemeris, []) : [];
    if (event.type !== 'ephemeris' && !isSameValue(this.#said.get(subjectOf(event)), event)) {
      this.#said.set(subjectOf(event), event);
      if (this.#undatedData.push(event) > MOST_HELD) this.#undatedData.shift();
    }
    const broadcastAt = this.#undatedData.length > 0 ? this.#reached : undefined;
    return broadcastAt === undefined ? sets : [{ broadcastAt, data: this.#undatedData.splice(0) }, ...sets];
  }

  /** A set that is new, or whose flags have changed. */
  #timeSet(ephemeris: Ephemeris, health: readonly HealthReport[]): Timed[] {
    const event = { type: 'ephemeris', ephemeris } as const;
    const told = entryOf(this.#told, subjectOf(event), () => []);
    const twin = told.find((one) => isSameValue(one.ephemeris, ephemeris));
    if (twin ? isSameValue(twin.health, health) : this.#vetter.vet(ephemeris, this.#navigation.leapSeconds))
      return [];

    const onAir = later(
      ephemeris.toe,
      ephemeris.message === 'gps-cnav' ? -CNAV_HALF_FIT_S : ON_AIR_S[systemOf(ephemeris.satellite)],
    );
    const replaced = told.filter((one) => one.ephemeris.toe <= ephemeris.toe + CUTOVER_S);
    // What amends a set came at no set time, so only its place in the stream tells when.
    const isAmended = replaced.some((one) => one.ephemeris.toe >= ephemeris.toe - CUTOVER_S);
    const isLatest = replaced.length === told.length;
    const seenAt = isLatest && isAmended ? (this.#reached ?? onAir) : onAir;
    const at = Math.max(onAir, seenAt, ...replaced.map((one) => one.at)) as GpsTime;

    remember(this.#onAir, onAir);
    if (twin) Object.assign(twin, { health, at });
    else if (told.push({ ephemeris, health, at }) > KEPT_SETS) told.shift();
    return [{ broadcastAt: at, data: [...health, event] }];
  }
}

/** What a piece of data is about. A later piece on the same subject replaces it. */
export function subjectOf(data: Relayable): string {
  if (data.type === 'ephemeris') return `${data.ephemeris.satellite} ${data.ephemeris.message}`;
  return data.type === 'health' ? `${data.satellite} flags ${data.flags}` : `ionosphere ${data.system}`;
}
