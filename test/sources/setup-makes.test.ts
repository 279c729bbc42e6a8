import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Demultiplexer } from '../../src/protocols/demultiplexer.ts';
import { ackAck, ackNak, splitId } from '../../src/protocols/ubx/config/messages.ts';
import { readValset } from '../../src/protocols/ubx/config/valset.ts';
import { writeVersion } from '../../src/protocols/ubx/config/version.ts';
import { ubxFrame, ubxId, ubxPayload } from '../../src/protocols/ubx/frame.ts';
import { kindOf } from '../../src/sources/link/serial/port-kind.ts';
import { NMEA, SITE_M } from '../protocols/fixtures.ts';
import { scratch } from '../support/scratch.ts';
import { lg290p } from './receivers/lg290p.ts';
import { mosaic } from './receivers/mosaic.ts';
import { um980 } from './receivers/um980.ts';
import { wire } from './wire.ts';

const complaints = (link) => link.news.filter(({ type, topic }) => type === 'advice' && topic !== 'serial');
const sent = (device, pattern) => device.lines.filter((line) => pattern.test(line));
const MSM = { RTCM1077: 1, RTCM1087: 1, RTCM1097: 1, RTCM1127: 1 };

it.each([
  ['Unicore UM980, firmware R4.10Build7923', um980],
  ['Quectel LG290P, firmware LG290P03AANR01A03S', lg290p],
  ['Septentrio, on its port COM1', mosaic],
])('a %s is set up from the factory and after a restart, and nothing is saved', async (description, make) => {
  const device = make();
  const link = wire(device);
  for (let round = 0; round < 2; round++) {
    await link.run(20);
    const heard = await link.run(36);
    expect(heard.of('measurements')).toHaveLength(36);
    expect(heard.of('fix').length).toBeGreaterThanOrEqual(36);
    expect(new Set(heard.of('ephemeris').map(({ ephemeris }) => ephemeris.satellite)).size).toBeGreaterThan(
      5,
    );
    device.restart();
  }
  expect(link.news.filter(({ type }) => type === 'receiver')).toEqual([{ type: 'receiver', description }]);
  expect(complaints(link)).toEqual([]);
  expect(sent(device, /SAVE|RESET|SRR|CopyConfig|RCVRMODE,W|MODE |UNLOG|100[56]/)).toEqual([]);
});

it.each([
  [undefined, []],
  [['gps-l1l5'], ['GPSRawL5']],
  [
    ['gps-l1l2c', 'gps-l1l5'],
    ['GPSRawL2C', 'GPSRawL5'],
  ],
])('a Septentrio is asked for CNAV only by the services that need it (%j)', async (services, blocks) => {
  const device = mosaic();
  await wire(device, { services }).run(20);
  expect(device.lines.flatMap((line) => line.match(/GPSRawL\w+/) ?? [])).toEqual(blocks);
});

describe('a Unicore', () => {
  it('gets MSM4 where it refuses MSM7, and what it lacks is listed', async () => {
    const device = um980({ systems: ['G'], lacks: ['RTCM1087', 'RTCM1045'] });
    const link = wire(device);
    await link.run(20);
    expect(device.settings.logs).toMatchObject({ RTCM1077: 1, RTCM1084: 1, RTCM1046: 10 });
    expect(link.advice('set-up')).toEqual([expect.stringContaining('settings: RTCM 1045 (refused).')]);
  });

  it('as a base keeps its rare ephemerides, gets the others, and is dated by them', async () => {
    const logs = { ...MSM, RTCM1019: 30, RTCM1020: 60 };
    const device = um980({ mode: 'BASE', logs, elsewhere: ['RTCM1046 COM2 60'] });
    const link = wire(device);
    expect((await link.run(25)).of('measurements')).toHaveLength(25);
    expect(device.settings.logs).toEqual({ ...logs, RTCM1042: 10, RTCM1045: 10, RTCM1046: 10 });
    expect(complaints(link)).toEqual([]);
  });

  it.each([
    [undefined, [expect.stringContaining('--site')]],
    [SITE_M, []],
  ])('that has averaged its position earns advice unless there is a site (%#)', async (site, advice) => {
    const link = wire(um980({ systems: ['G'], mode: 'BASE TIME 60', logs: MSM }), { site });
    await link.run(10);
    expect(link.advice('base-position')).toEqual(advice);
  });

  it.each([
    [115_200, 115_200, []],
    [9_600, 9_600, [expect.stringContaining('115200 baud (port unknown)')]],
  ])('at 9600 baud, with another port at %i, ends at %i', async (otherBaud, baud, advice) => {
    const device = um980({ systems: ['G'], baud: 9_600, otherBaud, logs: { GPGGA: 1 } });
    const link = wire(device);
    await link.run(20);
    expect([device.settings.baud, link.speeds.at(-1)]).toEqual([baud, baud]);
    expect(link.advice('set-up')).toEqual(advice);
  });

  it('that has accepted everything and has no sky is left at its speed', async () => {
    const link = wire(um980({ systems: [], mode: 'BASE' }));
    await link.run(30);
    expect(link.speeds).toEqual([]);
  });
});

describe('a Quectel', () => {
  it('as a rover gets MSM7 at every tenth fix, and repeats its ephemerides', async () => {
    const device = lg290p({ systems: ['G'] });
    await wire(device).run(20);
    expect(sent(device, /,W,/).map((line) => line.slice(0, -3))).toEqual([
      '$PQTMCFGRTCM,W,7,0,-90.0,07,06,2,10',
      ...[1019, 1020, 1042, 1046].map((number) => `$PQTMCFGMSGRATE,W,RTCM3-${number},1`),
      ...[107, 108, 109, 112].map((series) => `$PQTMCFGMSGRATE,W,RTCM3-${series}X,10,0`),
    ]);
  });

  it.each([
    [1, 1],
    [2, 0],
  ])('as a base in survey mode %i keeps its MSM4, and gets no NMEA', async (surveyMode, warnings) => {
    const device = lg290p({ isBase: true, surveyMode });
    const link = wire(device);
    expect((await link.run(25)).of('ephemeris').length).toBeGreaterThan(5);
    expect(device.settings.PQTMCFGRTCM.join()).toBe('4,0,-90.0,07,06,2,10');
    expect(sent(device, /W,(RMC|GGA|RTCM3-\d+X)/)).toEqual([]);
    expect(link.advice('base-position')).toHaveLength(warnings);
  });

  it('that sends no MSM as a rover is left to the user, who is told what to type', async () => {
    const device = lg290p({ systems: ['G'], isEarly: true });
    const link = wire(device);
    await link.run(70);
    expect(link.advice('set-up-effect')).toEqual([
      expect.stringMatching(/no measurements.*: \$PQTMCFGRCVRMODE,W,2\*29 \$PQTMSAVEPAR\*5A \$PQTMSRR\*4B$/),
    ]);
    expect(sent(device, /SAVEPAR|SRR|RCVRMODE,W/)).toEqual([]);
  });
});

describe('a Septentrio', () => {
  const stream = (port, interval, ...blocks) => ({ port, blocks, interval });

  it("that sends GALRawINAV gets the other raw blocks, none twice, and keeps a log's streams", async () => {
    const streams = {
      Stream1: stream('COM1', 'sec1', 'MeasEpoch', 'PVTGeodetic', 'GALRawINAV', 'GLORawCA'),
      Stream10: stream('DSK1', 'sec30', 'MeasEpoch'),
    };
    const device = mosaic({ streams });
    const link = wire(device);
    expect((await link.run(15)).of('receiver-status').at(-1)).toMatchObject({
      jamming: 'none',
      antenna: 'ok',
    });
    expect(device.settings.streams).toMatchObject({
      Stream1: { blocks: [...streams.Stream1.blocks, 'ReceiverStatus', 'RFStatus'] },
      Stream9: stream('COM1', 'OnChange', 'GPSRawCA', 'GALRawFNAV', 'BDSRaw'),
      Stream10: streams.Stream10,
    });
  });

  it('whose streams are all in use is left as it is', async () => {
    const streams = Array.from({ length: 10 }, (_, at) => [
      `Stream${at + 1}`,
      stream('DSK1', 'sec1', 'MeasEpoch'),
    ]);
    const device = mosaic({ streams: Object.fromEntries(streams) });
    const link = wire(device);
    await link.run(10);
    expect(sent(device, /^setSBFOutput/)).toEqual([]);
    expect(link.advice('set-up')).toEqual([expect.stringContaining('MeasEpoch (no free stream)')]);
  });
});

describe('a u-blox without CFG-PRT, on UART2 behind a bridge', () => {
  const OUTPUT_KEYS = [0x20910008, 0x20910233, 0x209102a6, 0x2091035b];
  const [SEC_SIG_KEY, ITFM_KEY] = [0x20910636, 0x1041000d];

  function device(knownKeys, keysSet) {
    function answer({ bytes }) {
      const id = ubxId(bytes);
      if (id === 0x0a04) return writeVersion({ software: '', hardware: '', extensions: ['PROTVER=50.00'] });
      if (id === 0x0a36) return ubxFrame(id, Uint8Array.of(0, 0, 3 << 2, 0, 0, 1, 5, 6));
      const key = id === 0x068a && readValset(ubxPayload(bytes)).items[0][0];
      if (knownKeys.includes(key)) keysSet.push(key);
      return (knownKeys.includes(key) ? ackAck : ackNak).serialise(splitId(id));
    }
    return {
      next: () => NMEA,
      receive: (bytes) => Buffer.concat(new Demultiplexer().push(bytes).map(answer)),
    };
  }

  it.each([
    [[SEC_SIG_KEY], []],
    [[SEC_SIG_KEY, ITFM_KEY], []],
    [[ITFM_KEY], []],
    [[], [expect.stringContaining('jamming detection (refused)')]],
  ])('gets its outputs there, and whichever detectors it has (%#)', async (detectorKeys, advice) => {
    const [keys, keysSet] = [[...OUTPUT_KEYS, ...detectorKeys], []];
    const link = wire(device(keys, keysSet), {}, 'usb');
    await link.run(10);
    expect(keysSet).toEqual(keys);
    expect(link.advice('set-up')).toEqual(advice);
  });
});

it.each([
  ['1546', 'usb'],
  ['152a', 'usb'],
  ['1a86', 'uart'],
])('a ttyACM of vendor %s is a %s port', async (vendor, kind) => {
  const folder = scratch();
  for (const path of ['usb/1-1/1-1.0', 'ttyACM0']) mkdirSync(join(folder, path), { recursive: true });
  writeFileSync(join(folder, 'usb/1-1/idVendor'), `${vendor}\n`);
  symlinkSync(join(folder, 'usb/1-1/1-1.0'), join(folder, 'ttyACM0/device'));
  expect(await kindOf('/dev/ttyACM0', folder)).toBe(kind);
});
