import { toGeodetic } from '../../../src/gnss/geodesy.ts';
import { prnOf } from '../../../src/gnss/satellite.ts';
import { secondOfWeek, weekOf } from '../../../src/gnss/time.ts';
import { stamp } from '../../../src/protocols/sbf/block.ts';
import { sbfFrame } from '../../../src/protocols/sbf/frame.ts';
import { pvt } from '../../../src/protocols/sbf/pvt.ts';
import { head, type1 } from '../../../src/protocols/sbf/sub-blocks.ts';
import { packLnav } from '../../../src/protocols/ubx/lnav-words.ts';
import { scripted, sky } from './script.ts';

/** L1 C/A without a carrier. */
function subBlock({ satellite, signals: [{ pseudorangeM, dopplerHz, cn0DbHz }] }) {
  const codeMm = Math.round(1_000 * pseudorangeM);
  return type1.encode({
    ...{ type: 0, svid: prnOf(satellite), codeHigh: Math.floor(codeMm / 2 ** 32), codeLow: codeMm % 2 ** 32 },
    ...{ doppler: 1e4 * dopplerHz, carrierLow: 0, carrierHigh: -128, cn0: Math.round(4 * (cn0DbHz - 10)) },
    ...{ lockS: 65_535, info: 0, type2Count: 0 },
  });
}

function geodetic({ ecefM, satellites }) {
  const { latitudeRad: first, longitudeRad: second, heightM: third } = toGeodetic(ecefM);
  return pvt.encode({ mode: 1, error: 0, first, second, third, satellites });
}

const subframe = ({ satellite, bits }) => [
  [prnOf(satellite), 1, 0, 0, 0, 0],
  new Uint8Array(Uint32Array.from(packLnav(bits)).buffer),
];

/** A block's number, and the parts of each body in a second. It tracks GPS, and a Galileo whose pages fail their CRC. */
const BLOCKS = {
  MeasEpoch: [
    4027,
    ({ tracked }) => [
      [
        head.encode({ count: tracked.length, type1Bytes: 20, type2Bytes: 12, flags: 0 }),
        ...tracked.map(subBlock),
      ],
    ],
  ],
  PVTGeodetic: [4007, ({ fix }) => [[geodetic(fix)]]],
  GPSRawCA: [4017, ({ pages }) => pages.map(subframe)],
  GPSRawL2C: [4018, () => []],
  GPSRawL5: [4019, () => []],
  GALRawINAV: [4023, ({ time }) => (time % 2 ? [] : [[[71, 0, 0, 17, 0, 0], new Uint8Array(32)]])],
  GALRawFNAV: [4022, () => []],
  GLORawCA: [4026, () => []],
  BDSRaw: [4047, () => []],
  ReceiverStatus: [4014, () => [[new Uint8Array(6), [0b10, 0, 0, 0], new Uint8Array(4)]]],
  RFStatus: [4092, () => [[[0, 8, 0, 0, 0, 0]]]],
};

const describe = ([name, { port, blocks, interval }]) =>
  `  SBFOutput, ${name}, ${port}, ${blocks.join('+') || 'none'}, ${interval}\r\n`;

/** COM1 of a mosaic-X5, after its reference guide 4.15.0. It leaves the factory silent, at 115200 baud. */
export function mosaic({ streams = {} } = {}) {
  const receiver = sky(['G']);
  const empty = Array.from({ length: 10 }, (_, at) => [
    `Stream${at + 1}`,
    { port: 'none', blocks: [], interval: 'off' },
  ]);
  return scripted({
    factory: () => ({ baud: 115_200, streams: { ...Object.fromEntries(empty), ...streams } }),
    answer(line, settings) {
      const [command, name, port, block, interval] = line.split(/ *, */);
      const accept = (report) => `$R: ${line}\r\n${report}COM1>`;
      if (line.endsWith('SSSSSSSSSS')) return '\r\nCOM1>';
      if (command === 'setDataInOut') return accept('  DataInOut, COM1, auto, SBF+NMEA, (on)\r\n');
      if (command === 'getSBFOutput') return accept(Object.entries(settings.streams).map(describe).join(''));
      if (command !== 'setSBFOutput' || !(block.slice(1) in BLOCKS))
        return `$R? ${command}: Invalid command!\r\nCOM1>`;
      const blocks = [...new Set([...settings.streams[name].blocks, block.slice(1)])];
      settings.streams[name] = { port, blocks, interval };
      return accept(describe([name, settings.streams[name]]));
    },
    second(settings) {
      const second = receiver.step();
      const time = stamp.encode({
        millisecondOfWeek: 1_000 * secondOfWeek(second.time),
        week: weekOf(second.time),
      });
      const names = Object.values(settings.streams).flatMap(({ port, blocks }) =>
        port === 'COM1' ? blocks : [],
      );
      return names.flatMap((name) => {
        const [number, bodies] = BLOCKS[name];
        return bodies(second).map((parts) =>
          sbfFrame(number, Buffer.concat([time, ...parts].map((part) => Buffer.from(part)))),
        );
      });
    },
  });
}
