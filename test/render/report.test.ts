import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readReport, replayFiles } from '../../src/index.ts';
import { toHtml } from '../../src/render/kit/html.ts';
import { duration, share } from '../../src/render/kit/numbers.ts';
import { toTerminal } from '../../src/render/kit/terminal.ts';
import { conclusionOf as concluded } from '../../src/render/report/conclusion.ts';
import { reportDocument } from '../../src/render/report/document.ts';
import { describeWith, shared } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

const screenOf = (report) => toTerminal(reportDocument(report, null, false));
const wordsOf = (report) =>
  toHtml(reportDocument(report))
    .replace(/<style>.*<\/style>/s, '')
    .replace(/<[^>]*>/g, ' ')
    .replaceAll('&#39;', "'")
    .replace(/\s+/g, ' ');
const conclusionOf = (report) => wordsOf(report).split('Who measured')[0];

it('rounds shares down, but not to nothing, and gives lengths in two units', () => {
  expect([1, 0.99999, 0.0333, 1e-5, 0].map(share)).toEqual(['100%', '99.9%', '3.3%', '<0.1%', '0%']);
  expect([0, 59, 3601, 15_060, 90_000].map(duration)).toEqual([
    '0 s',
    '59 s',
    '1 h',
    '4 h 11 min',
    '1 d 1 h',
  ]);
});

describeWith(['shared'], 'the report of a day on which R11 was at fault', () => {
  let [day, month] = [];
  it('is replayed, and names who measured from the header', async () => {
    const db = join(scratch(), 'dgar.db');
    day = await replayFiles(shared('data/corpus/dgar-2024-010'), { db, services: ['gps-l1', 'glonass-l1'] });
    month = await readReport({ db, month: '2024-01' });
    expect(wordsOf(day)).toContain('Station DGAR Operator JPL Receiver SEPT POLARX5; firmware 5.5.0');
    expect(day.provenance.input).toEqual(['dgar-2024-010']);
  });

  it('reads as one day, and names R11 because the limit is met without it', () => {
    expect(conclusionOf(day)).toContain('2024-01-10, one day');
    expect(conclusionOf(day)).toContain(
      'GLONASS did not meet its standard, because of a suspected fault of R11.',
    );
    expect(conclusionOf(day)).toContain('GPS met the limits that could be judged, but not all could be.');
    const { value, limit, withoutFaults } = day.verdicts.find(({ verdict }) => verdict === 'fail');
    // From 01:19:12 to 05:00:12, and from 05:30:12 to 06:00:12.
    expect(withoutFaults).toMatchObject({ satellites: ['R11'], seconds: 15_060 });
    expect([value > limit, withoutFaults.value < limit / 2]).toEqual([true, true]);
  });

  it('does not lay a failure to a fault that leaves it standing', () => {
    const verdicts = day.verdicts.map((one) =>
      one.withoutFaults ? { ...one, withoutFaults: { ...one.withoutFaults, value: 61 } } : one,
    );
    const text = conclusionOf({ ...day, verdicts });
    expect(text).toContain('GLONASS did not meet its standard. The station saw a suspected fault of R11');
    expect(text).toContain('it was still 61.00 m');
  });

  it("keeps the operator's own limits apart from a system's standard", () => {
    const failed = day.verdicts.find(({ verdict }) => verdict === 'fail');
    const own = { ...failed, standard: 'user', service: 'gps-l1', withoutFaults: undefined };
    const screen = screenOf({ ...day, verdicts: [...day.verdicts, own] });
    expect(screen).toMatch(/^GPS +met where judged/m);
    expect(screen).toMatch(/^Own limits +not met/m);
    expect(screen.replaceAll('\n', ' ')).toContain("GPS L1 did not meet the operator's own limits.");
  });

  it('passes no system on its notices alone', () => {
    const passed = day.verdicts.find(({ verdict, service }) => verdict === 'pass' && service === 'gps-l1');
    expect(screenOf({ ...day, verdicts: [{ ...passed, basis: 'notices' }] })).toMatch(
      /^GPS +cannot be said/m,
    );
  });

  it('counts no limits of a system that was not measured, and names a standard that came later', () => {
    const untracked = { ...day.services['gps-l1'], coverage: null, availability: null, ionosphere: {} };
    const services = { ...day.services, 'galileo-e1': untracked };
    expect(conclusionOf({ ...day, services })).toContain('Galileo was not measured.');
    expect(conclusionOf(day)).not.toContain('not yet in force');
    expect(conclusionOf({ ...day, to: '2020-01-01T00:00:00Z' })).toContain(
      '(2020) is later than this period',
    );
  });

  it('tells of an unplanned outage that only a notice shows', () => {
    const notices = { outages: [{ kind: 'unplanned', system: 'G', satellite: 'G31' }] };
    const { lists } = concluded({ ...day, notices });
    expect(lists[1].entries.at(-1)).toBe("The operators' notices tell of an unplanned outage of G31.");
  });

  it('gives the mean error beside the site', () => {
    const { east, north, up } = day.services['gps-l1'].excludingLocal.meanError;
    expect(Math.hypot(east, north)).toBeLessThan(day.services['gps-l1'].allInView.horizontal95);
    expect(wordsOf(day)).toContain(
      `Mean error GPS L1: ${east.toFixed(2)} m east, ${north.toFixed(2)} m north, ${up.toFixed(2)} m up`,
    );
  });

  it('knows why each of its limits is undecided', () => {
    expect(conclusionOf(day) + conclusionOf(month)).not.toContain('as the verdicts tell');
  });

  it('opens its month with how little data there is', () => {
    expect(conclusionOf(month)).toMatch(
      /Conclusion Only 3\.2% of the period has data\..*Whether GPS met its standard cannot be said/,
    );
    expect(conclusionOf(month) + screenOf(month)).not.toContain('100');
  });

  it('has its parts in order, and no names from the JSON', () => {
    const text = wordsOf(day);
    expect(text).toMatch(
      /Conclusion.*Who measured.*Every second.*Verdicts.*Each satellite.*Events.*Evidence:.*Method/,
    );
    expect(text).not.toMatch(
      /\b(gps|glonass|gost)-\w|range-error|status-change|\b[a-z]{2,}(95|[A-Z][a-z])|undefined|NaN| ns\b/,
    );
  });

  it('fits a screen however many faults there are, and counts the rest', () => {
    const fault = day.events.find(({ kind }) => kind === 'range-error');
    const events = Array.from({ length: 20 }, (_, at) => ({ ...fault, satellite: `R${10 + at}` }));
    const lines = screenOf({ ...day, events }).split('\n');
    expect(lines.length).toBeLessThanOrEqual(24);
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(80);
    expect(lines.at(-1)).toMatch(/^--full gives \d\d more entries/);
  });

  it('names spoofing only where the evidence points to it', () => {
    const withInterference = (message) =>
      conclusionOf({ ...day, events: [{ ...day.events[0], kind: 'interference', cause: 'local', message }] });
    expect(withInterference('Spoofing, or has the antenna moved?')).toContain(
      'interference, with signs of spoofing.',
    );
    expect(withInterference('All signals faded by 35 dB.')).not.toMatch(/spoof/i);
  });
});
