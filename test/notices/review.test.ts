import { describe, expect, it } from 'vitest';
import { boardOf } from '../../src/figures/notices/board.ts';
import { NoticeReview } from '../../src/figures/notices/review.ts';
import { KNOWN_LEAP_SECONDS, toGps } from '../../src/gnss/leap-seconds.ts';
import { nagu, nanu, outageFile, parsed } from './texts.ts';

const HOUR = 3600;
const on = (day, time = '00:00') => `2024-03-${String(day).padStart(2, '0')}T${time}`;
const gps = (time) => toGps(Date.parse(`${time}Z`) / 1000);
const PERIOD = { start: gps(on(1)), end: gps(on(31)) };

const event = (start, end, more) => ({
  ...{ kind: 'status-change', satellite: 'G05', service: 'gps-l1', cause: 'satellite', message: 'Seen.' },
  ...{ start: gps(start), end: end ? gps(end) : null, ...more },
});

function review(texts, events = [], witness = {}) {
  const held = new NoticeReview(boardOf(texts.map((text) => parsed(text))), PERIOD, {
    ...{ events, satellites: ['G05', 'G06', 'E11', 'E12'], seenUntil: PERIOD.end },
    ...{ healthyAt: (_, { start }) => (start === 0 ? 1 : null), healthySeconds: () => 0, ...witness },
  });
  const annotated = events.map(held.annotate);
  return {
    ...held.report(KNOWN_LEAP_SECONDS),
    events: annotated,
    said: annotated.map(({ notice }) => notice.notice ?? notice.announcement),
  };
}

const WINDOW = { start: on(10, '08:00'), end: on(10, '20:00') };
const FORECAST = nanu(2024010, 'FCSTMX', on(5, '09:00'), WINDOW);
const WORK = event(on(10, '09:00'), on(10, '14:00'));
const OTHER = { prn: 6, svn: 67, start: on(1), end: on(1, '00:10') };

describe('a planned outage', () => {
  const summary = nanu(2024011, 'FCSTSUMM', on(10, '14:05'), {
    ref: 2024010,
    refIssued: on(5, '09:00'),
    start: on(10, '09:00'),
    end: on(10, '14:00'),
  });

  it('is one outage with the times of its summary, in any order and however often given', () => {
    const { events, outages, satellites } = review([summary, FORECAST, summary], [WORK]);
    expect(events[0].notice).toEqual({ notice: '2024010', announcement: 'announced', leadTime: 120 * HOUR });
    expect(outages).toMatchObject([
      { kind: 'planned', state: 'ended', sighting: 'seen', leadTime: 120 * HOUR },
    ]);
    expect(satellites.G05).toMatchObject({ seconds: { planned: 5 * HOUR }, availability: 715 / 720 });
  });

  it('has its lead time from a summary alone', () => {
    expect(review([summary]).outages).toMatchObject([
      { notice: '2024011', firstNotice: '2024010', leadTime: 120 * HOUR },
    ]);
  });

  it('explains nothing after its summary, or long before its window', () => {
    expect(review([FORECAST, summary], [event(on(10, '17:00'), on(10, '18:00'))]).said).toEqual([
      'not-covered',
    ]);
    expect(review([FORECAST], [event(on(9), on(10, '14:00'))]).said).toEqual(['not-covered']);
  });

  it('counts only as far as it was seen, while it is just a forecast', () => {
    expect(review([FORECAST], [WORK]).satellites.G05.seconds.planned).toBe(5 * HOUR);
    expect(review([FORECAST]).satellites.G05.availability).toBe(1);
  });

  it('announces nothing once cancelled', () => {
    const { said, outages } = review(
      [FORECAST, nanu(2024011, 'FCSTCANC', on(8), { ref: 2024010, start: WINDOW.start })],
      [WORK],
    );
    expect(said).toEqual(['not-covered']);
    expect(outages).toMatchObject([{ state: 'cancelled', sighting: null, leadTime: null }]);
  });

  it('moves when rescheduled, and its lead time starts anew', () => {
    const moved = nanu(2024011, 'FCSTRESCD', on(9), { ref: 2024010, start: on(12), end: on(12, '12:00') });
    const { said, outages } = review([FORECAST, moved], [WORK, event(on(12, '01:00'), on(12, '05:00'))]);
    expect(said).toEqual(['not-covered', '2024011']);
    expect(outages).toMatchObject([{ leadTime: 72 * HOUR }]);
  });

  it('goes on when extended, until its summary', () => {
    const extended = nanu(2024011, 'FCSTEXTD', on(10, '19:00'), { ref: 2024010, start: WINDOW.start });
    const closed = nanu(2024012, 'FCSTSUMM', on(13), { ref: 2024011, start: WINDOW.start, end: on(13) });
    const later = [event(on(12), on(13)), event(on(15), on(16))];
    expect(review([FORECAST, extended, closed], later).said).toEqual(['2024010', 'not-covered']);
  });

  it('is closed by an entry of the outage file, whose dropped forecasts are void', () => {
    const old = ['HISTORICAL', 2023001, 'FCSTSUMM', '2023-01-05T10:00', '2023-01-05T15:00'];
    const earlier = outageFile(on(6), [old, ['PREDICTED', 2024009, 'FCSTDV', on(20), on(21)]]);
    const later = outageFile(on(30), [
      old,
      ['HISTORICAL', 2024011, 'FCSTSUMM', on(10, '09:00'), on(10, '14:00')],
    ]);
    const { said, outages } = review(
      [later, earlier, FORECAST],
      [WORK, event(on(20), on(21)), event(on(30), null)],
    );
    expect(said).toEqual(['2024010', 'unannounced', 'not-covered']);
    expect(outages).toMatchObject([{ state: 'ended', leadTime: 120 * HOUR }]);
  });

  it('is missed only where the satellite was tracked as healthy', () => {
    const sightings = [HOUR, 0, null].map(
      (seconds) => review([summary], [], { healthySeconds: () => seconds }).outages[0].sighting,
    );
    expect(sightings).toEqual(['missed', 'not-tracked', 'no-data']);
  });
});

describe('an unplanned outage', () => {
  const failure = nanu(2024010, 'UNUSUFN', on(10, '10:00'), { start: on(10, '09:00') });

  it('has a negative lead time, and ends when the satellite is healthy again if no notice closes it', () => {
    const healthyAt = (_, { start }) => (start === 0 ? 1 : WORK.end);
    const { events, said, satellites } = review([failure], [WORK, event(on(20), on(21))], { healthyAt });
    expect([events[0].notice.leadTime, said]).toEqual([-HOUR, ['2024010', 'not-covered']]);
    expect(satellites.G05.seconds).toMatchObject({ unplanned: 5 * HOUR, unclassified: 24 * HOUR });
  });

  it('confirms a suspicion, which a forecast does not, and leaves a local cause alone', () => {
    const range = (more) =>
      event(on(10, '08:30'), on(10, '09:00'), {
        kind: 'range-error',
        cause: 'unknown',
        message: 'Off. The cause is not known.',
        ...more,
      });
    const jammed = range({ evidence: ['There was interference within the last ten minutes.'] });
    const { events } = review([failure], [range(), jammed, range({ kind: 'reflection', cause: 'local' })]);
    expect(events.map(({ cause }) => cause)).toEqual(['satellite', 'unknown', 'local']);
    expect([events[0].message, events[2].notice.notice]).toEqual(['Off. NANU 2024010 confirms it.', null]);
    expect(review([FORECAST], [range()]).events).toMatchObject([
      { cause: 'unknown', notice: { notice: '2024010' } },
    ]);
  });

  it('ends with retirement, after which the PRN is out of service until another vehicle is usable', () => {
    const texts = [
      failure,
      nanu(2024011, 'DECOM', on(12), { ref: 2024010, start: on(10, '09:00'), end: on(12) }),
      nanu(2024012, 'LAUNCH', on(14), { svn: 80, start: on(14) }),
      nanu(2024013, 'USABINIT', on(20), { svn: 80, start: on(20) }),
    ];
    const { satellites, said } = review(texts, [event(on(15), on(20)), event(on(25), on(25, '01:00'))]);
    expect(said).toEqual(['2024012', 'not-covered']);
    expect(satellites.G05.seconds).toMatchObject({ unplanned: 39 * HOUR, notInService: 192 * HOUR });
  });
});

it('calls an event unannounced only within an unbroken run of notices of its system', () => {
  const run = (...numbers) => numbers.map((number, at) => nanu(number, 'UNUNOREF', on(2 + 13 * at), OTHER));
  const events = [
    WORK,
    event(on(27, '20:00'), on(27, '21:00')),
    event(on(10), on(11), { satellite: 'E12' }),
    event(on(10), on(11), { satellite: 'R01' }),
  ];
  expect(review(run(2024010, 2024011, 2024012), events).said).toEqual([
    'unannounced',
    'not-covered',
    'not-covered',
    'not-covered',
  ]);
  expect(review(run(2024010, 2024012, 2024013), [WORK]).said).toEqual(['not-covered']);
  // It may have been announced before the run, and closed after it.
  expect(review(run(2024010, 2024011, 2024012), [event(on(10), null)]).said).toEqual(['not-covered']);
});

it("follows Galileo's notices, of one satellite and of all", () => {
  const galileo = (start, end, more) =>
    event(start, end, { satellite: 'E12', service: 'galileo-e1', ...more });
  const texts = [
    nagu(2024001, 'PLN_MANV', on(2), { start: on(5), end: on(7) }),
    nagu(2024002, 'EXTNS', on(6), { ref: 2024001, start: on(5), end: on(12) }),
    nagu(2024003, 'USABLE', on(9, '01:00'), { ref: 2024002, start: on(9) }),
    nagu(2024004, 'UNP_UNUFN', on(20, '10:00'), { gsat: 'ALL', id: 'ALL', start: on(20) }),
    nagu(2024005, 'USABLE', on(21), { gsat: 'ALL', id: 'ALL', ref: 2024004, start: on(21) }),
  ];
  const stopped = galileo(on(20, '03:00'), on(21), {
    kind: 'data-sets-stopped',
    satellite: null,
    cause: 'unknown',
  });
  const { said, satellites, events } = review(texts, [
    galileo(on(8), on(9)),
    galileo(on(11), on(12)),
    stopped,
  ]);
  expect([said, events[2].cause]).toEqual([['2024001', 'unannounced', '2024004'], 'satellite']);
  expect(satellites.E12.seconds).toMatchObject({
    planned: 96 * HOUR,
    unplanned: 24 * HOUR,
    unannounced: 24 * HOUR,
  });
  expect(satellites.E11.availability).toBe(29 / 30);
});
