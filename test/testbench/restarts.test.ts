import { describe, expect, it, vi } from 'vitest';
import { writeRestart } from '../../src/protocols/ubx/config/reset.ts';
import { ubxFrame } from '../../src/protocols/ubx/frame.ts';
import { Restarts } from '../../src/testbench/receiver/restarts.ts';
import { checkSeries } from '../../src/testbench/receiver/series.ts';
import { ReceiverWatch } from '../../src/testbench/receiver/watch.ts';
import { simulate } from '../../src/testbench/simulate.ts';
import { verify } from '../../src/testbench/verify.ts';
import { SITE_M } from '../protocols/fixtures.ts';
import { lg290p } from '../sources/receivers/lg290p.ts';
import { mosaic } from '../sources/receivers/mosaic.ts';
import { um980 } from '../sources/receivers/um980.ts';
import { ublox, wire } from '../sources/wire.ts';
import { describeWith } from '../support/needs.ts';
import { ptyPair } from '../support/pty.ts';
import { linesOf, scenarioFile } from './scenario.ts';

const restart = (keys) => `expect.restart = [{ hold = 1, spread = 0, ${keys} }]`;

describeWith(['socat'], 'time to first fix through pseudo-terminals', () => {
  async function bench(coldStartS) {
    const path = scenarioFile(`site = "1.35,103.82,40"\nvirtual_receiver.cold_start = ${coldStartS}
      ${restart(`kind = "cold", times = ${coldStartS > 2 ? 1 : 2}, max = 7`)}`);
    const pty = await ptyPair();
    const stop = new AbortController();
    const playing = simulate({ scenario: path, port: pty.receiver, signal: stop.signal });
    const result = await verify(path, { port: pty.monitor }).finally(() => stop.abort());
    await playing;
    return result;
  }

  it('passes a quick receiver, and fails a slow one for being slow', async () => {
    const [quick, slow] = await Promise.all([bench(2), bench(9)]);
    expect(linesOf(quick)).toEqual([expect.stringMatching(/^pass median .* of 2$/)]);
    expect(linesOf(slow)).toEqual([expect.stringMatching(/^FAIL median .* of 1; over the limit: max$/)]);
    // It counts from the epoch before the command.
    expect(slow.scenarios[0].checks[0].timesS[0]).toBeGreaterThan(7);
  });
});

describe('on the virtual receiver', () => {
  it.each([
    ['virtual_receiver.warm_start = 9', '', 'pass median 9 s, 95% 9 s, max 9 s of 2'],
    [
      'virtual_receiver.warm_start = 11',
      '',
      'FAIL median 11 s, 95% 11 s, max 11 s of 2; over the limit: 95%',
    ],
    ['virtual_receiver.ignores_restarts = true', '', 'FAIL restart 1: the fix went on unbroken'],
    ['virtual_receiver.ignores_restarts = true', ', timeout = 4', 'FAIL restart 1: the fix went on unbroken'],
    ['', ', timeout = 15', 'FAIL restart 1: no fix within 15 s'],
    ['duration = 14\nvirtual_receiver.warm_start = 9', '', 'FAIL restart 2: the run ended first; median 9 s'],
    [
      'fault = [{ kind = "jamming", db = 60 }]',
      ', timeout = 5',
      'FAIL restart 1: not sent, as the receiver had no fix',
    ],
  ])('%j%s: %s', async (text, keys, line) => {
    const path = scenarioFile(`${text}\n${restart(`kind = "warm", times = 2, p95 = 10${keys}`)}`);
    expect(linesOf(await verify(path))[0]).toContain(line);
  });

  it.each([
    [{ capture: 'any.ubx' }, /a capture cannot be restarted/],
    [{ source: 'tcp://127.0.0.1:9' }, /no commands over a network/],
    [{ port: 'nowhere', passive: true }, /Leave out --passive/],
    [{ format: 'nmea' }, /only with format = "ubx"/],
  ])('refuses restarts with %j', async (options, cause) => {
    await expect(verify(scenarioFile(restart('kind = "hot", max = 5')), options)).rejects.toThrow(cause);
  });

  it('refuses a restart without a limit', async () => {
    await expect(verify(scenarioFile(restart('kind = "hot"')))).rejects.toThrow(
      /max or median or p95 is needed/,
    );
  });

  it('loses its settings in a whole reset only', () => {
    const device = ublox({ configured: true });
    device.receive(ubxFrame(0x0601, Uint8Array.of(0x02, 0x15, 0)));
    expect([device.receive(writeRestart('cold')).length, device.isRaw]).toEqual([0, false]);
    device.receive(ubxFrame(0x0604, Uint8Array.of(0, 0, 1, 0)));
    expect(device.isRaw).toBe(true);
  });
});

it('gives the median, and the 95% by nearest rank', () => {
  const timesS = Array.from({ length: 40 }, (_, index) => 40 - index);
  expect(checkSeries('t', { median: 20.5, p95: 38 }, timesS, undefined)).toMatchObject({
    observed: 'median 20.5 s, 95% 38 s, max 40 s of 40',
    passed: true,
  });
  expect(checkSeries('t', { max: 5 }, [], undefined).passed).toBe(false);
});

describe('timing', () => {
  const fix = (time, more = {}) => ({ type: 'fix', time, ecefM: SITE_M, ...more });
  const expected = { kind: 'hot', times: 1, hold: 1, spread: 0, timeout: 20, max: 9 };

  it('takes neither a queued fix nor its repeat in another protocol for the first', () => {
    const restarts = new Restarts([expected], () => true);
    for (const atS of [0, 1, 2]) restarts.add(fix(100 + atS), atS);
    restarts.tick(2);
    restarts.add(fix(103), 2.5);
    restarts.add(fix(104, { ecefM: null }), 3);
    restarts.add(fix(103.004), 3.1);
    restarts.add(fix(108), 8);
    expect(restarts.checks()[0].timesS).toEqual([6]);
  });

  it('takes no held position for a fix', () => {
    const restarts = new Restarts([expected], () => true);
    for (let atS = 0; atS < 30; atS++) {
      restarts.add(fix(100 + atS, { isHeld: true }), atS);
      restarts.tick(atS);
    }
    expect(restarts.checks()[0].observed).toMatch(/repeats a fixed position/);
  });
});

describe("each make's commands", () => {
  const BOOT_S = 8;

  /** Restarts a device in each way. It is deaf and silent while it boots. */
  async function restarted(device, isCommand, { reply = () => '', onCommand = () => {} }) {
    const [commands, { next, receive }] = [[], device];
    let [bootingS, heard] = [0, 0];
    const booting = {
      next(baud) {
        const bytes = next.call(device, baud);
        return bootingS-- > 0 ? [] : bytes;
      },
      receive(bytes, baud) {
        const line = Buffer.from(bytes).toString('latin1').trim();
        if (bootingS > 0) return [];
        if (!isCommand(line)) return receive.call(device, bytes, baud);
        commands.push(line);
        bootingS = reply(line).startsWith('$R?') ? 0 : BOOT_S;
        onCommand(link);
        return Buffer.from(reply(line));
      },
    };
    const restart = ['hot', 'warm', 'cold'].map((kind) => ({
      kind,
      times: 1,
      hold: 5,
      spread: 0,
      timeout: 60,
      max: 20,
    }));
    const watch = new ReceiverWatch({ expect: { restart } }, () => SITE_M);
    const link = wire(booting, { onRestartable: (command) => (watch.command = command) });
    for (let nowS = 0; !watch.isOver; nowS += 0.25) {
      await vi.advanceTimersByTimeAsync(250);
      while (heard < link.chunks.length) watch.hear(link.chunks[heard++], nowS);
      watch.tick(nowS);
    }
    return { commands, link, lines: linesOf({ scenarios: [{ checks: watch.checks(null) }] }) };
  }

  const upperBounds = Array(3).fill(expect.stringMatching(/^pass .* 1 may be shorter/));

  it('u-blox: resets GNSS alone', async () => {
    const { commands, lines } = await restarted(ublox(), (line) => line.startsWith('\xb5b\x06\x04'), {});
    const payloads = commands.map((line) => Buffer.from(line, 'latin1').toString('hex', 6, 10));
    expect([payloads, lines]).toEqual([['00000200', '01000200', 'ffff0200'], upperBounds]);
  });

  it('Septentrio: goes on when its USB port has vanished', async () => {
    const { commands, lines, link } = await restarted(mosaic(), (line) => line.startsWith('exeReset'), {
      reply: (line) => `$R: ${line}\r\nSTOP>`,
      onCommand: ({ opened }) => setTimeout(() => opened.at(-1).bytes.complete(), 100),
    });
    expect(commands).toEqual(
      ['none', 'SatData', 'PVTData+SatData'].map((what) => `exeResetReceiver, Soft, ${what}`),
    );
    expect([lines, link.opened.length]).toEqual([upperBounds, 4]);
  });

  it('Septentrio: tells of a refusal', async () => {
    const { lines } = await restarted(mosaic(), (line) => line.startsWith('exeReset'), {
      reply: () => '$R? exeResetReceiver: Not authorized!\r\nCOM1>',
    });
    expect(lines).toEqual(Array(3).fill('FAIL restart 1: the receiver refused the command'));
  });

  it('Unicore: is set up again after it has come back silent', async () => {
    const device = um980({ systems: ['G'] });
    const { commands, lines } = await restarted(device, (line) => line.includes('RESET'), {
      reply: (line) => `$command,${line},response: OK*00\r\n`,
      onCommand: () => device.restart(),
    });
    expect([commands, lines]).toEqual([
      ['RESET', 'RESET EPHEM', 'RESET EPHEM ALMANAC IONUTC POSITION'],
      upperBounds,
    ]);
  });

  it("Quectel: sends the manual's own examples", async () => {
    const device = lg290p({ systems: ['G'] });
    const { commands, lines } = await restarted(device, (line) => /PQTM(HOT|WARM|COLD)/.test(line), {
      onCommand: () => device.restart(),
    });
    expect([commands, lines]).toEqual([['$PQTMHOT*4B', '$PQTMWARM*11', '$PQTMCOLD*1C'], upperBounds]);
  });
});
