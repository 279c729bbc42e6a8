import { describe, expect, it } from 'vitest';
import { satelliteState } from '../../src/gnss/orbits/state.ts';
import { gpsTime, WEEK_S } from '../../src/gnss/time.ts';
import { distance } from '../../src/gnss/vector.ts';
import { NavigationDecoder } from '../../src/navigation/decoder.ts';
import {
  clockTerms,
  DELAYS_AT,
  delayTerms,
  header,
  message10,
  message11,
  withCrc,
} from '../../src/navigation/gps/cnav/messages.ts';
import { VirtualReceiver } from '../../src/simulator/receiver.ts';
import { decode, SITE_M, START, simulate } from '../protocols/fixtures.ts';

const options = { siteM: SITE_M, start: START, seed: 1, systems: ['G'], warmStart: true, cnav: ['L5'] };
const remembered = new VirtualReceiver(options).step().remembered.filter(({ kind }) => kind === 'gps-cnav');
const [orbit, orientation, delays] = [10, 11, 30].map((type) =>
  remembered.findLast(
    ({ satellite, bits }) => satellite === remembered[0].satellite && header.read(bits).type === type,
  ),
);

function changed(page, layout, fields, at = layout === header ? 0 : header.bits) {
  const bits = page.bits.slice();
  layout.write(bits, at, { ...layout.read(bits, at), ...fields });
  return { ...page, bits: withCrc(bits) };
}

function heard(...pages) {
  const decoder = new NavigationDecoder();
  const data = pages.flatMap((page) => decoder.decode(page));
  return {
    data,
    sets: data.flatMap(({ ephemeris }) => ephemeris ?? []),
    l5: data.findLast(({ flags }) => flags === 'gps-l5'),
  };
}

describe('a CNAV data set', () => {
  it('is made of messages 10, 11 and 30 in any order', () => {
    expect(heard(delays, orientation, orbit).sets).toEqual(heard(orbit, orientation, delays).sets);
    expect(heard(delays, orientation, orbit).sets).toHaveLength(1);
  });

  it.each([
    ['toe', [orbit, changed(orientation, message11, { toeS: 300 }), delays]],
    ['toc', [orbit, orientation, changed(delays, clockTerms, { tocS: 300 })]],
    ['top', [orbit, orientation, changed(delays, clockTerms, { topS: 300 })]],
    ['time of sending', [changed(orbit, header, { endS: 600 }), orientation, delays]],
    ['signal', [orbit, { ...orientation, signal: 'L2C' }, delays]],
  ])('is not made of messages that differ in %s', (_, pages) => expect(heard(...pages).sets).toEqual([]));

  it('takes its clock from any of messages 30 to 37, and its delays from 30 alone', () => {
    const utc = changed(changed(delays, header, { type: 33 }), clockTerms, { af0S: 2 ** -20 });
    expect(heard(orbit, orientation, utc).sets).toEqual([]);
    const earlier = changed(delays, clockTerms, { tocS: 300, topS: 300 });
    const [{ iscS }] = heard(orbit, orientation, delays).sets;
    expect(heard(earlier, orbit, orientation, utc).sets).toMatchObject([{ af0S: 2 ** -20, iscS }]);
  });

  it.each([gpsTime(2300, WEEK_S - 60), gpsTime(2301, 120)])(
    'agrees with LNAV at a week end (%i)',
    (start) => {
      const sets = decode(simulate(1, { ...options, start }))
        .of('ephemeris')
        .map(({ ephemeris }) => ephemeris);
      const cnav = sets.findLast(({ message }) => message === 'gps-cnav');
      const lnav = sets.findLast(
        ({ message, satellite }) => message === 'gps-lnav' && satellite === cnav.satellite,
      );
      const [one, other] = [cnav, lnav].map((set) => satelliteState(set, start));
      expect(distance(one.positionM, other.positionM)).toBeLessThan(0.05);
      expect(Math.abs(one.clockS - other.clockS)).toBeLessThan(1e-10);
    },
  );
});

describe('CNAV health', () => {
  const blank = { ...orientation, bits: new Uint8Array(38) };
  const defaults = (count) =>
    Array.from({ length: count }, (_, index) =>
      changed(orbit, header, { type: 0, endS: header.read(orbit.bits).endS + 6 * index + 6 }),
    );

  it.each([
    ['healthy', null, [changed(orbit, message10, { health: 0b010 })]],
    ['unhealthy', 'L1 health bit set in CNAV', [changed(orbit, message10, { health: 0b101 })]],
    ['marginal', 'alert flag', [orbit, changed(orientation, header, { alert: true })]],
    ['marginal', 'CNAV URA index -16', [changed(orbit, message10, { uraEdIndex: -16 })]],
    ['marginal', 'CNAV URA index 15', [orbit, changed(delays, clockTerms, { uraNed0Index: 15 })]],
    ['unhealthy', 'L5 health bit set', [orbit, ...defaults(4)]],
    ['marginal', 'default CNAV messages', [orbit, ...defaults(5)]],
    ['unhealthy', 'CNAV data all zeros or all ones', [changed(blank, header, header.read(orientation.bits))]],
    [
      'unknown',
      'no group delays are broadcast for L5',
      [orbit, changed(delays, delayTerms, { tgdS: null }, DELAYS_AT)],
    ],
  ])('is %s: %s', (status, reason, pages) => expect(heard(...pages).l5).toMatchObject({ status, reason }));

  it('is not decided by a message that fails its CRC, or is of another PRN', () => {
    const flipped = { ...orbit, bits: orbit.bits.map((byte, index) => (index === 6 ? byte ^ 16 : byte)) };
    expect(heard(flipped, changed(orbit, header, { prn: 63 })).data).toEqual(['corrupt', 'corrupt']);
  });
});
