import type { Queries } from '../../store/queries.ts';
import { HEARTBEAT_MS, type Message, type Sender } from '../../uplink/wire.ts';

// One sender holds each station's name. Another under that name is either the same station with a new
// database, or a second station. Only the holder's silence tells which, so the newcomer's messages wait.

/** A holder that misses three heartbeats has gone. One that speaks for as long beside a newcomer is another station. */
const TRIAL_MS = 3 * HEARTBEAT_MS;

/** A known second station inherits the name only after a silence that outlasts a reboot or a short outage. */
const INHERIT_MS = 3_600_000;

/** Fine enough for a trial, and it saves a write for each batch. */
const HEARD_STEP_MS = 5_000;

/** Some hours of a station's backlog. A newcomer that sends more is judged at once. */
const MOST_WAITING_BYTES = 16e6;

/** Of earlier holders, and of rivals. More than any slip in naming gives. */
const MOST_SENDERS = 8;

/** Format 1 does not say who sends. */
const UNNAMED: Sender = { record: '', run: '' };

export interface Letter {
  readonly subject: string;
  readonly data: Uint8Array;
}

interface Rival extends Sender {
  readonly sinceMs: number;
  /** It is known to run beside the holder. */
  isSecond: boolean;
  waitingBytes: number;
  /** Since when it has spoken without the holder. A broker's outage silences both, and must not count. */
  aloneMs: number | null;
}

interface Claim {
  readonly name: string;
  holder: Sender;
  /** By the broker's clock, which also holds while the hub catches up. */
  heardMs: number;
  /** Oldest first. One that speaks again was not gone after all. */
  earlier: Sender[];
  rivals: Rival[];
}

/** A message is taken, after those of its sender that waited, or it waits too, or it is a second station's. */
export type Admission = readonly Letter[] | 'waits' | 'second';

/** A restart changes the run, so that counts only between copies of the holder's database. */
const isSame = (a: Sender, b: Sender, holder: Sender): boolean =>
  a.record === b.record && (a.run === b.run || a.record !== holder.record);

/** Decides whose messages count under each name. */
export class Names {
  /** What the operator should hear, once it is stored. The reader empties it. */
  readonly warnings: string[] = [];
  readonly #queries: Queries;
  readonly #claims = new Map<string, Claim>();
  readonly #changed = new Set<Claim>();

  constructor(queries: Queries) {
    this.#queries = queries;
    for (const [name, claim] of queries.arrays<[string, string]>('SELECT * FROM hub_names'))
      this.#claims.set(name, JSON.parse(claim) as Claim);
  }

  admit({ station: name, sender = UNNAMED }: Message, letter: Letter, atMs: number): Admission {
    const claim = this.#claims.get(name) ?? this.#newClaim(name, sender, atMs);
    const { holder, earlier, rivals } = claim;
    if (isSame(sender, holder, holder)) return this.#hearHolder(claim, atMs);
    this.#changed.add(claim);
    const rival = rivals.find((known) => isSame(sender, known, holder));
    if (rival) return this.#hearRival(claim, rival, sender, letter, atMs);
    const place = earlier.findIndex((known) => isSame(sender, known, holder));
    if (place >= 0) {
      this.#addRival(claim, holder, atMs);
      Object.assign(claim, { holder: sender, heardMs: atMs, earlier: earlier.slice(0, place) });
      return [];
    }
    const isRestartOrUpgrade = holder.record === sender.record || holder.record === UNNAMED.record;
    if (!isRestartOrUpgrade)
      return this.#hearRival(claim, this.#addRival(claim, sender, atMs), sender, letter, atMs);
    handOver(claim, sender, atMs);
    return [];
  }

  /** For a stream that is read from its start, in which old senders speak again. */
  forgetAll(): void {
    for (const table of ['hub_names', 'hub_waiting']) this.#queries.run(`DELETE FROM ${table}`);
    this.#claims.clear();
    this.#changed.clear();
  }

  dropWaiting(name: string): void {
    this.#queries.run('DELETE FROM hub_waiting WHERE station = ?', name);
  }

  flush(): void {
    for (const claim of this.#changed)
      this.#queries.run('INSERT OR REPLACE INTO hub_names VALUES (?, ?)', claim.name, JSON.stringify(claim));
    this.#changed.clear();
  }

  #newClaim(name: string, holder: Sender, heardMs: number): Claim {
    const claim = { name, holder, heardMs, earlier: [], rivals: [] };
    this.#claims.set(name, claim);
    this.#changed.add(claim);
    return claim;
  }

  #hearHolder(claim: Claim, atMs: number): Admission {
    if (claim.rivals.length === 0 && Math.abs(atMs - claim.heardMs) < HEARD_STEP_MS) return [];
    claim.heardMs = atMs;
    this.#changed.add(claim);
    const isDue = ({ isSecond, sinceMs }: Rival): boolean => !isSecond && Math.abs(atMs - sinceMs) > TRIAL_MS;
    // One that has not spoken since it lost the name has simply gone.
    claim.rivals = claim.rivals.filter((rival) => !isDue(rival) || rival.waitingBytes > 0);
    for (const rival of claim.rivals) {
      rival.aloneMs = null;
      if (isDue(rival)) this.#setAside(claim, rival);
    }
    return [];
  }

  #hearRival(claim: Claim, rival: Rival, sender: Sender, letter: Letter, atMs: number): Admission {
    const isFull = !rival.isSecond && rival.waitingBytes > MOST_WAITING_BYTES;
    rival.aloneMs ??= atMs;
    const hasGone = rival.isSecond ? atMs - rival.aloneMs > INHERIT_MS : atMs - claim.heardMs > TRIAL_MS;
    if (hasGone || (isFull && claim.heardMs <= rival.sinceMs)) {
      claim.rivals = claim.rivals.filter((other) => other !== rival);
      handOver(claim, sender, atMs);
      this.warnings.push(
        `Station ${claim.name} now sends from another database, as the earlier one is silent.`,
      );
      return this.#takeWaiting(claim, rival);
    }
    if (isFull) this.#setAside(claim, rival);
    if (rival.isSecond) return 'second';
    rival.waitingBytes += letter.data.length;
    const row = [claim.name, keyOf(rival), letter.subject, Buffer.from(letter.data)];
    this.#queries.run('INSERT INTO hub_waiting VALUES (?, ?, ?, ?)', ...row);
    return 'waits';
  }

  #addRival(claim: Claim, sender: Sender, sinceMs: number): Rival {
    const rival = { ...sender, sinceMs, isSecond: false, waitingBytes: 0, aloneMs: null };
    claim.rivals.push(rival);
    for (const forgotten of claim.rivals.splice(0, claim.rivals.length - MOST_SENDERS))
      this.#takeWaiting(claim, forgotten);
    return rival;
  }

  #setAside(claim: Claim, rival: Rival): void {
    rival.isSecond = true;
    this.#takeWaiting(claim, rival);
    this.warnings.push(
      `Two stations are named ${claim.name}, and the second is set aside. Give it its own --station.`,
    );
  }

  #takeWaiting({ name }: Claim, rival: Rival): Letter[] {
    const own = 'FROM hub_waiting WHERE station = ? AND sender = ?';
    const letters = this.#queries.all<Letter>(
      `SELECT subject, data ${own} ORDER BY rowid`,
      name,
      keyOf(rival),
    );
    this.#queries.run(`DELETE ${own}`, name, keyOf(rival));
    return letters;
  }
}

const keyOf = ({ record, run }: Sender): string => `${record} ${run}`;

function handOver(claim: Claim, sender: Sender, atMs: number): void {
  claim.earlier = [...claim.earlier, claim.holder].slice(-MOST_SENDERS);
  claim.holder = sender;
  claim.heardMs = atMs;
  for (const rival of claim.rivals) rival.aloneMs = null;
}
