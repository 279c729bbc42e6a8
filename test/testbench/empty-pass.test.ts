import { describe, expect, it, vi } from 'vitest';
import { verify } from '../../src/index.ts';
import { simulationOf } from '../../src/settings/scenario/scenario.ts';
import { VirtualReceiver } from '../../src/simulator/receiver.ts';
import { skyOf } from '../../src/testbench/sky.ts';
import { captureOf, failuresOf, SITE, scenarioOf } from './support.ts';

const QUIET = 'expect.nothing_else = true';
const step = (fields) => `fault = [{ kind = "range-step", metres = 500, ${fields} }]`;

describe('before the run', () => {
  it.each([
    [step('satellite = "G02"'), /G02 is below the horizon, at -23°. In view then: G09 \(66°\), G22/],
    ['fault = [{ kind = "health", satellite = "G02", flag = "alert" }]', /below the horizon/],
    [
      `corrected = true\nfault = [{ kind = "reflection", satellite = "G02", metres = 9 }]`,
      /below the horizon/,
    ],
    [step('satellite = "G09", at = 40'), /the run ends at 40 s/],
    [step('satellite = "G09", at = -20, for = 20'), /over before the first epoch/],
    ['fault = [{ kind = "cycle-slip", satellite = "G09", cycles = 5 }]', /over before the first epoch/],
    ['fault = [{ kind = "jamming", db = 0 }]', /its size is zero/],
    ['fault = [{ kind = "corrections-silence" }]', /Set corrected = true/],
    ['fault = [{ kind = "stale", satellite = "G09", at = 5 }]', /no new data set/],
    [
      'fault = [{ kind = "bad-upload", satellite = "G09", metres = 900, at = 14, for = 5 }]',
      /before the message/,
    ],
    [
      'format = "rtcm3"\nfault = [{ kind = "health", satellite = "G09", flag = "alert" }]',
      /rtcm3 may have no field/,
    ],
    [
      'fault = [{ kind = "jamming", db = 9, at = 9, for = 5 }, { kind = "link-silence", at = 5 }]',
      /jamming.*hide it/,
    ],
    ['fault = [{ kind = "leap-second", at = 9 }, { kind = "week-rollover", at = 9 }]', /has set the date/],
    ['expect.figure = [{ name = "bestFour.horizontal59", max = 1 }]', /Did you mean bestFour.horizontal95\?/],
    ['expect.figure = [{ name = "horizontal_95", max = 1 }]', /bestFour.horizontal95 or allInView/],
    ['expect.figure = [{ name = "satellites.E11.samples", max = 1 }]', /no satellite of gps-l1/],
    ['expect.figure = [{ name = "samples", min = 2, max = 1 }]', /min above its max/],
    ['expect.seconds = [{ service = "galileo-e1", class = "missed", to = 9 }]', /the run assesses gps-l1/],
    ['expect.seconds = [{ class = "missed", from = 40, to = 90 }]', /reaches 90 s/],
    ['expect.seconds = [{ class = "good", to = 9, share = 0 }]', /any run would meet/],
    ['expect.reference = [{ name = "cn0.mean", min = -1 }]', /Name it with --reference/],
    ['expect.reference = [{ name = "cno.mean", min = -1 }]', /Did you mean cn0.mean/],
  ])('refuses %s', async (text, cause) => {
    const onOutcome = vi.fn();
    await expect(verify([scenarioOf(QUIET), scenarioOf(`${text}\n${QUIET}`)], { onOutcome })).rejects.toThrow(
      cause,
    );
    expect(onOutcome).not.toHaveBeenCalled();
  });

  it('simulate refuses such a fault too, and only warns where a flag has cut it off', async () => {
    await expect(captureOf(step('satellite = "G02"'))).rejects.toThrow(/below the horizon/);
    const onWarning = vi.fn();
    await captureOf(step('satellite = "G09", at = 30'), { duration: 2, onWarning });
    expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/the run ends at 2 s/)]]);
  });
});

describe('after the run', () => {
  it('fails what held only for want of data', async () => {
    // A cold start has no ephemeris for 18 s at least.
    const text = `cold_start = true\nduration = 10\n${step('satellite = "G09", at = 2')}\n${QUIET}
      expect.seconds = [{ class = "missed", to = 10 }]
      expect.figure = [{ name = "seconds.unreliable", max = 0 }]`;
    expect(failuresOf(await verify(scenarioOf(text)))).toEqual([
      expect.stringMatching(/missed.*never had data/),
      expect.stringMatching(/unreliable.*never had data/),
      expect.stringMatching(/nothing else.*nothing could be judged/),
      expect.stringMatching(/G09 was not tracked with an ephemeris/),
    ]);
  });

  it('fails a capture that lacks the satellite, or is of another time', async () => {
    const options = { capture: await captureOf(''), site: SITE };
    const text = `${step('satellite = "G02"')}\nexpect.figure = [{ name = "satellites.G02.samples", max = 0 }]`;
    expect(failuresOf(await verify(scenarioOf(text), options))).toEqual([
      expect.stringMatching(/satellites.G02.samples/),
      expect.stringMatching(/G02 was not tracked/),
    ]);
    expect(failuresOf(await verify(scenarioOf(QUIET), { ...options, start: '2025-01-15T11:00Z' }))).toEqual([
      expect.stringMatching(/nothing could be judged/),
      expect.stringMatching(/no epoch in the scenario's time/),
    ]);
  });
});

it('"highest" is one satellite of each system, in faults and expectations, at any site', async () => {
  const text = `constellations = ["gps", "galileo"]\nsite = "-33.9,18.4,20"
    fault = [
      { kind = "range-step", satellite = "highest", metres = 200, at = 20 },
      { kind = "range-step", satellite = "Highest", system = "galileo", metres = 200, at = 30 },
    ]
    expect.event = [
      { kind = "range-error", satellite = "highest", at = 20, within = 6 },
      { kind = "range-error", satellite = "highest", service = "galileo-e1", at = 30, within = 6 },
    ]
    expect.figure = [{ name = "satellites.highest.rangeErrorMax", min = 190 }]`;
  const result = await verify(scenarioOf(text));
  expect(failuresOf(result)).toEqual([]);
  expect(result.scenarios[0].properties.faults).toMatch(
    /^range-step on G\d\d at 20 s; range-step on E\d\d at 30 s$/,
  );
});

it('the sky lists what the virtual receiver tracks above the mask, and when each rises and sets', async () => {
  const scenario = { constellations: ['G'], duration: 7_200 };
  const { satellites } = await skyOf(scenario);
  const world = await simulationOf(scenario);
  const changes = satellites.flatMap(({ from, until }) => [from, until]).filter(Boolean);
  expect(changes.length).toBeGreaterThan(2);
  for (const atS of [0, ...changes.flatMap((changeS) => [changeS - 2, changeS + 2])]) {
    const { tracked } = new VirtualReceiver({ ...world, start: world.start + atS, warmStart: false }).step();
    const above = tracked.filter(({ direction }) => direction.elevationRad >= (5 * Math.PI) / 180);
    const listed = satellites.filter(({ from, until }) => atS >= from && atS < (until ?? 7_200));
    expect(listed.map((one) => one.satellite).sort()).toEqual(above.map((one) => one.satellite).sort());
  }
});
