import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { gpsTime } from '../../src/gnss/time.ts';
import { ubxPayload } from '../../src/protocols/ubx/frame.ts';
import { navPvt } from '../../src/protocols/ubx/nav-pvt.ts';
import { writePage } from '../../src/protocols/ubx/rxm-sfrbx.ts';
import { Last30Days } from '../../src/server/last-30-days.ts';
import { LiveView } from '../../src/server/live-view.ts';
import { WRITERS } from '../../src/simulator/output/formats.ts';
import { writeFix } from '../../src/simulator/output/ubx.ts';
import { VirtualReceiver } from '../../src/simulator/receiver.ts';
import { SERVICE_NAMES } from '../../src/standards/services.ts';
import { queryReport } from '../../src/store/report.ts';
import { cut, decode, decodeChunks, SITE_M, START, withSignals } from '../protocols/fixtures.ts';
import { rawCnavBlock } from '../support/cnav.ts';
import { assessed, recorded } from '../support/monitor.ts';
import { describeWith, shared } from '../support/needs.ts';
import { flawIn } from './flaws.ts';
import { diceOf, framesOf, pageChanger, runs, withBadBytes, withBadFrames } from './link-mutations.ts';

const TIMEOUT_MS = runs(60_000);
const PAGES_ONLY = ['captures/galileo-dummy-words.sbf'];
const services = SERVICE_NAMES.filter((name) => name !== 'receiver');

/** Takes bytes all the way to the live messages and the report, and returns the first flaw on the way. */
async function flawAfter(bytes, dice, near, reach) {
  const { events } = decodeChunks(cut(bytes, [1 + dice.below(5_000)]), { near });
  const siteM = near === START && dice.chance(0.6) ? SITE_M : undefined;
  const { items } = assessed(events, { siteM, services, assessL5: dice.chance(0.7) });
  for (const { type } of [...events, ...items]) reach.add(type);
  const queries = recorded(items);
  try {
    const messages = [];
    const view = new LiveView({ station: null, limits: {}, events: [], month: new Last30Days(queries) });
    view.messages.subscribe((message) => messages.push(message));
    for (const item of items) view.add(item);
    return flawIn({ events, messages, report: await queryReport(queries, ALL_TIME) });
  } finally {
    queries.database.close();
  }
}

async function fuzz(name, count, near, mutated) {
  const [flaws, reach] = [[], new Set()];
  for (let seed = 0; seed < runs(count); seed++) {
    const dice = diceOf(seed, name);
    const flaw = await flawAfter(mutated(dice), dice, near, reach).catch((error) => error.stack);
    if (flaw) flaws.push(`seed ${seed}: ${flaw.slice(0, 500)}`);
  }
  expect(flaws.slice(0, 5)).toEqual([]);
  expect(reach).toContain(PAGES_ONLY.includes(name) ? 'health' : 'epoch');
}

function fuzzStream(name, count, near, bytes) {
  const frames = framesOf(bytes);
  return fuzz(name, count, near, (dice) =>
    dice.chance(0.15) ? withBadBytes(dice, bytes) : withBadFrames(dice, frames),
  );
}

describe("the virtual receiver's stream, mutated", { timeout: TIMEOUT_MS }, () => {
  const receiver = new VirtualReceiver({ siteM: SITE_M, start: START, seed: 1, warmStart: true });
  const seconds = Array.from({ length: 20 }, () => receiver.step());
  const asUbx = (changed) => Buffer.concat(changed.map(WRITERS.ubx()));

  it.each(Object.keys(WRITERS))('as %s, gives finite figures', (format) =>
    fuzzStream(format, 8, START, Buffer.concat(seconds.map(WRITERS[format]()))),
  );

  it.each(['pseudorangeM', 'carrierCycles', 'dopplerHz'])('gives finite figures from a wild %s', (field) =>
    fuzz(field, 2, START, ({ pick, chance }) => {
      const [size, share] = [pick([1e-300, 2.9e8, 3e38, 1e200, 1.7e308]), pick([0.1, 1])];
      const isSteady = chance(0.5);
      const wild = (one, index) =>
        index < 40 * share
          ? { ...one, [field]: size * (isSteady ? (-1) ** index : pick([1, 0.5, -1])) }
          : one;
      return asUbx(seconds.map((second) => withSignals(second, wild)));
    }),
  );

  it('has no carrier where the phase is beyond belief', () => {
    const second = withSignals(seconds[0], (one) => ({ ...one, carrierCycles: 1.7e308 }));
    const [{ measurements }] = decode(asUbx([second])).of('measurements');
    expect(new Set(measurements.map(({ carrierCycles }) => carrierCycles))).toEqual(new Set([null]));
  });

  it('has no fix in the year 65535', () => {
    const { head } = navPvt.parse(ubxPayload(writeFix(seconds[0])));
    const fixesIn = (year) => decode(navPvt.serialise({ ...head, year })).of('fix').length;
    expect([head.year, 65_535].map(fixesIn)).toEqual([1, 0]);
  });

  it('gives finite figures when its clock leaps about', () =>
    fuzz('clock', 4, START, ({ pick, chance }) => {
      let offsetS = 0;
      const leapt = seconds.map((second) => {
        if (chance(0.2)) offsetS = pick([1, -1]) * pick([0, 0.5, 1, 86_400, 604_800, 1e7, 1.39e9, 3e10]);
        return { ...second, time: Math.max(0, second.time + offsetS) };
      });
      return asUbx(leapt);
    }));

  it('gives finite figures from wrong pages that pass their checks', () =>
    fuzz('pages', 6, START, (dice) => {
      const change = pageChanger(dice);
      const changed = seconds.map((second) => ({
        ...second,
        remembered: second.remembered.map(change),
        pages: second.pages.map(change),
      }));
      return asUbx(changed);
    }));
});

describe('CNAV on L2C and L5, mutated', { timeout: TIMEOUT_MS }, () => {
  const options = { siteM: SITE_M, start: START, seed: 1, warmStart: true };
  const receiver = new VirtualReceiver({ ...options, systems: ['G'], cnav: ['L2C', 'L5'] });
  const seconds = Array.from({ length: 20 }, () => receiver.step());

  it('gives finite figures from bad frames', () =>
    fuzzStream('cnav', 6, START, Buffer.concat(seconds.map(WRITERS.ubx()))));

  it('gives finite figures from wrong messages that pass their CRC, in UBX and in SBF', () =>
    fuzz('cnav pages', 16, START, (dice) => {
      const [change, isSbf] = [pageChanger(dice), dice.chance(0.5)];
      const frameOf = (time) => (page) => {
        if (page.kind !== 'gps-cnav') return writePage(page);
        return isSbf ? rawCnavBlock(change(page), time) : writePage(change(page));
      };
      const frames = seconds.flatMap((second) => [
        WRITERS.ubx()({ ...second, remembered: [], pages: [] }),
        ...[...second.remembered, ...second.pages].map(frameOf(second.time)),
      ]);
      return dice.chance(0.3) ? withBadFrames(dice, framesOf(Buffer.concat(frames))) : Buffer.concat(frames);
    }));
});

describeWith(['shared'], 'a real capture, mutated', () => {
  it.each([
    ['captures/belgium-12s.sbf', 2200],
    ['captures/galileo-dummy-words.sbf', 2300],
    ['captures/japan-35s.ubx', 2200],
    ['captures/legacy-2008.ubx', 1481],
    ['captures/japan-2022-12-13.rtcm3', 2240],
    ['captures/legacy-2009-12-18.rtcm3', 1562.8],
    ['nmea/ublox-f9p-hpnmea.log', 2200],
    ['nmea/furuno_gl_ga.log', 2200],
  ])(
    '%s gives finite figures',
    (path, week) =>
      fuzzStream(path, 3, gpsTime(week, 0), readFileSync(shared(`data/${path}`)).subarray(0, 200_000)),
    TIMEOUT_MS,
  );
});
