import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { whyNotOpen } from '../../src/sources/link/serial/causes.ts';
import { listPorts } from '../../src/sources/link/serial/scan.ts';
import { SPEEDS } from '../../src/sources/link/serial/speeds.ts';
import { cut, simulate } from '../protocols/fixtures.ts';
import { scratch } from '../support/scratch.ts';
import { ublox, wire } from './wire.ts';

const NOTHING = new Uint8Array(0);
const mute = () => ({ next: () => NOTHING, receive: () => NOTHING });

it.each(SPEEDS)('%i baud is found by listening, and no garbage is passed on', async (baud) => {
  const link = wire(ublox({ configured: true, baud }), { passive: true });
  const { of } = await link.run(25);
  expect(link.news.findLast(({ type }) => type === 'link').message).toBe(`Reading PORT at ${baud} baud`);
  expect(of('measurements').length).toBeGreaterThan(5);
  expect([...link.chunks[0].subarray(0, 2)]).toEqual([0xb5, 0x62]);
  expect(link.written).toEqual([]);
});

it.each([0.1, 3, 500])('a capture after %f s of silence arrives whole', async (seconds) => {
  const link = wire(mute(), {}, 'pseudo');
  await link.run(seconds);
  const capture = simulate(3).subarray(50);
  for (const chunk of cut(capture, [200])) {
    link.deliver(chunk);
    await link.run(0.2);
  }
  expect(Buffer.concat(link.chunks)).toEqual(capture);
  expect([link.opened.length, link.speeds]).toEqual([1, []]);
});

it('a port that goes silent is reopened once, and the advice ends with the silence', async () => {
  const device = ublox({ configured: true });
  const link = wire(device, { baud: 115_200, passive: true });
  await link.run(3);
  device.next = () => NOTHING;
  await link.run(300);
  expect(link.opened).toHaveLength(2);
  delete device.next;
  expect((await link.run(3)).of('measurements')).toHaveLength(3);
  expect(link.advice('serial')).toEqual([expect.stringMatching(/PORT is silent/), null]);
});

it('a port that only closes is reopened once', async () => {
  const link = wire(ublox({ configured: true }));
  await link.run(3);
  link.opened[0].bytes.complete();
  expect((await link.run(3)).of('measurements')).toHaveLength(3);
  expect(link.opened).toHaveLength(2);
});

it('garbage at every speed is reported once, and nothing is written', async () => {
  const link = wire(ublox({ baud: 2_400_000, configured: true }));
  await link.run(120);
  expect(link.advice('serial')).toEqual([expect.stringMatching(/at any speed from 4800 to 921600 baud/)]);
  expect(link.written).toEqual([]);
});

it('a given speed is kept, even a wrong one', async () => {
  const link = wire(ublox(), { baud: 38_400 });
  await link.run(10);
  expect(link.advice('serial')).toEqual([expect.stringMatching(/at 38400 baud. Leave out --baud/)]);
  expect(link.speeds).toEqual([]);
});

it('output that fills 9600 baud gets a warning with the speed needed', async () => {
  const link = wire(ublox({ configured: true, baud: 9_600 }, ['G', 'E']), { baud: 9_600 });
  await link.run(20);
  expect(link.advice('speed')).toEqual([expect.stringMatching(/at 9600 baud.*needs 115200 baud/)]);
});

it('a full link is made faster where that is allowed', async () => {
  const device = ublox({ configured: true, baud: 9_600 }, ['G', 'E']);
  const link = wire(device);
  await link.run(25);
  expect([device.baud, link.advice('speed').at(-1)]).toEqual([115_200, null]);
});

it('a denied port points to the dialout group', async () => {
  const error = new Error('Error: Permission denied, cannot open PORT');
  expect(await whyNotOpen('PORT', 9_600, error)).toMatch(/dialout/);
});

it.runIf(process.platform === 'linux')(
  'ports are listed by their stable names, without consoles',
  async () => {
    const root = scratch();
    const files = {
      'sys/class/tty/console/active': 'tty0 ttyAMA0\n',
      'sys/class/tty/ttyAMA0/device': '',
      'sys/class/tty/ttyACM0/device': '',
      'sys/class/tty/ttyS0/device': '',
      'sys/class/tty/ttyS0/type': '0\n',
      'sys/class/tty/ttyUSB0/device': '',
      'dev/ttyACM0': '',
    };
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), text);
    }
    const stable = join(root, 'dev/serial/by-id/usb-u-blox');
    mkdirSync(dirname(stable), { recursive: true });
    symlinkSync('../../ttyACM0', stable);
    expect(await listPorts(root)).toEqual([stable, join(root, 'dev/ttyUSB0')]);
  },
);
