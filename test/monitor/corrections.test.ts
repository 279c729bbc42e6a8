import { describe, expect, it } from 'vitest';
import { gpsTime, WEEK_S } from '../../src/gnss/time.ts';
import { START } from '../protocols/fixtures.ts';
import { correctionsOver, measurementsOver, withRows } from '../support/corrections.ts';
import { assessed, reportOf } from '../support/monitor.ts';

const ALL = ['G', 'E', 'R', 'C'];

/** The last word on each event. */
function eventsOf({ of }) {
  const byKey = of('event').map((event) => [
    [event.kind, event.start, event.service, event.satellite].join(),
    event,
  ]);
  return [...new Map(byKey).values()];
}

const alone = (seconds) => assessed(seconds.flat());
const worstOf = ({ of }) =>
  Math.max(...of('corrections').flatMap(({ errors }) => errors.map((one) => one.worstM)));
const withClock = (row, metres) => ({ ...row, clock: { ...row.clock, c0M: row.clock.c0M + metres } });

describe('corrections alone', () => {
  const sound = correctionsOver(120);

  it.each(['ssr', 'igs-ssr'])(
    'match four systems in %s, across the turn of a week and its new data sets',
    async (format) => {
      const run = alone(correctionsOver(80, { format, systems: ALL, start: gpsTime(2300, WEEK_S - 30) }));
      const { signalInSpace } = await reportOf(run.items);
      expect(run.of('corrections')).toHaveLength(4 * 16);
      expect(run.of('corrections').flatMap(({ omitted }) => Object.entries(omitted))).toEqual([]);
      // The virtual satellites are up to 0.4 m off.
      expect(worstOf(run)).toBeLessThan(1.5);
      expect(signalInSpace.days.map(({ day }) => day)).toEqual(['2024-02-10', '2024-02-11']);
      expect(Object.keys(signalInSpace.systems)).toEqual(ALL);
      expect([...run.of('event'), ...run.of('advice')]).toEqual([]);
    },
  );

  it.each(['G05', 'E05', 'R05', 'C25'])('tell a bad upload of %s', (satellite) => {
    const faults = [{ kind: 'bad-upload', satellite, at: 0, metres: 150, nanoseconds: 50 }];
    const run = alone(correctionsOver(80, { systems: [satellite[0]], faults }));
    expect(eventsOf(run)).toMatchObject([{ kind: 'range-error', satellite, cause: 'satellite', end: null }]);
    const error = run
      .of('corrections')
      .at(-1)
      .errors.find((one) => one.satellite === satellite);
    expect(Math.hypot(error.alongM, error.crossM)).toBeGreaterThan(100);
    expect(Math.abs(error.clockM - 15)).toBeLessThan(1);
  });

  it('join orbits and clocks that come apart, unless they are of different solutions', () => {
    const apart = (solutionIssue) =>
      sound.map((events, atS) =>
        events.flatMap((event) => {
          if (event.type !== 'correction') return event;
          const part = (content, blank, more) => ({
            ...event,
            message: {
              ...event.message,
              content,
              ...more,
              satellites: event.message.satellites.map((row) => ({ ...row, ...blank })),
            },
          });
          const clocks = part('clock', { orbit: null, issue: null }, { solutionIssue });
          return atS % 60 === 0 ? [clocks, part('orbit', { clock: null })] : clocks;
        }),
      );
    const counts = (seconds) =>
      alone(seconds)
        .of('corrections')
        .map(({ errors }) => errors.length);
    expect(counts(apart(0))).toEqual(Array(24).fill(24));
    expect(counts(apart(1))).toEqual(Array(24).fill(0));
  });

  const wrong = (change) => withRows(sound, (row, atS) => (row.satellite === 'G05' ? change(row, atS) : row));
  const flagged = [
    { kind: 'health', satellite: 'G05', flag: 'bad-data', at: 0 },
    { kind: 'range-step', satellite: 'G05', metres: 80, at: 0 },
  ];

  it.each([
    ['unmatched', () => wrong((row) => ({ ...withClock(row, 80), issue: row.issue + 1 }))],
    ['unhealthy', () => correctionsOver(120, { faults: flagged })],
    ['unavailable', () => correctionsOver(120, { faults: [{ ...flagged[1], metres: 900 }] })],
    [undefined, () => wrong(() => null)],
  ])('neither blame nor clear a satellite that is %s', async (why, seconds) => {
    const run = alone(seconds());
    expect(run.of('corrections').map(({ omitted }) => omitted.G05)).toEqual(Array(24).fill(why));
    expect(run.of('event')).toEqual([]);
    expect((await reportOf(run.items)).signalInSpace.satellites).not.toHaveProperty('G05');
  });

  it('raise nothing for one wild epoch, and end a fault when it is over', () => {
    expect(alone(wrong((row, atS) => withClock(row, atS === 50 ? 80 : 0))).of('event')).toEqual([]);
    const run = alone(wrong((row, atS) => withClock(row, atS < 40 ? 20 : 0)));
    expect(eventsOf(run)).toMatchObject([{ start: START, end: START + 40, limitM: 10.6 }]);
  });

  it('take a step of all clocks for a new datum, and a scatter for the trouble of the provider', () => {
    const jumped = (share) =>
      alone(correctionsOver(100, { faults: [{ kind: 'corrections-jump', at: 20, metres: 9, share }] }));
    expect(worstOf(jumped(0))).toBeLessThan(1.5);
    expect(jumped(0).of('advice')).toEqual([]);
    expect(worstOf(jumped(1.5))).toBeLessThan(1.5);
    expect(jumped(1.5).of('advice')[0].message).toMatch(/many satellites/);
    expect(jumped(1.5).of('event')).toEqual([]);
  });

  it('believe no system of a stream whose GPS issues are those of another day', () => {
    const other = withRows(correctionsOver(90, { systems: ['G', 'R'] }), (row) =>
      row.satellite[0] === 'G'
        ? { ...row, issue: row.issue + 7 }
        : withClock(row, row.satellite === 'R05' ? 80 : 0),
    );
    expect(eventsOf(alone(other))).toEqual([]);
    expect(alone(other).of('advice').at(-1).message).toMatch(/another day/);
  });

  it('call no system stopped for coming back a moment after another', () => {
    const both = correctionsOver(200, { systems: ['G', 'E'] });
    expect(alone([...both.slice(0, 20), ...both.slice(180)]).of('advice')).toEqual([]);
  });

  it('say so if they refer to the centre of mass', async () => {
    const outer = withRows(sound, (row) => ({ ...row, orbit: { ...row.orbit, radialM: -1.1 } }));
    const { signalInSpace, notes } = await reportOf(alone(outer).items);
    expect(signalInSpace.reference).toBe('centre-of-mass');
    expect(notes.join()).toMatch(/centre of mass/);
  });
});

describe('the second witness', () => {
  const SECONDS = 260;
  const seen = measurementsOver(1)[0].find(({ type }) => type === 'measurements').measurements;
  const { satellite } = seen.toSorted((a, b) => b.cn0DbHz - a.cn0DbHz)[0];
  const faults = [{ kind: 'range-step', satellite, at: 30, metres: 20 }];
  const [measured, faulty, sound] = [
    measurementsOver(SECONDS, { faults }),
    correctionsOver(SECONDS, { faults }),
    correctionsOver(SECONDS),
  ];
  const beside = (corrections, lagS = 0, own = measured) =>
    assessed(own.flatMap((events, atS) => [...events, ...(corrections[atS - lagS] ?? [])]));
  const causesIn = ({ of }) => [...new Set(of('event').map(({ cause }) => cause))];

  it.each([0, 100])('confirms a fault as one event, with a stream that is %i s late', (lagS) => {
    const run = beside(faulty, lagS);
    expect(eventsOf(run)).toMatchObject([{ satellite, cause: 'satellite', start: START + 30 }]);
    expect(eventsOf(run)[0].message).toMatch(/The corrections confirm/);
    expect(causesIn(run)).not.toContain('local');
  });

  it('refutes an error that only the station sees', () => {
    expect(eventsOf(beside(sound))).toMatchObject([{ satellite, kind: 'range-error', cause: 'local' }]);
  });

  const frozen = sound[25].at(-1).message.satellites.find((row) => row.satellite === satellite);

  it.each([
    ['stops as the fault begins', sound.slice(0, 45)],
    ['follows the step 50 s late', [...sound.slice(0, 80), ...faulty.slice(80)]],
    ['repeats its last value', withRows(sound, (row) => (row.satellite === satellite ? frozen : row))],
    [
      'drops the satellite',
      withRows(sound, (row, atS) => (row.satellite === satellite && atS > 30 ? null : row)),
    ],
  ])('never clears a satellite by a stream that %s', (_, corrections) => {
    const run = beside(corrections);
    expect(eventsOf(run)).toMatchObject([{ satellite, cause: 'satellite' }]);
    expect(causesIn(run)).not.toContain('local');
  });

  it('takes a refutation back when the stream stops and the error goes on', () => {
    const run = beside(sound.slice(0, 110));
    expect(causesIn(run)).toContain('local');
    expect(eventsOf(run)).toMatchObject([{ cause: 'satellite' }]);
    expect(run.of('advice').at(-1).message).toMatch(/corrections of GPS have stopped/);
  });

  it.each([
    ['drops the satellite', () => null],
    ['has no value for it', (row) => ({ ...row, clock: { ...row.clock, c0M: null } })],
  ])('takes a refutation back when the provider then %s', (_, change) => {
    const late = withRows(sound, (row, atS) =>
      row.satellite === satellite && atS > 110 ? change(row) : row,
    );
    const run = beside(late, 0, measured.slice(0, 150));
    expect(causesIn(run)).toContain('local');
    expect(eventsOf(run)).toMatchObject([{ cause: 'satellite' }]);
  });

  it('lays only its own share of a large error to the satellite, unless the corrections ran out of range', () => {
    const large = measurementsOver(130, { faults: [{ ...faults[0], metres: 400 }] });
    const [event, ...others] = eventsOf(beside(faulty, 0, large));
    expect([Math.round(event.sizeM), event.cause, others]).toEqual([20, 'satellite', []]);
    expect(event.message).not.toMatch(/major/);
    const saturated = withRows(faulty, (row, atS) => (row.satellite === satellite && atS > 50 ? null : row));
    expect(eventsOf(beside(saturated, 0, large))[0].sizeM).toBeGreaterThan(390);
  });

  it('says so if the stream is far ahead of the receiver', () => {
    const run = beside(correctionsOver(60, { start: START + 3_600 }), 0, measured.slice(0, 60));
    expect(run.of('advice').at(-1).message).toMatch(/ahead of the receiver/);
  });

  it('does not refute a brief fault by the sound corrections that follow it', () => {
    const brief = measurementsOver(160, { faults: [{ ...faults[0], for: 15 }] });
    expect(eventsOf(beside(sound, 0, brief))).toMatchObject([{ cause: 'satellite', end: START + 45 }]);
  });
});
