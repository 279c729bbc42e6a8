import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { filter, firstValueFrom, lastValueFrom, skip, toArray } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  InputError,
  readReport,
  replayFiles,
  type StationOptions,
  simulate,
  startStation,
  verify,
} from '../src/index.ts';
import { sismonJson } from './support/cli.ts';
import { scratch } from './support/scratch.ts';

const site = '30,95,0';
const listen = '127.0.0.1:0';

/** A virtual receiver on loopback, for as long as the test lasts. */
function receiver(): Promise<string> {
  const stopping = new AbortController();
  return new Promise((onReady, reject) => {
    const played = simulate({
      site,
      listen,
      constellations: ['gps'],
      signal: stopping.signal,
      onReady,
    }).catch(reject);
    onTestFinished(() => {
      stopping.abort();
      return played;
    });
  });
}

describe('startStation', () => {
  it('counts, serves and stores, and leaves the process alone', async () => {
    const db = join(scratch(), 'a.db');
    const handlers = (): number => process.listenerCount('SIGINT') + process.listenerCount('SIGTERM');
    const before = handlers();
    const log = { info: vi.fn(), warn: vi.fn(), error: vi.fn() };
    const station = await startStation({ source: await receiver(), site, db, listen, log });
    onTestFinished(station.stop);
    const all = lastValueFrom(station.messages.pipe(toArray()));
    expect(station.counters()).toEqual({});
    await firstValueFrom(
      station.messages.pipe(
        filter(({ type }) => type === 'epoch'),
        skip(1),
      ),
    );
    expect((await fetch(`http://${station.address}/healthz`)).status).toBe(200);
    expect(handlers()).toBe(before);
    await Promise.all([station.stop(), station.stop(), station.stopped]);

    expect((await all)[0]).toMatchObject({ type: 'link', state: 'up' });
    expect(log.info).toHaveBeenCalledWith(`Listening on http://${station.address}`);
    const good = station.counters()['gps-l1']?.seconds.good;
    expect(good).toBeGreaterThanOrEqual(2);
    expect((await readReport({ db })).services['gps-l1']?.seconds.good).toBe(good);
    await expect(fetch(`http://${station.address}/healthz`)).rejects.toThrow();
  });

  it('releases its database when the start fails, and when it is stopped at once', async () => {
    const taken = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void taken.close());
    await once(taken, 'listening');
    const options = { source: await receiver(), db: join(scratch(), 'a.db'), listen };
    const { port } = taken.address() as AddressInfo;
    await expect(startStation({ ...options, listen: port })).rejects.toThrow(/port is in use/);
    await (await startStation(options)).stop();
    const station = await startStation(options);
    onTestFinished(station.stop);
    await expect(startStation(options)).rejects.toThrow(/another sismon is writing/);
  });

  it.each([
    [{ baud: 7 }, '--baud must be a whole number from 300 to 12000000'],
    [{ keepDay: 7 }, 'keepDay is not a known option. Did you mean keepDays?'],
    [{ limits: { 'gps-l1': { coverage: 7 } } }, 'limits.gps-l1.coverage must be a ratio'],
    [{ limits: { 'gps-1': {} } }, 'limits.gps-1 is not a known option. Did you mean gps-l1?'],
    [{ log: 'yes' }, 'log must have the methods'],
    [{}, 'Name the receiver'],
  ])('refuses %j before it opens anything', async (options, message) => {
    const db = join(scratch(), 'a.db');
    const error = await startStation({ db, ...options } as StationOptions).catch((error: Error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(String(error)).toContain(message);
    expect(existsSync(db)).toBe(false);
  });
});

it('replays and reports as the commands do, and takes limits', async () => {
  const folder = scratch();
  const [out, db] = [join(folder, 'a.ubx'), join(folder, 'a.db')];
  await simulate({ site, duration: 20, constellations: ['gps'], out });
  const report = await replayFiles(out, { site: [30, 95, 0], db });
  expect(report.services['gps-l1']?.samples).toBe(20);
  expect(report).toEqual(sismonJson('replay', out, '--site', site));
  expect(await readReport({ db })).toEqual(sismonJson('report', '--db', db));
  const { days } = await readReport({ db, day: '2025-01-15', limits: { 'gps-l1': { horizontal95: 3 } } });
  expect(days[0]?.verdicts).toContainEqual(expect.objectContaining({ standard: 'user', limit: 3 }));
  await expect(replayFiles([])).rejects.toThrow("files must be a file's path");
});

describe('simulate', () => {
  it('writes the same bytes to a stream as to a file', async () => {
    const [out, stream] = [join(scratch(), 'a.ubx'), new PassThrough()];
    const bytes = buffer(stream);
    await simulate({ duration: 2, out });
    await simulate({ duration: 2, out: stream });
    stream.end();
    expect((await bytes).equals(readFileSync(out))).toBe(true);
  });

  it('stops on its signal while it waits for a client', async () => {
    await expect(simulate({ listen, signal: AbortSignal.timeout(500) })).resolves.toBeUndefined();
  });
});

it('verify resolves on a miss, and says which', async () => {
  const path = join(scratch(), 'quiet.toml');
  writeFileSync(path, 'duration = 20\n[[expect.event]]\nkind = "interference"\nat = 5\nwithin = 5');
  const onOutcome = vi.fn();
  const result = await verify(path, { constellations: ['gps'], onOutcome });
  expect(result).toMatchObject({
    passed: false,
    scenarios: [{ scenario: 'quiet', checks: [{ passed: false }] }],
  });
  expect(onOutcome.mock.calls).toEqual([[result.scenarios[0]]]);
});
