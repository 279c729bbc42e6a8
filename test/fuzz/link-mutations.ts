import { addChecks, removeChecks } from '../../src/navigation/beidou/bch.ts';
import { writeBits } from '../../src/navigation/bits.ts';
import { fnavPage, inavPage, openInav } from '../../src/navigation/galileo/pages.ts';
import { addHamming } from '../../src/navigation/glonass/hamming.ts';
import { withCrc } from '../../src/navigation/gps/cnav/messages.ts';
import { addParity, removeParity } from '../../src/navigation/gps/parity.ts';
import { Demultiplexer } from '../../src/protocols/demultiplexer.ts';
import { nmeaSentence } from '../../src/protocols/nmea/write.ts';
import { messageNumber, rtcm3Frame, rtcm3Payload } from '../../src/protocols/rtcm3/frame.ts';
import { sbfBody, sbfFrame, sbfNumber } from '../../src/protocols/sbf/frame.ts';
import { ubxFrame, ubxId, ubxPayload } from '../../src/protocols/ubx/frame.ts';
import { Random } from '../../src/simulator/random.ts';

/** FUZZ_RUNS multiplies the number of cases. */
export const runs = (count) => Math.ceil(count * Number(process.env.FUZZ_RUNS ?? 1));

export function diceOf(seed, name) {
  const random = new Random(seed, name);
  const below = (limit) => Math.floor(random.between(0, limit));
  return { below, pick: (list) => list[below(list.length)], chance: (share) => random.between(0, 1) < share };
}

const FLOATS = [NaN, Infinity, -Infinity, 0, 1e-310, 1, -1, 2.9e8, 9e7, -2e10, 3e38, -3e38, 1e200, 1.7e308];
const WORDS = [
  '',
  '0',
  '-1',
  '1e999',
  '1e300',
  'NaN',
  '.',
  '-',
  '235960',
  '000000',
  '999999',
  '311299',
  '9999',
];
const LONG_WORDS = ['9'.repeat(20), '9'.repeat(200), '9'.repeat(400), `-${'9'.repeat(200)}`, '__proto__'];

/** One change, to be made in place to any number of messages of about this length. */
function byteChange({ below, pick, chance }, length) {
  // Times, counts and lengths stand near the start.
  const at = below(chance(0.4) ? Math.min(length, 16) : length);
  const [bit, width, value, float] = [8 * at + below(8), 1 + below(32), below(2 ** 32), pick(FLOATS)];
  const fill = pick([0, 0xff, 0x80, 0x7f]);
  const field = pick([0, 2 ** width - 1, 2 ** (width - 1), value % 2 ** width]);
  const write = (bytes, source, to) => to + source.byteLength <= bytes.length && bytes.set(source, to);
  return pick([
    (bytes) => (bytes[at] ^= 1 << (bit % 8)),
    (bytes) => bytes.fill(fill, at, at + Math.ceil(width / 4)),
    (bytes) => bit + width <= 8 * bytes.length && writeBits(bytes, bit, width, field),
    (bytes) => bit + width <= 8 * bytes.length && writeBits(bytes, bit, width, below(2 ** width)),
    (bytes) => write(bytes, new Uint8Array(Float32Array.of(float).buffer), at & ~3),
    (bytes) => write(bytes, new Uint8Array(Float64Array.of(float).buffer), at & ~7),
  ]);
}

/** Makes the same few changes to a copy of each message that it is given. */
function changer(dice, length) {
  const changes = Array.from({ length: 1 + dice.below(3) }, () => byteChange(dice, length));
  return (bytes) => {
    const copy = Uint8Array.from(bytes);
    for (const change of changes) change(copy);
    return copy;
  };
}

const fieldsOf = (frame) => Buffer.from(frame).toString('latin1').slice(1).split('*')[0].split(',');

function sentenceChanger({ below, pick }, frame) {
  const [at, word] = [1 + below(fieldsOf(frame).length), pick([...WORDS, ...LONG_WORDS, `${below(1e6)}`])];
  return (bytes) => nmeaSentence(fieldsOf(bytes).toSpliced(at, 1, word).join(','));
}

const BINARY = {
  ubx: { kindOf: ubxId, open: ubxPayload, close: ubxFrame },
  sbf: { kindOf: sbfNumber, open: sbfBody, close: sbfFrame },
  rtcm3: {
    kindOf: (frame) => messageNumber(rtcm3Payload(frame)),
    open: rtcm3Payload,
    close: (_, payload) => rtcm3Frame(payload),
  },
};

function frameChanger(dice, { protocol, bytes }) {
  if (protocol === 'nmea') return sentenceChanger(dice, bytes);
  const { kindOf, open, close } = BINARY[protocol];
  const change = changer(dice, open(bytes).length);
  const length = dice.chance(0.1) ? dice.below(open(bytes).length) : undefined;
  return (frame) => close(kindOf(frame), change(open(frame)).subarray(0, length));
}

export const framesOf = (bytes) =>
  new Demultiplexer()
    .push(bytes)
    .filter(({ protocol }) => protocol !== 'discarded')
    .map((frame) => ({
      ...frame,
      kind: BINARY[frame.protocol]?.kindOf(frame.bytes) ?? fieldsOf(frame.bytes)[0],
    }));

/** Changes some or all of the frames of a few kinds, and repairs their checksums. */
export function withBadFrames(dice, frames) {
  const changed = frames.map(({ bytes }) => bytes);
  const samples = [...new Map(frames.map((frame) => [frame.kind, frame])).values()];
  for (let left = 1 + dice.below(4); left > 0; left--) {
    const sample = dice.pick(dice.chance(0.5) ? samples : frames);
    const [share, isSteady] = [dice.pick([0.05, 0.5, 1]), dice.chance(0.6)];
    const steady = frameChanger(dice, sample);
    for (const [index, frame] of frames.entries()) {
      if (frame.kind !== sample.kind || !dice.chance(share)) continue;
      changed[index] = (isSteady ? steady : frameChanger(dice, frame))(changed[index]);
    }
  }
  return Buffer.concat(changed);
}

/** Loses, repeats, moves and overwrites stretches, and repairs nothing. */
export function withBadBytes(dice, bytes) {
  let result = Buffer.from(bytes);
  for (let left = 1 + dice.below(8); left > 0; left--) {
    const [at, from, reach] = [dice.below(result.length), dice.below(bytes.length), dice.pick([2, 50, 9000])];
    const other = bytes.subarray(from, from + dice.below(reach));
    const middle = dice.chance(0.5) ? other : Uint8Array.from(other, () => dice.below(256));
    const lost = dice.below(Math.min(reach, result.length / 4));
    result = Buffer.concat([result.subarray(0, at), middle, result.subarray(at + lost)]);
  }
  return result;
}

const BEIDOU = [removeChecks, addChecks];
const PAGE_CHECKS = {
  'gps-lnav': [removeParity, addParity],
  'gps-cnav': [(bits) => bits, withCrc],
  'galileo-inav': [openInav, inavPage],
  'galileo-fnav': [(bits) => bits, fnavPage],
  'glonass-fdma': [(bits) => bits, addHamming],
  'beidou-d1': BEIDOU,
  'beidou-d2': BEIDOU,
};

/** Changes navigation pages and repairs their check bits. A change is steady, since a set must repeat to count. */
export function pageChanger(dice) {
  const changers = Array.from({ length: 4 }, () => changer(dice, dice.pick([10, 16, 30])));
  const [sparseness, isScattered] = [dice.pick([1, 3, 10]), dice.chance(0.5)];
  return (page) => {
    const [open, close] = PAGE_CHECKS[page.kind];
    const data = open(page.bits);
    const turn = Number(page.satellite.slice(1)) + (isScattered ? data.at(-3) : 0);
    const change = changers[turn % (changers.length * sparseness)];
    return change ? { ...page, bits: close(change(data)) } : page;
  };
}
