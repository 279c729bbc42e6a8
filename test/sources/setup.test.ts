import { describe, expect, it } from 'vitest';
import { sbfFrame } from '../../src/protocols/sbf/frame.ts';
import { NMEA } from '../protocols/fixtures.ts';
import { ublox, wire } from './wire.ts';

const hex = (link) => link.written.map((bytes) => bytes.toString('hex'));
const VERSION_POLL = 'b5620a0400000e34';
const PORT_POLL = 'b562060000000618';
const SEC_SIG_ON = 'b562068a09000001000035069120018746';

it.each([
  [{ services: ['gps-l1l5'], assessL5: true }, true],
  [{ services: ['gps-l1l5'] }, false],
  [{ assessL5: true }, false],
])("a u-blox is told to ignore L5's health flag only where that was chosen (%j)", async (options, isTold) => {
  const link = wire(ublox({ generation: 9, baud: 115_200 }), options);
  await link.run(8);
  // The bytes of application note UBX-21038688, table 1.
  expect(hex(link).includes('b562068a0900000100000100321001deed')).toBe(isTold);
});

describe.each([8, 9])('a u-blox of generation %i', (generation) => {
  it('is brought from NMEA at 9600 baud to raw data, and again after a restart', async () => {
    const device = ublox({ generation });
    const link = wire(device);
    for (let round = 0; round < 2; round++) {
      await link.run(12);
      expect(device.baud).toBe(115_200);
      expect((await link.run(10)).of('measurements')).toHaveLength(10);
      device.restart();
    }
    const rawx = generation === 8 ? /^b562060103000215012270$/ : /^b562068a090000010000a502912001/;
    expect(hex(link).filter((command) => rawx.test(command))).toHaveLength(2);
    const itfm = generation === 8 ? /^b56206390800f3ac62ad1e030000/ : /^b562068a0900000100000d00411001/;
    expect(hex(link).filter((command) => itfm.test(command))).toHaveLength(2);
    expect(link.news.filter(({ type }) => type === 'receiver' || type === 'advice')).toEqual([
      { type: 'receiver', description: expect.stringMatching(/^u-blox VIRTUAL-.\d, firmware/) },
    ]);
  });

  it('is set up again after a restart at the same speed', async () => {
    const device = ublox({ generation, baud: 115_200 });
    const link = wire(device);
    await link.run(8);
    device.restart();
    expect((await link.run(3)).of('measurements')).toHaveLength(0);
    await link.run(7);
    expect((await link.run(5)).of('measurements')).toHaveLength(5);
  });

  it('goes on when it refuses one setting and ignores another', async () => {
    const status = generation === 8 ? 'MON-HW' : 'MON-RF';
    const link = wire(ublox({ generation, refuses: [status], ignores: ['NAV-PVT'] }));
    await link.run(15);
    const commands = link.written.length;
    expect((await link.run(30)).of('measurements')).toHaveLength(30);
    expect(link.advice('set-up')).toEqual([
      expect.stringContaining(`NAV-PVT (no answer), ${status} (refused)`),
    ]);
    expect(link.written).toHaveLength(commands);
  });

  it('is read at the old speed when it ignores the new one', async () => {
    const link = wire(ublox({ generation, ignores: ['baud'] }));
    await link.run(20);
    expect((await link.run(5)).of('measurements')).toHaveLength(5);
    expect(link.advice('set-up')[0]).toContain('115200 baud (no answer)');
  });

  it('is only polled, and asked for SEC-SIG, when it sends all that it has', async () => {
    const link = wire(ublox({ generation, configured: true, baud: 38_400 }, ['E']));
    await link.run(60);
    expect(hex(link)).toEqual([VERSION_POLL, PORT_POLL, ...(generation === 9 ? [SEC_SIG_ON] : [])]);
  });
});

it('a passive link writes nothing', async () => {
  const link = wire(ublox(), { passive: true });
  await link.run(60);
  expect([link.written, link.speeds]).toEqual([[], [9_600]]);
});

it('a receiver of another make is asked three times, and read as it is', async () => {
  const link = wire({ next: () => NMEA, receive: () => [] });
  await link.run(600);
  expect(link.chunks).toHaveLength(600);
  expect(hex(link).filter((command) => command === VERSION_POLL)).toHaveLength(3);
  expect(link.advice('set-up')).toEqual([expect.stringMatching(/read as it is/)]);
});

it('a silent Septentrio that does not list its streams is woken, and a block that it lacks is listed', async () => {
  const numbers = { MeasEpoch: 4027, PVTGeodetic: 4007, GALRawINAV: 4023 };
  const [blocks, commands] = [new Set(), []];
  const link = wire({
    next: () => Buffer.concat([...blocks].map((number) => sbfFrame(number, new Uint8Array(8)))),
    receive(bytes) {
      const line = Buffer.from(bytes).toString().trim();
      if (line === 'SSSSSSSSSS') return Buffer.from('\r\nCOM2>');
      if (!line.startsWith('set')) return [];
      commands.push(line);
      const name = line.match(/\+(\w+)/)[1];
      if (name in numbers) blocks.add(numbers[name]);
      return Buffer.from(name === 'BDSRaw' ? '$R? setSBFOutput: invalid\r\nCOM2>' : `$R: ${line}\r\nCOM2>`);
    },
  });
  await link.run(60);
  // What stays unheard is asked for once more, when the first frames have come.
  expect([...new Set(commands)]).toEqual([
    'setDataInOut, COM2, , +SBF',
    'setSBFOutput, Stream9, COM2, +PVTGeodetic, sec1',
    ...['GPSRawCA', 'GALRawINAV', 'GALRawFNAV', 'GLORawCA', 'BDSRaw'].map(
      (name) => `setSBFOutput, Stream10, COM2, +${name}, OnChange`,
    ),
    ...['MeasEpoch', 'ReceiverStatus', 'RFStatus'].map(
      (name) => `setSBFOutput, Stream9, COM2, +${name}, sec1`,
    ),
  ]);
  expect(link.advice('set-up')).toEqual([expect.stringContaining('BDSRaw (refused)')]);
  expect(link.speeds).toEqual([]);
});
