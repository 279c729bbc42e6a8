import { expect, it } from 'vitest';
import { DEGREE } from '../../src/gnss/constants.ts';
import { toEcef } from '../../src/gnss/geodesy.ts';
import { distance } from '../../src/gnss/vector.ts';
import { sismon } from '../support/cli.ts';
import { describeWith } from '../support/needs.ts';
import { replayed } from '../support/replay.ts';
import { capturePath, NORWAY_SITE } from '../support/stations.ts';

const replay = (name, options) => replayed(capturePath(name), options);

describeWith(['shared'], 'replays of real captures', () => {
  it('finds a signal generator within 2 m, and stores nothing under 1980', async () => {
    const { services, from } = await replay('signal-generator.ubx', { site: '30,95,0' });
    expect(services['gps-l1'].seconds.good).toBeGreaterThan(100);
    expect(services['gps-l1'].bestFour.horizontal95).toBeLessThan(2);
    expect(from).toMatch(/^20/);
  });

  it('counts the wait for ephemerides as missed, not as an outage', async () => {
    const { seconds, availability } = (await replay('norway-static.ubx', { site: NORWAY_SITE })).services[
      'gps-l1'
    ];
    expect(seconds).toMatchObject({ noCoverage: 0, unavailable: 0, unreliable: 0 });
    expect(seconds.missed).toBeGreaterThan(15);
    expect(seconds.missed).toBeLessThan(60);
    expect(seconds.missed + seconds.good).toBe(351);
    expect(availability).toBe(1);
  });

  it('surveys the site where none is given, and says so', async () => {
    const { site, notes } = await replay('signal-generator.ubx');
    expect(site.origin).toBe('self-surveyed');
    const trueM = toEcef({ latitudeRad: 30 * DEGREE, longitudeRad: 95 * DEGREE, heightM: 0 });
    expect(distance(site.ecef, trueM)).toBeLessThan(10);
    expect(notes.join()).toMatch(/self-surveyed/);
  });

  it('reports swapped coordinates as that, not as a failure of GPS', async () => {
    const { events, services } = await replay('norway-static.ubx', { site: '15.967951,69.275744,29' });
    expect(events).toContainEqual(
      expect.objectContaining({
        kind: 'site-mismatch',
        cause: 'local',
        message: expect.stringMatching(/swapped/),
      }),
    );
    expect(services['gps-l1'].seconds.missed).toBe(351);
  });

  it.each([
    ['measurements-only.ubx', /not sending navigation data.*SFRBX/],
    ['subframes-only.ubx', /not sending raw measurements.*RAWX/],
  ])('says what %s lacks', (name, message) => {
    const { status, stderr } = sismon('replay', capturePath(name));
    expect([status, stderr]).toEqual([0, expect.stringMatching(message)]);
  });

  it('takes one epoch a second from a 4 Hz receiver', async () => {
    const { from, to, services } = await replay('walking-4hz.ubx');
    expect(services['gps-l1'].samples).toBe((Date.parse(to) - Date.parse(from)) / 1000);
  });
});
