import { describe, expect, it } from 'vitest';
import { NOMINAL, nominalOrbit } from '../../src/gnss/orbits/nominal.ts';
import { SATELLITES } from '../../src/gnss/satellite.ts';
import { OrbitCatalogue } from '../../src/monitor/status/orbit-catalogue.ts';
import { SITE_M, START } from '../protocols/fixtures.ts';
import { assessed, eventsOver } from '../support/monitor.ts';

describe('ephemerides of a whole day', () => {
  function isWhole(system, slots) {
    const catalogue = new OrbitCatalogue();
    slots.forEach((slot, index) => {
      for (let hour = 0; hour <= 24; hour += 2) {
        const orbit = nominalOrbit({ ...slot, satellite: SATELLITES[system][index] }, START + 3_600 * hour);
        catalogue.addEphemeris({ ...orbit, message: system === 'G' ? 'gps-lnav' : 'beidou-d' });
      }
    });
    return catalogue.constellation(system, START + 43_200) !== null;
  }

  it('are the whole constellation from nine tenths of it on', () => {
    expect([21, 22].map((count) => isWhole('G', NOMINAL.G.slice(0, count)))).toEqual([false, true]);
    expect([26, 28].map((count) => isWhole('C', NOMINAL.C.slice(0, count)))).toEqual([false, true]);
  });

  it("are not, where BeiDou's regional satellites make up the number", () => {
    expect(isWhole('C', [...NOMINAL.C.slice(0, 6), ...NOMINAL.C.slice(0, 22)])).toBe(false);
  });
});

describe('data sets that stop', () => {
  const STATION = { siteM: SITE_M, services: ['gps-l1', 'galileo-e1'] };
  const seed = eventsOver(2, { systems: ['G', 'E'] });
  const { measurements } = seed.findLast(({ type }) => type === 'measurements');
  const sets = seed.filter(({ type }) => type === 'ephemeris').map(({ ephemeris }) => ephemeris);

  /** Five hours at 30 s. `supply` says for each system and hour whether its sets are fresh, repeated or absent. */
  function eventsWith(supply) {
    const input = Array.from({ length: 600 }, (_, index) => {
      const time = START + 30 * index;
      const heard = sets.flatMap((set) => {
        const how = index === 0 ? 'fresh' : supply(set.satellite, index / 120);
        const toe = how === 'fresh' ? time - (time % 3_600) : START;
        return how && index % 4 === 0 ? { type: 'ephemeris', ephemeris: { ...set, toe, toc: toe } } : [];
      });
      return [...heard, { type: 'measurements', time, intervalS: 30, measurements }];
    });
    const events = assessed(input.flat(), STATION).of('event');
    const told = events.filter(({ kind }) => kind === 'data-sets-stopped' || kind === 'stale-ephemeris');
    return [
      ...new Map(told.map((event) => [`${event.start} ${event.service} ${event.satellite}`, event])).values(),
    ];
  }
  const galileo = (how) => (satellite, hour) => (satellite[0] === 'E' && hour < 4.5 ? how : 'fresh');

  it('are one event against a system that goes on sending expired ones', () => {
    expect(eventsWith(galileo('repeated'))).toMatchObject([
      { kind: 'data-sets-stopped', service: 'galileo-e1', cause: 'satellite', end: START + 16_200 },
    ]);
  });

  it('blame no one where they are merely absent', () => {
    const events = eventsWith(galileo(null));
    expect(events).toMatchObject([{ service: 'galileo-e1', cause: 'unknown', start: START + 10_830 }]);
    expect(events[0].evidence).toContain('Data sets of GPS keep coming.');
  });

  it('are one local event where all systems lose them', () => {
    expect(eventsWith(() => null)).toMatchObject([{ service: null, cause: 'local', end: null }]);
  });

  it("are one satellite's own where the others renew theirs", () => {
    const { satellite } = measurements[0];
    expect(eventsWith((name) => (name === satellite ? 'repeated' : 'fresh'))).toMatchObject([
      { kind: 'stale-ephemeris', satellite },
    ]);
  });
});
