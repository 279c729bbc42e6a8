import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ubxFrame } from '../../src/protocols/ubx/frame.ts';
import { monRf } from '../../src/protocols/ubx/mon-rf.ts';
import { assessed, eventsOver } from '../support/monitor.ts';
import { describeWith, shared } from '../support/needs.ts';
import { decode } from './fixtures.ts';

const secSig = (...bytes) => ubxFrame(0x2709, Uint8Array.from(bytes));
const first = (jamming, spoofing) => secSig(1, 0, 0, 0, jamming, 0, 0, 0, spoofing, 0, 0, 0);
/** With one frequency, L1, which is jammed. */
const later = (flags, version = 2) => secSig(version, flags, 0, 1, 0xfc, 0x09, 0x18, 1);

const BAND = { blockId: 0, antennaStatus: 2, antennaPower: 1, noise: 90, gainCount: 0, jammingIndicator: 51 };
const frontEnd = (flags) => monRf.serialise({ version: 0, count: 1 }, [{ ...BAND, flags }]);

describe('SEC-SIG', () => {
  it.each([
    [first(0b011, 0b0011), 'none', 'none'],
    [first(0b111, 0b0101), 'critical', 'indicated'],
    [first(0b100, 0b0110), 'unknown', 'unknown'],
    [later(0b0_001_1_01_1), 'none', 'none'],
    [later(0b0_011_1_10_1), 'warning', 'affirmed'],
    [later(0b0_010_1_10_0, 3), 'unknown', 'indicated'],
    [later(0b0_111_1_00_1), 'unknown', 'unknown'],
  ])('gives the state of each detector that is on (%#)', (frame, jamming, spoofing) => {
    expect(decode(frame).events).toMatchObject([{ type: 'receiver-status', jamming, spoofing }]);
  });

  it('is skipped when cut short, or of an unknown version', () => {
    const { events } = decode(secSig(1, 0, 0, 0, 3), secSig(2), later(0xff, 9));
    expect(events.map(({ reason }) => reason)).toEqual(['corrupt', 'corrupt', 'unsupported']);
  });

  it('is joined with MON-RF, and forgotten once it stops', () => {
    const { events } = decode(later(0b0_011_1_10_1), ...Array(6).fill(frontEnd(0)));
    const radio = { type: 'receiver-status', jammingLevel: 0.2, gain: 0, antenna: 'ok' };
    expect(events[5]).toEqual({ ...radio, jamming: 'warning', spoofing: 'affirmed' });
    expect(events[6]).toEqual({ ...radio, jamming: 'unknown' });
    expect(decode(frontEnd(3), first(0b101, 0)).events[1].jamming).toBe('critical');
  });

  it.each([
    [2, null],
    [3, 'The receiver has confirmed spoofing.'],
  ])('with spoofing in state %i gives the interference %s', (state, interference) => {
    const [status] = decode(later((state << 4) | 0b1011)).events;
    const run = assessed(eventsOver(5).map((event) => (event.type === 'receiver-status' ? status : event)));
    expect(run.of('epoch').at(-1).interference).toBe(interference);
    expect(run.of('advice')).toMatchObject([{ topic: 'spoofing' }]);
  });
});

it('a fix in time mode is neither a lost fix nor a perfect one', () => {
  const fixes = eventsOver(10).filter(({ type }) => type === 'fix');
  const run = assessed(fixes.map((fix, second) => (second < 4 ? fix : { ...fix, isHeld: true })));
  expect(run.of('epoch')).toHaveLength(4);
  const held = assessed(fixes.map((fix) => ({ ...fix, isHeld: true })));
  expect(held.of('advice').map(({ topic }) => topic)).toEqual(['fix-held', 'measurements']);
});

describeWith(['shared'], 'real receivers', () => {
  it("a base's held position is not assessed, from NAV-PVT or from GGA", () => {
    const { events, of } = decode(readFileSync(shared('data/field/false-time-jump/f9p-base.log')));
    expect(of('fix').filter(({ ecefM, isHeld }) => ecefM && isHeld)).toHaveLength(28);
    expect(of('fix').length).toBeGreaterThan(28);
    const epochs = assessed(events).of('epoch');
    expect(epochs).toHaveLength(28);
    expect(epochs.flatMap(({ fixes }) => fixes)).toEqual([]);
  });

  it("a ZED-F9R's MON-RF is read with its blocks of 20 bytes", () => {
    const statuses = decode(readFileSync(shared('data/field/mon-rf-20-byte-blocks/mon-rf.ubx'))).of(
      'receiver-status',
    );
    expect(statuses).toHaveLength(7);
    expect(statuses[0]).toMatchObject({
      jamming: 'unknown',
      jammingLevel: 15 / 255,
      gain: 4_914 / 8_191,
      antenna: 'unknown',
    });
  });
});
