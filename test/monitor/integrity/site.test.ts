import { describe, expect, it } from 'vitest';
import { displaced, placeAt, toEcef } from '../../../src/gnss/geodesy.ts';
import { distance } from '../../../src/gnss/vector.ts';
import { SITE_M, START } from '../../protocols/fixtures.ts';
import { assessed, eventsOver, reportOf, withClockFault, withMeasurements } from '../../support/monitor.ts';

const SYSTEMS = { systems: ['G', 'E', 'R'] };
const EVENTS = eventsOver(120, SYSTEMS);
const off = (offsetM) => ({ siteM: displaced(placeAt(SITE_M), offsetM) });
const run = (events, station) => reportOf(assessed(events, station).items);

function offeredIn({ message }) {
  const [latitude, longitude, heightM] = message
    .match(/position, ([^ ]+),/)[1]
    .split(',')
    .map(Number);
  return toEcef({
    latitudeRad: (latitude * Math.PI) / 180,
    longitudeRad: (longitude * Math.PI) / 180,
    heightM,
  });
}

describe('a wrong site', () => {
  it.each([[[0, 20, 0]], [[111, 0, 0]], [[-200, 140, 0]], [[0, 0, -45]]])(
    'is told from the first second, with the measured position: %j',
    async (offsetM) => {
      const { events, from, days, services } = await run(EVENTS, off(offsetM));
      expect(events).toMatchObject([{ kind: 'site-mismatch', cause: 'local', time: from, end: null }]);
      expect(distance(offeredIn(events[0]), SITE_M)).toBeLessThan(3);
      expect(days[0].verdicts.filter(({ verdict }) => verdict === 'fail')).toEqual([]);
      expect(services['glonass-l1'].excludingLocal.seconds.unreliable).toBe(0);
    },
  );

  it('is no event at a few metres', async () => {
    expect((await run(EVENTS, off([5, 5, 10]))).events).toEqual([]);
  });

  it('is told from fixes alone', async () => {
    const fixes = EVENTS.filter(({ type }) => type === 'fix');
    expect((await run(fixes, off([111, 0, 0]))).events).toMatchObject([{ kind: 'site-mismatch' }]);
  });

  it('hides no fault of a satellite', async () => {
    const faulty = withMeasurements(EVENTS, (all, time) =>
      all.map((one) => withClockFault(one, one.satellite === 'G13' && time >= START + 60 ? 20 : 0)),
    );
    expect((await run(faulty, off([111, 0, 0]))).events).toMatchObject([
      { kind: 'site-mismatch' },
      { kind: 'range-error', satellite: 'G13', cause: 'satellite' },
    ]);
  });

  it('is not what a spoofer makes of a right one', async () => {
    const spoofed = eventsOver(120, {
      ...SYSTEMS,
      faults: [{ kind: 'spoofing', at: 15, offset: [28, 0, 0] }],
    });
    expect((await run(spoofed, { siteM: SITE_M })).events).toMatchObject([
      { kind: 'interference', message: expect.stringMatching(/Spoofing/) },
    ]);
  });

  it('is taken back when it was a spoofer at the start', async () => {
    const faults = [{ kind: 'spoofing', at: 0, for: 40, offset: [150, 0, 0] }];
    expect((await run(eventsOver(120, { ...SYSTEMS, faults }), { siteM: SITE_M })).events).toMatchObject([
      { kind: 'site-mismatch', end: expect.any(String) },
    ]);
  });
});

it('calls interference jamming, and spoofing once the position moves', () => {
  const faults = [
    { kind: 'jamming', at: 20, db: 12 },
    { kind: 'spoofing', at: 50, offset: [480, 0, 0] },
  ];
  const sent = assessed(eventsOver(70, { ...SYSTEMS, faults }), { siteM: SITE_M }).of('event');
  expect(sent.map(({ start }) => start)).toEqual(sent.map(() => sent[0].start));
  expect(sent[0].message).toMatch(/faded by 1\d dB. Jamming/);
  expect(sent.at(-1).message).toMatch(/moved together by 4[78]\d m. Spoofing/);
  expect(sent.at(-1).evidence[0]).toMatch(/faded/);
});
