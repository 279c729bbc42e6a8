import { describe, expect, it } from 'vitest';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { DEGREE } from '../../src/gnss/constants.ts';
import { toHtml } from '../../src/render/kit/html.ts';
import { toTerminal } from '../../src/render/kit/terminal.ts';
import { reportDocument } from '../../src/render/report/document.ts';
import { Recorder } from '../../src/store/recorder.ts';
import { queryReport } from '../../src/store/report.ts';
import { assessed, eventsOver, NOT_JUDGED, recorded, rejudged, reportOf } from '../support/monitor.ts';
import { verdictsOf } from '../support/stations.ts';

const run = assessed(eventsOver(40));
const START = run.of('epoch')[0].second;
const [lowest, ...others] = run.service()[0].ranges.toSorted((a, b) => a.elevationRad - b.elevationRad);
const [LOW, HIGH] = [lowest.satellite, others.at(-1).satellite];

/** The first ten seconds are not judged. After them one satellite is low, and has a higher floor. */
const items = rejudged(run.items, ({ satellite }, { second }) => {
  if (second < START + 10) return NOT_JUDGED;
  return satellite === LOW
    ? { elevationRad: 10 * DEGREE, smoothedErrorM: -3, floorM: second === START + 39 ? 40 : 21.21 }
    : { elevationRad: 45 * DEGREE, smoothedErrorM: 0.5, floorM: 12.3 };
});

const event = (fields) => ({
  ...{ type: 'event', kind: 'range-error', start: START + 20, end: null, service: 'gps-l1', satellite: HIGH },
  ...{ cause: 'satellite', message: 'Off.', ...fields },
});

/** Changes the service in the last ten epochs. */
const inLastTen = (change) =>
  items.map((item) =>
    item.type === 'epoch' && item.second >= START + 30
      ? { ...item, services: item.services.map((one) => ({ ...one, ...change(one) })) }
      : item,
  );

describe('the detection floor and the smoothed error', () => {
  it('are reported for each satellite and service, also from the summary alone', async () => {
    const queries = recorded(items);
    const { services, findings } = await queryReport(queries, ALL_TIME);
    expect(services['gps-l1'].satellites[LOW]).toMatchObject({
      ...{ judged: 0.75, smoothedErrorRms: 3, smoothedErrorMax: 3 },
      ...{ floorMedian: 21.5, floor95: 21.5, floorMax: 40 },
    });
    expect(services['gps-l1'].integrity).toMatchObject({
      ...{ judgedSeconds: 30, judged: 0.75, smoothedErrorMax: 3, floorMedian: 12.3, floorMax: 40 },
      high: { floorMedian: 12.3, floor95: 12.3, floorMax: 12.3 },
      low: { floorMedian: 21.3, floor95: 21.3, floorMax: 40 },
    });
    expect(findings).toMatchObject({ G: { outcome: 'clear', service: 'gps-l1' } });
    expect(findings.G.message).toMatch(
      /^GPS: No fault over 13 m above 15°, or 22 m below 15°.* 75% of the period/,
    );

    await new Recorder(queries).summarise();
    queries.run('DELETE FROM samples');
    expect(await queryReport(queries, ALL_TIME)).toMatchObject({ services, findings });
  });

  it('leave out local seconds and glitches, as the range statistics do', async () => {
    const wild = (range) => ({ ...range, residualM: range.residualM + 900, smoothedErrorM: 900 });
    for (const change of [
      ({ ranges }) => ({ local: true, ranges: ranges.map(wild) }),
      ({ ranges }) => ({ ranges: ranges.map((range) => ({ ...wild(range), glitch: true })) }),
    ]) {
      const { services, days } = await reportOf(inLastTen(change));
      expect(services['gps-l1'].satellites[HIGH]).toMatchObject({ samples: 30, smoothedErrorMax: 0.5 });
      expect(services['gps-l1'].integrity.judgedSeconds).toBe(20);
      expect(verdictsOf(days[0], 'gps-sps-1995').rangeErrorMax.value).toBeLessThan(20);
    }
  });
});

describe('a finding', () => {
  it('follows an event whose cause changes, and keeps its work', async () => {
    const suspicion = event({ cause: 'unknown', sizeM: -20, limitM: 10.6, evidence: ['One code.'] });
    expect((await reportOf([...items, suspicion])).findings.G).toMatchObject({
      outcome: 'unexplained',
      unexplained: [HIGH],
    });
    const proof = {
      ...suspicion,
      cause: 'satellite',
      sizeM: -22.5,
      evidence: ['Both codes.', 'Both carriers.'],
    };
    const { events, findings } = await reportOf([...items, suspicion, proof]);
    expect(events).toMatchObject([
      { cause: 'satellite', size: -22.5, limit: 10.6, evidence: proof.evidence },
    ]);
    expect(findings.G).toMatchObject({ outcome: 'fault', faults: [HIGH], unexplained: [] });
    expect(findings.G.message).toContain(`${HIGH} (up to 22.5 m). No other fault over 13 m`);
  });

  it('is printed with its evidence, which stays text', async () => {
    const document = reportDocument(await reportOf([...items, event({ evidence: ['Both <b>codes.'] })]));
    const [printed, page] = [toTerminal(document), toHtml(document)];
    expect(printed).toMatch(/^No other fault over 13 m above 15°.*Off\.\s+\[1\]\n\[1\] Both <b>codes\./ms);
    expect(printed).toMatch(new RegExp(`^${LOW} .* 3\\.00 +21\\.5$`, 'm'));
    expect(page).toContain('Off. Evidence: Both &lt;b&gt;codes.');
  });

  it('counts events that the report has no room to list, of any system', async () => {
    const events = [event({ satellite: 'R11', service: null, sizeM: 45 }), event({ start: START + 30 })];
    const report = await queryReport(recorded([...items, ...events]), ALL_TIME, { mostEvents: 1 });
    expect(report.events).toHaveLength(1);
    expect(report.findings.R.message).toMatch(/R11 \(up to 45.0 m\).*no service of this system/);
  });

  it('says why nothing was judged', async () => {
    const jammed = items.map((item) =>
      item.type === 'epoch' ? { ...item, services: [{ ...item.services[0], local: true }] } : item,
    );
    const wrongSite = event({ kind: 'site-mismatch', service: null, satellite: null, cause: 'local' });
    for (const [stored, why] of [
      [rejudged(items, () => NOT_JUDGED), /too few satellites/],
      [jammed, /local cause/],
      [[...items, wrongSite], /site was wrong/],
    ]) {
      const { findings } = await reportOf(stored);
      expect(findings.G).toMatchObject({ outcome: 'unjudged', message: expect.stringMatching(why) });
    }
  });
});

it('a silent satellite lowers no availability of satellites, and a flagged one does', async () => {
  async function withUnfit(silent) {
    const stored = inLastTen(({ ranges, usable }) => ({
      ...{ unfit: [HIGH], silent, usable: usable - 1 },
      ranges: ranges.filter(({ satellite }) => satellite !== HIGH),
    }));
    const limits = { 'gps-l1': { healthySatellites: 24, satelliteAvailability: 1 } };
    const { services, days } = await queryReport(recorded(stored), ALL_TIME, { limits });
    const { availability, silentSamples } = services['gps-l1'].satellites[HIGH];
    const { satelliteAvailability, constellationAvailability } = verdictsOf(days[0], 'bd-210009');
    return [availability, silentSamples, satelliteAvailability.value < 1, constellationAvailability.value];
  }
  expect(await withUnfit([HIGH])).toEqual([1, 10, false, 1]);
  expect(await withUnfit([])).toEqual([0.75, 0, true, 0.75]);
});
