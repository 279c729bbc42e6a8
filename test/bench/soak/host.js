// The computer that the station runs on: its process, its disk and its accidents.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Database from 'better-sqlite3';
import { build } from 'esbuild';
import { spoilPage } from '../../support/damage.ts';

/** So many epochs go to the station at once, while the next are being made. */
const BATCH = 40;

/** Bundled as the command is, since a loader would slow each start and count as the station's memory. */
export async function buildStation(folder) {
  const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));
  const outfile = join(folder, 'soak-station.mjs');
  symlinkSync(pathOf('../../../node_modules'), join(folder, 'node_modules'));
  await build({
    entryPoints: [pathOf('station.js')],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
  return outfile;
}

export class Host {
  /** Null while no station runs. */
  address = null;
  isDiskFull = false;
  #program;
  #settings;
  #process = null;
  #waiting = [];
  #feeding = null;

  constructor(program, settings) {
    this.#program = program;
    this.#settings = settings;
  }

  async start({ onFullDisk = false } = {}) {
    this.#process = fork(this.#program, {
      execArgv: ['--expose-gc'],
      serialization: 'advanced',
      // A full disk must not silence a station whose errors go to a file.
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.#process.stderr.pipe(process.stderr, { end: false });
    if (onFullDisk) await this.fillDisk(true);
    this.address = await this.#call('start', this.#settings);
  }

  async end({ isKilled = false } = {}) {
    await (isKilled ? this.drain() : this.ask('stop'));
    await this.switchOff();
  }

  async switchOff() {
    this.address = null;
    if (this.#process?.kill('SIGKILL')) await once(this.#process, 'exit');
  }

  /** Every write to a file fails, as on a full disk. */
  async fillDisk(isFull) {
    await this.drain();
    this.isDiskFull = isFull;
    execFileSync('prlimit', [`--pid=${this.#process.pid}`, `--fsize=${isFull ? 0 : 'unlimited'}:`]);
  }

  /** Zeroes a page of a stopped station's samples. Returns the second of each row that was on it. */
  zeroPage(share) {
    const leaves = this.read(
      "SELECT pageno, ncell FROM dbstat WHERE name = 'samples' AND pagetype = 'leaf' ORDER BY path",
    );
    const index = Math.floor(share * leaves.length);
    // In key order, one row on an inner page lies between each leaf and the next.
    const before = leaves.slice(0, index).reduce((sum, { ncell }) => sum + ncell + 1, 0);
    const { pageno, ncell } = leaves[index];
    const rows = this.read(
      'SELECT second FROM samples ORDER BY second, service LIMIT ? OFFSET ?',
      ncell,
      before,
    );
    spoilPage(this.#settings.db, pageno);
    return rows.map(({ second }) => second);
  }

  read(sql, ...values) {
    const database = new Database(this.#settings.db, { readonly: true });
    try {
      return database.prepare(sql).all(...values);
    } finally {
      database.close();
    }
  }

  async send(event) {
    if (this.#waiting.push(event) >= BATCH) await this.#flush();
  }

  /** Resolves when the station has taken all that was sent. */
  async drain() {
    await this.#flush();
    await this.#feeding;
  }

  async ask(command) {
    await this.drain();
    return this.#call(command);
  }

  async #flush() {
    await this.#feeding;
    if (this.#waiting.length > 0) this.#feeding = this.#call('feed', this.#waiting.splice(0));
  }

  #call(...message) {
    const child = this.#process;
    return new Promise((resolve, reject) => {
      const died = () => reject(new Error(`The station died during "${message[0]}".`));
      child.once('exit', died).once('message', ([answer]) => {
        child.off('exit', died);
        resolve(answer);
      });
      child.send(message);
    });
  }
}
