import { expect, it } from 'vitest';
import { errorAxis } from '../../src/dashboard/common/axis.ts';
import { stageSteps } from '../../src/dashboard/evidence/stage-steps.ts';
import { findingsOf } from '../../src/dashboard/station/findings.ts';
import { freshCorrections, freshEpoch, updated } from '../../src/dashboard/station/state.ts';

const GOOD = { class: 'good', local: false, satellites: {}, integrity: { floorMax: 12 } };
const EVENT = {
  time: '2025-01-15T12:00:30Z',
  end: null,
  satellite: 'G09',
  service: 'gps-l1',
  cause: 'satellite',
};

function findings(services, rest = {}) {
  const epoch = { time: '2025-01-15T12:05:00Z', services };
  return findingsOf(
    { epoch, events: [], statuses: {}, advice: {}, link: { state: 'up' }, ...rest },
    epoch,
    true,
  );
}

it("does not judge the systems by a receiver's own fix", () => {
  for (const name of ['good', 'unreliable'])
    expect(findings({ receiver: { ...GOOD, class: name } })[0]).toMatchObject({
      tone: 'unknown',
      headline: 'Not assessed',
    });
});

it('says when a fault cleared', () => {
  const events = [{ ...EVENT, kind: 'range-error', end: '2025-01-15T12:01:30Z' }];
  const [{ tone, details }] = findings({ 'gps-l1': GOOD }, { events });
  expect([tone, details[0]]).toEqual(['good', 'G09 range error from 12:00:30 cleared at 12:01:30.']);
});

it('gives each warning once', () => {
  const flag = { ...EVENT, kind: 'status-change', message: 'G09 is unhealthy.' };
  const events = [flag, { ...flag, service: 'gps-l1l2' }];
  const advice = { a: 'No pages arrive. Check the cable.', b: 'No pages arrive.' };
  expect(findings({ 'gps-l1': GOOD }, { events, advice }).map(({ details }) => details)).toEqual([
    ['G09 is unhealthy.'],
    ['No pages arrive. Check the cable.'],
  ]);
});

it('keeps an axis for the usual errors, and for its subject however far off', () => {
  const level = (label, value) => ({ label, values: Array(100).fill(value) });
  const peers = [level('a', 1), level('b', -2), { label: 'c', values: Array(100).fill(1).with(50, -4e6) }];
  const axis = errorAxis([...peers, level('d', 55_000)]);
  expect(Math.max(...axis.range.map(Math.abs))).toBeLessThan(3);
  expect(axis.beyond).toContainEqual({ label: 'c', at: 50, value: -4e6 });
  const followed = errorAxis([...peers, { ...level('d', 55_000), isSubject: true }], [-25, 25]);
  expect(followed).toMatchObject({ linearTo: 10, beyond: [{ label: 'c' }] });
});

it('knows on opening how old the data is', () => {
  const time = '2025-01-15T12:05:00Z';
  const opened = (age, rest) =>
    updated(null, {
      ...{
        type: 'snapshot',
        events: [],
        statuses: {},
        advice: {},
        link: { state: 'up', message: '' },
        epoch: null,
      },
      ...{ heartbeat: { time, age }, ...rest },
    });
  const epoch = { time, interval: 30, services: {} };
  expect(freshEpoch(opened(20, { epoch }))).toBe(epoch);
  const dead = opened(3_600, { epoch });
  expect(findingsOf(dead, freshEpoch(dead), true)[1].headline).toBe('No data from the receiver');

  const corrections = { G: { system: 'G', time }, E: { system: 'E', time: '2025-01-15T11:05:00Z' } };
  expect(freshCorrections(opened(4, { corrections, withoutReceiver: true }))).toEqual([corrections.G]);
  expect(freshCorrections(opened(3_600, { corrections, withoutReceiver: true }))).toEqual([]);
});

it("keeps a brief fault's figures apart from the quiet time, in a short record too", () => {
  const time = Array.from({ length: 60 }, (_, at) => Date.parse('2025-01-15T12:00:20Z') / 1000 + at);
  const event = { ...EVENT, end: '2025-01-15T12:00:36Z', evidence: [] };
  const stages = (shown) =>
    stageSteps(event, { time: shown, step: 1 }).map(({ label, steps }) => [label, ...steps]);
  expect(stages(time)).toEqual([
    ['before', 0, 10],
    ['start', 10, 16],
    ['midway', 13, 16],
    ['after', 45, 60],
  ]);
  expect(stages(time.slice(11, 15))).toEqual([['midway', 2, 4]]);
});
