import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { toUtc } from '../../src/gnss/leap-seconds.ts';
import { distance } from '../../src/gnss/vector.ts';
import { simulate, verify } from '../../src/index.ts';
import { ReceiverDecoder } from '../../src/protocols/decoder.ts';
import { until } from '../support/cli.ts';
import { circleAt, circleVelocityAt, driveFile, secondsTo, written } from '../support/drive.ts';
import { describeWith } from '../support/needs.ts';
import { ptyPair } from '../support/pty.ts';
import { replayed } from '../support/replay.ts';
import { convbin, rnx2rtkp } from '../support/rtklib.ts';
import { scratch } from '../support/scratch.ts';
import { capturePath } from '../support/stations.ts';

const START = '2025-01-15T12:00:00Z';
const SKY = { constellations: ['gps', 'galileo'], start: START };

async function captured(options) {
  const out = join(scratch(), 'drive.bin');
  await simulate({ ...SKY, out, ...options });
  return out;
}

const failed = ({ scenarios }) => scenarios[0].checks.filter(({ passed }) => !passed);

describeWith(['convbin', 'rnx2rtkp'], 'RTKLIB on a virtual drive', () => {
  it('follows 30 m/s to within 3 m at 95%, and finds the velocity in the Doppler', async () => {
    const capture = await captured({
      trajectory: driveFile(secondsTo(60)),
      rate: 2,
      constellations: ['gps'],
    });
    const solutions = rnx2rtkp(convbin(readFileSync(capture)));
    const at95 = (errorOf) => solutions.map(errorOf).sort((a, b) => a - b)[113];
    expect(solutions).toHaveLength(120);
    expect(at95(({ ecefM }, index) => distance(ecefM, circleAt(index / 2)))).toBeLessThan(3);
    expect(
      at95(({ velocityMPerS }, index) => distance(velocityMPerS, circleVelocityAt(index / 2))),
    ).toBeLessThan(0.1);
  });
});

describeWith(['socat'], 'a receiver on a trajectory, through a serial port', () => {
  it.each([
    ['passes', 0, []],
    [
      'fails when it is half a second late',
      0.5,
      [/^receiver .* 1[56]\./, /^gps-l1 .* 1[456]\./, /^the receiver's fix .* worst horizontal 1[56]\./],
    ],
  ])('%s', async (_, lateS, misses) => {
    const scenario = written(
      'drive.toml',
      `trajectory = '${driveFile(secondsTo(40))}'\nstart = "${START}"\nduration = 30
      expect.bounds = [{ from = 0, to = 30, horizontal = 3 }]
      expect.figure = [
        { service = "receiver", name = "allInView.horizontal95", max = 3 },
        { name = "allInView.horizontal95", max = 3 },
      ]`,
    );
    const pty = await ptyPair();
    const said = [];
    const verified = verify(scenario, {
      port: pty.monitor,
      baud: 115_200,
      passive: true,
      onWarning: (text) => said.push(text),
    });
    await until(() => said.length > 0);
    const stop = new AbortController();
    const trajectory = driveFile(secondsTo(40), (timeS) => circleAt(timeS - lateS));
    const played = simulate({
      ...SKY,
      trajectory,
      port: pty.receiver,
      fast: true,
      signal: stop.signal,
    }).catch(() => {});
    const outcome = await verified;
    stop.abort();
    await pty.stop();
    await played;
    expect(failed(outcome).map(({ expected, observed }) => `${expected} ${observed}`)).toEqual(
      misses.map((miss) => expect.stringMatching(miss)),
    );
  });
});

describe('a replay against a trajectory', () => {
  it.each([
    ['ubx', 20, 'gps-l1'],
    ['rtcm3', 5, 'gps-l1'],
    ['nmea', 10, 'receiver'],
  ])('measures %s at %i Hz as at rest', async (format, rate, service) => {
    const trajectory = driveFile(secondsTo(10));
    const capture = await captured({ trajectory, format, rate, constellations: ['gps'] });
    const { services, events, site } = await replayed(capture, {
      trajectory,
      trajectoryStart: START,
      date: '2025-01-15',
    });
    expect([events, site.origin]).toEqual([[], 'trajectory']);
    expect(services[service].seconds.good).toBeGreaterThanOrEqual(10);
    expect(services[service].allInView.horizontal95).toBeLessThan(2);
  });

  it("allows for the receiver's clock, which is 15 m at 300 m/s", async () => {
    const trajectory = driveFile(secondsTo(10, 0.1), (timeS) => circleAt(10 * timeS));
    const scenario = written(
      'step.toml',
      'fault = [{ kind = "receiver-clock-step", at = 1, milliseconds = 50 }]',
    );
    const { services } = await replayed(await captured({ scenario, trajectory }), { trajectory });
    for (const name of ['gps-l1', 'receiver']) expect(services[name].allInView.horizontal95).toBeLessThan(2);
  });

  it('blames a wrong trajectory, and never a satellite', async () => {
    const straight = (timeS) => circleAt(0).map((part, axis) => part + (axis === 2 ? 30 * timeS : 0));
    const capture = await captured({ trajectory: driveFile(secondsTo(70), straight) });
    const eventsWith = async (positionAt) =>
      (await replayed(capture, { trajectory: driveFile(secondsTo(100), positionAt) })).events.map(
        ({ kind, message }) => `${kind}: ${message}`,
      );
    expect(await eventsWith((timeS) => straight(timeS - 18))).toEqual([
      expect.stringMatching(/^site-mismatch: .* 18 s later.*UTC or GPS/),
    ]);
    expect(
      await eventsWith((timeS) =>
        straight(timeS).map((part, axis) => part - 40 * [-0.239, 0.971, 0.024][axis]),
      ),
    ).toEqual([expect.stringMatching(/^site-mismatch: .*sea level/)]);
    for (const jumpM of [12, 25, 100]) {
      const events = await eventsWith((timeS) => straight(timeS + (timeS > 30 ? jumpM / 30 : 0)));
      expect(
        events.filter((event) => !/trajectory/.test(event)),
        `${jumpM} m`,
      ).toEqual([]);
    }
  });

  it('counts what it does not cover as missed, says why, and fails a test', async () => {
    const capture = await captured({ trajectory: driveFile(secondsTo(29)) });
    const trajectory = driveFile(secondsTo(24).filter((timeS) => timeS < 10 || timeS > 14));
    const { services, notes, events } = await replayed(capture, { trajectory });
    expect([services['gps-l1'].seconds, events]).toMatchObject([{ good: 20, missed: 10 }, []]);
    expect(notes.join()).toMatch(/has gaps.*12:00:10Z/);
    expect(notes.join()).toMatch(/outside that, the first at \S+12:00:25Z/);
    const scenario = written('quiet.toml', 'expect.nothing_else = true');
    expect(failed(await verify(scenario, { capture, trajectory }))).toMatchObject([
      { expected: 'the trajectory covers the run', observed: expect.stringMatching(/^20 of 30 s/) },
    ]);
    await expect(replayed(capture, { trajectory, trajectoryStart: '2025-01-16' })).rejects.toThrow(
      /covers none/,
    );
    await expect(captured({ trajectory, duration: 60 })).rejects.toThrow(/at most 25 s/);
  });
});

describeWith(['shared'], 'a real walk against its own fixes', () => {
  it('raises nothing, and finds those fixes exact', async () => {
    const walk = capturePath('walking-4hz.ubx');
    const { events, services } = await replayed(walk, { trajectory: walk });
    expect(events.filter(({ kind }) => kind !== 'status-change')).toEqual([]);
    expect(services.receiver.allInView.horizontal95).toBe(0);
    expect(services['galileo-e1'].seconds.good).toBeGreaterThan(70);
  });
});

it("starts now, and sends no epoch before the computer's clock reaches it", async () => {
  const decoder = new ReceiverDecoder();
  const fixes = [];
  let closed = Promise.resolve();
  const before = Date.now() / 1000;
  await simulate({
    ...{ start: 'now', rate: 5, duration: 1, constellations: ['gps'], listen: '127.0.0.1:0' },
    onReady(address) {
      const client = connect(Number(new URL(address).port), '127.0.0.1').on('data', (bytes) => {
        for (const { type, time } of decoder.push(bytes))
          if (type === 'fix') fixes.push({ utc: toUtc(time), heard: Date.now() / 1000 });
      });
      closed = new Promise((resolve) => client.on('close', resolve));
    },
  });
  await closed;
  expect(fixes.map(({ utc }) => (utc % 1).toFixed(1))).toEqual(['0.0', '0.2', '0.4', '0.6', '0.8']);
  for (const { utc, heard } of fixes) expect([utc >= before, utc <= heard + 0.005]).toEqual([true, true]);
});
