import { realpathSync, statSync } from 'node:fs';
import type { Differences } from '../figures/relative/differences.ts';
import { InputError } from '../gnss/input-error.ts';
import { formatGpsAsUtc } from '../gnss/leap-seconds.ts';
import type { GpsTime } from '../gnss/time.ts';
import { distance, subtract, type Vector } from '../gnss/vector.ts';
import type { AssessedEpoch, Assessment } from '../monitor/epoch.ts';
import type { Station } from '../monitor/station.ts';
import { fixed } from '../render/kit/numbers.ts';
import { parseFlag } from '../settings/settings.ts';
import { site } from '../settings/site.ts';
import { fileList } from '../settings/values.ts';
import { DEFAULT_SERVICES } from '../standards/services.ts';
import { adviceText } from './advice.ts';
import type { VerifyOptions } from './api.ts';
import type { Keeper } from './keep.ts';
import { Pairing } from './pairing.ts';
import { type Feed, liveFeed, recordedFeed, type Warn } from './reference-feed.ts';

/** A stated site nearer than this is the same antenna, as far as a pseudorange can tell. */
const SAME_ANTENNA_M = 0.1;

/** A receiver's fix may ride with its next epoch. */
const LATE_FIX_S = 1;

export type ReferenceInput = { readonly port?: string; readonly source?: string; readonly files?: string[] };

/** What `--reference` names: an address, a serial port, or files. */
export function referenceInputOf(options: VerifyOptions): ReferenceInput | null {
  if (options.reference === undefined) {
    if ((options.referenceSite ?? options.referenceBaud) === undefined) return null;
    throw new InputError('--reference-site and --reference-baud need --reference.');
  }
  const named = fileList('reference', options.reference);
  const [first = ''] = named;
  const isAddress = (text: string): boolean => /^[a-z]+:\/\//i.test(text);
  const isPort = (path: string): boolean =>
    statSync(path, { throwIfNoEntry: false })?.isCharacterDevice() ?? /^(\/dev\/|COM\d+$)/i.test(path);
  const isLive = named.some((one) => isAddress(one) || isPort(one));
  if (isLive && named.length > 1) throw new InputError('--reference takes one port or address, or files.');
  const identity = (path: string): string =>
    !isAddress(path) && statSync(path, { throwIfNoEntry: false }) ? realpathSync(path) : path;
  const tested = [options.port, options.source, options.capture].flat().flatMap((one) => one || []);
  if (named.every((one) => tested.map(identity).includes(identity(one))))
    throw new InputError('--reference names the receiver under test, which would always agree with itself.');
  return isLive ? { [isAddress(first) ? 'source' : 'port']: first } : { files: named };
}

export const referenceSiteOf = ({ referenceSite }: VerifyOptions): Vector | undefined =>
  referenceSite === undefined ? undefined : parseFlag('referenceSite', site, referenceSite);

/** A second receiver, read in step with the one under test. */
export class Reference {
  readonly #feed: Feed;
  readonly #pairing: Pairing;
  readonly #warn: Warn;
  #batches: AsyncIterator<readonly Assessment[]> | undefined;
  #assumedSiteM: Vector | undefined;
  #span: { first: string; last: string; second: GpsTime } | null = null;

  static async open(
    input: ReferenceInput,
    tested: Station,
    options: VerifyOptions,
    keeper: Keeper | null,
  ): Promise<Reference> {
    const warn = (message: string): void => options.onWarning?.(`Reference: ${message}`);
    const ownSiteM = referenceSiteOf(options);
    if (ownSiteM && tested.route)
      throw new InputError(
        'With a trajectory, both receivers share the antenna: leave out --reference-site.',
      );
    const station = { ...tested, siteM: ownSiteM ?? tested.siteM };
    const { files, ...ends } = input;
    const feed = files
      ? await recordedFeed(files, station, options, keeper, warn)
      : await liveFeed(ends, station, options, keeper, warn);
    const baselineM = ownSiteM && tested.siteM ? subtract(tested.siteM, ownSiteM) : ([0, 0, 0] as const);
    const pairing = new Pairing(tested.services ?? DEFAULT_SERVICES, baselineM);
    return new Reference(feed, pairing, ownSiteM || tested.route ? undefined : tested.siteM, warn);
  }

  constructor(feed: Feed, pairing: Pairing, assumedSiteM: Vector | undefined, warn: Warn) {
    this.#feed = feed;
    this.#pairing = pairing;
    this.#assumedSiteM = assumedSiteM;
    this.#warn = warn;
  }

  /** Takes an epoch of the receiver under test. */
  async add(epoch: AssessedEpoch): Promise<void> {
    this.#batches ??= this.#feed.play(epoch.second)[Symbol.asyncIterator]();
    this.#pairing.add('test', epoch);
    if (!this.#feed.live) await this.#reach(epoch.second);
  }

  /** Takes what a live one has sent meanwhile. */
  async keepUp(): Promise<void> {
    if (this.#feed.live) await this.#read();
  }

  /** Waits until it has told of the run's last second. */
  async differences(last: GpsTime | null): Promise<Differences> {
    if (last !== null) await this.#reach(last + (this.#feed.live ? 0 : LATE_FIX_S));
    return this.#pairing.differences();
  }

  /** For a run with which it has too little in common. */
  get period(): string {
    return this.#span
      ? `the reference gave ${this.#span.first} to ${this.#span.last}`
      : 'the reference gave no epoch';
  }

  async close(): Promise<void> {
    this.#feed.live?.close();
    await this.#batches?.return?.();
  }

  async #reach(second: number): Promise<void> {
    const giveUpMs = performance.now() + 1000 * (this.#feed.live?.timeoutS ?? Number.POSITIVE_INFINITY);
    while ((this.#span?.second ?? 0) < second && performance.now() < giveUpMs && (await this.#read()));
  }

  /** False once it has ended. */
  async #read(): Promise<boolean> {
    const next = await this.#batches?.next();
    if (!next || next.done) return false;
    for (const item of next.value) {
      if (item.type === 'advice' && item.message) this.#warn(adviceText(item));
      if (item.type !== 'epoch') continue;
      this.#pairing.add('reference', item);
      const last = formatGpsAsUtc(item.second, item.leapSeconds);
      this.#span = { first: this.#span?.first ?? last, last, second: item.second };
      if (item.statedSite) this.#checkSite(item.statedSite.ecefM);
    }
    return true;
  }

  #checkSite(statedM: Vector): void {
    const apartM = this.#assumedSiteM ? distance(statedM, this.#assumedSiteM) : 0;
    this.#assumedSiteM = undefined;
    if (apartM < SAME_ANTENNA_M) return;
    this.#warn(
      `It states a position ${fixed(apartM)} m from the site. If it has an antenna of its own there, add --reference-site=${statedM.map((part) => fixed(part, 4)).join()}`,
    );
  }
}
