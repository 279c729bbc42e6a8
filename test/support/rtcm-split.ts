import { readFileSync } from 'node:fs';
import { Demultiplexer } from '../../src/protocols/demultiplexer.ts';
import { messageNumber, rtcm3Payload } from '../../src/protocols/rtcm3/frame.ts';

const EPHEMERIDES = [1019, 1020, 1042, 1044, 1045, 1046];

/** The RTCM frames of a stream in runs, each of ephemerides alone or of everything else. */
export function runsOf(bytes) {
  const runs = [];
  for (const frame of new Demultiplexer().push(bytes).filter(({ protocol }) => protocol === 'rtcm3')) {
    const isEphemeris = EPHEMERIDES.includes(messageNumber(rtcm3Payload(frame.bytes)));
    if (runs.at(-1)?.isEphemeris !== isEphemeris) runs.push({ isEphemeris, frames: [] });
    runs.at(-1).frames.push(frame.bytes);
  }
  return runs.map(({ isEphemeris, frames }) => ({ isEphemeris, bytes: Buffer.concat(frames) }));
}

export function split(path) {
  const runs = runsOf(readFileSync(path));
  const half = (wanted) =>
    Buffer.concat(runs.filter(({ isEphemeris }) => isEphemeris === wanted).map(({ bytes }) => bytes));
  return { observations: half(false), ephemerides: half(true) };
}
