// Plays the storm to a station, and notes what it finds on the way.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DAY_S, HOUR_S, MINUTE_S } from '../../../src/gnss/time.ts';
import { Random } from '../../../src/simulator/random.ts';
import { down, up } from '../../../src/sources/link/link.ts';
import { auditDay, utcOf } from './audit.js';
import { buildStation, Host } from './host.js';
import { troubledReceiver } from './receiver.js';
import { RECOVERY_S, SERVICES, SKY, STEP_S, stormOf } from './storm.js';
import { getJson, startWebhook, Visitors } from './visitors.js';

/** The monitor keeps a week of orbits, so its memory is not steady before. */
export const FIRST_STEADY_DAY = 8;

/** Short enough for both stores to be pruned before the first steady day. */
const KEPT_DAYS = 3;

const VISIT_EVERY_S = 2 * HOUR_S;

/** Real time for the last posts to arrive. A failed one is tried again after a second. */
const DELIVERY_MS = 2_000;

/** The link's watchdog runs on the computer's clock, which the storm outruns. It waits 40 s for a first epoch. */
const WATCHDOG_MS = 41_000;

export async function runSoak(folder, days, seed) {
  const webhook = await startWebhook();
  const db = join(folder, 'soak.db');
  const host = new Host(await buildStation(folder), {
    ...{ db, archive: `${db}-raw`, keepDays: KEPT_DAYS, archiveDays: KEPT_DAYS },
    ...{ station: 'soak', site: SKY.siteM, services: SERVICES },
    ...{ listen: { host: '127.0.0.1', port: 0 }, webhooks: [webhook.url] },
  });
  const soak = new Soak(host, stormOf(days, seed), days, seed);
  try {
    await soak.play();
    await sleep(DELIVERY_MS);
    const stationCpuS = await host.ask('stop');
    const events = host.read(
      'SELECT second - ? AS start, end_second - ? AS end, kind, satellite, cause, message FROM events',
      ...[SKY.start, SKY.start],
    );
    return { ...soak, events, posts: webhook.posts, stationCpuS };
  } finally {
    soak.visitors.leave();
    await host.switchOff();
    webhook.close();
  }
}

class Soak {
  faults = { seconds: [], counters: [], compared: 0, open: [] };
  usage = { first: [], last: [] };
  epochs = 0;
  zeroedRows = 0;
  visitors = new Visitors();
  #host;
  #random;
  /** The day that is being played, and any before it that still wait for their audit. */
  #unaudited = [];
  #isPlugged = false;

  constructor(host, bouts, days, seed) {
    Object.assign(this, { bouts, days, seed });
    this.#host = host;
    this.#random = new Random(seed, 'pages');
  }

  async play() {
    const epochAt = troubledReceiver(this.bouts, this.seed);
    const coming = [...this.bouts];
    await this.#host.start();
    for (let time = 0; time < this.days * DAY_S; time += STEP_S) {
      if (time % DAY_S === 0) this.#unaudited.push({ start: time, sent: new Map() });
      if (time >= coming[0]?.end + RECOVERY_S) await this.#expectRecovery(coming.shift(), time);
      const bout = time >= coming[0]?.start ? coming[0] : null;
      while (!bout && this.#unaudited.length > 1)
        await auditDay(this.#host, this.#unaudited.shift(), this.faults);
      if (bout?.host) await this.#strike(bout, time);
      const epoch = epochAt(time, bout);
      if (this.#host.address) await this.#deliver(epoch, time, !bout && time > RECOVERY_S);
      if (this.#host.address && time % VISIT_EVERY_S === 0) await this.#visit(time);
      if ((time + STEP_S) % DAY_S === 0)
        this.#unaudited.at(-1).counters = this.#host.address ? await this.#host.ask('counters') : {};
    }
    for (const day of this.#unaudited) await auditDay(this.#host, day, this.faults);
  }

  async #deliver(epoch, time, isCalm) {
    if (this.#isPlugged !== (epoch !== null))
      await this.#host.send(epoch ? up('Plugged in.') : down('Unplugged.'));
    this.#isPlugged = epoch !== null;
    if (!epoch) return;
    this.epochs++;
    if (!epoch.isMisdated) this.#unaudited.at(-1).sent.set(time, { isCalm });
    await this.#host.send({ type: 'bytes', bytes: epoch.bytes });
  }

  async #strike({ input, host: { name, at, for: length } }, time) {
    const host = this.#host;
    if (time === at && name === 'full disk') await host.fillDisk(true);
    else if (time === at) await host.end({ isKilled: name === 'kill' });
    if (time === at && name === 'zeroed page') this.#zeroPage();
    if (time === at + MINUTE_S && !host.address) {
      await host.start({ onFullDisk: name === 'start on a full disk' });
      this.#isPlugged = false;
      if (input.isUnplugged) await sleep(WATCHDOG_MS);
    }
    if (time === at + length && host.isDiskFull) await host.fillDisk(false);
  }

  /** An epoch is excused only if its rows were on that very page. */
  #zeroPage() {
    const times = this.#host.zeroPage(this.#random.between(0, 1)).map((second) => second - SKY.start);
    this.zeroedRows += times.length;
    for (const { sent } of this.#unaudited)
      for (const time of times) if (sent.has(time)) sent.set(time, { isExcused: true });
  }

  async #expectRecovery({ input, host }, time) {
    await this.#host.drain();
    const after = `${utcOf(time)}, after ${input.name} and ${host?.name ?? 'nothing else'}`;
    const { status, reason } = await getJson(this.#host.address, '/healthz');
    if (status !== 200) this.faults.open.push(`${after}: /healthz says ${status}, ${reason}`);
    for (const { kind } of this.#host.read('SELECT kind FROM events WHERE end_second IS NULL'))
      this.faults.open.push(`${after}: ${kind} is open`);
  }

  async #visit(time) {
    const day = 1 + Math.floor(time / DAY_S);
    const usage = day === FIRST_STEADY_DAY ? this.usage.first : day === this.days ? this.usage.last : null;
    usage?.push(await this.#host.ask('usage'));
    await this.visitors.visit(this.#host.address);
  }
}
