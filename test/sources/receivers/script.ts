import { Demultiplexer } from '../../../src/protocols/demultiplexer.ts';
import { writeEpoch } from '../../../src/protocols/nmea/write.ts';
import { messageNumber, rtcm3Payload } from '../../../src/protocols/rtcm3/frame.ts';
import { garble } from '../../../src/simulator/device/device.ts';
import { rtcm3Writer } from '../../../src/simulator/output/rtcm3.ts';
import { VirtualReceiver } from '../../../src/simulator/receiver.ts';
import { SITE_M, START } from '../../protocols/fixtures.ts';

export const sky = (systems) =>
  new VirtualReceiver({ siteM: SITE_M, start: START, seed: 1, systems, warmStart: true });

/**
 * A receiver that takes lines of text, for `wire` and `plugIn`. `factory` gives its settings after a restart,
 * `answer` the reply to a line, and `second` a second of output.
 */
export function scripted({ factory, answer, second }) {
  let pending = '';
  const device = {
    settings: factory(),
    /** Every line that it has heard. */
    lines: [],
    restart: () => (device.settings = factory()),
    next(hostBaud = device.settings.baud) {
      const bytes = Buffer.concat(second(device.settings));
      return hostBaud === device.settings.baud ? bytes : garble(bytes, device.settings.baud, hostBaud);
    },
    receive(bytes, hostBaud) {
      if (hostBaud !== device.settings.baud) return Buffer.alloc(0);
      const lines = (pending + Buffer.from(bytes).toString('latin1')).split(/[\r\n]/);
      pending = lines.pop();
      device.lines.push(...lines.filter(Boolean));
      return Buffer.from(lines.map((line) => (line ? answer(line, device.settings) : '')).join(''), 'latin1');
    },
  };
  return device;
}

/** Each second of the sky as RTCM and NMEA. Like a receiver, it stores the ephemerides that it has decoded. */
export function rtcmSky(systems) {
  const [receiver, write, stored] = [sky(systems), rtcm3Writer(), new Map()];
  return () => {
    const second = receiver.step();
    const frames = new Demultiplexer().push(write(second)).map(({ bytes }) => bytes);
    const numbered = (list, number) => list.filter((frame) => messageNumber(rtcm3Payload(frame)) === number);
    // The number and the satellite are the first 18 bits.
    for (const frame of frames) stored.set([frame[3], frame[4], frame[5] >> 6].join(), frame);
    return {
      time: second.time,
      fresh: (number) => numbered(frames, number),
      stored: (number) => numbered([...stored.values()], number),
      sentences: (kind, laterS = 0) =>
        Buffer.from(writeEpoch({ ...second.fix, time: second.time + laterS }, []))
          .toString()
          .split(/(?<=\n)/)
          .filter((line) => line.slice(3, 6) === kind)
          .map((line) => Buffer.from(line)),
    };
  };
}
