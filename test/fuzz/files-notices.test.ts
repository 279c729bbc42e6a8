import { expect, it } from 'vitest';
import { boardOf } from '../../src/figures/notices/board.ts';
import { NoticeReview } from '../../src/figures/notices/review.ts';
import { KNOWN_LEAP_SECONDS, toGps } from '../../src/gnss/leap-seconds.ts';
import { toTerminal } from '../../src/render/kit/terminal.ts';
import { noticeSection } from '../../src/render/report/notices.ts';
import { nagu, nanu, outageFile, parsed } from '../notices/texts.ts';
import { faultsOf } from './files-mutations.ts';

const [issued, start, end] = ['2024-03-05T09:00', '2024-03-10T08:00', '2024-03-10T20:00'];
const chain = (write, types) =>
  types.map((type, at) => write(2024001 + at, type, issued, { start, end, ref: 2024000 + at })).join('\n');

const SAMPLES = [
  chain(nanu, ['FCSTDV', 'FCSTRESCD', 'FCSTEXTD', 'FCSTSUMM']),
  chain(nanu, ['UNUSUFN', 'DECOM', 'LAUNCH', 'USABINIT', 'FCSTCANC']),
  chain(nagu, ['PLN_MANV', 'RESCH', 'EXTNS', 'USABLE', 'CANCEL', 'DECOMMSNG']),
  outageFile(end, [
    ['HISTORICAL', 2022001, 'UNUSABLE', '2022-01-05T10:00', '2022-03-05T15:00'],
    ['CURRENT', 2024004, 'UNUSUFN', issued],
    ['PREDICTED', 2024005, 'FCSTMX', start, end],
  ]),
  '%=SNX 2.02\n+SATELLITE/PRN\n G050 2009:229:00000 2024:070:00000 G05\n G080 2024:071:00000 0000:000:00000 G05\n-SATELLITE/PRN\n',
];

it('gives a sound report or a clear error for any damage to notices', async () => {
  const [from, to] = [issued, end].map((time) => toGps(Date.parse(`${time}Z`) / 1000));
  const events = ['G05', 'E12'].map((satellite) => ({
    kind: 'status-change',
    cause: 'satellite',
    satellite,
    start: to - 9_000,
    end: null,
  }));
  const witness = {
    events,
    satellites: ['G05', 'E12'],
    seenUntil: to,
    healthyAt: () => null,
    healthySeconds: () => 600,
  };
  const sound = parsed(SAMPLES[0]);
  const faults = await faultsOf(400, SAMPLES, (text) => {
    const report = new NoticeReview(boardOf([sound, parsed(text)]), { start: from, end: to }, witness).report(
      KNOWN_LEAP_SECONDS,
    );
    for (const { availability } of Object.values(report.satellites))
      if (availability < 0 || availability > 1) throw new Error(`an availability of ${availability}`);
    for (const outage of report.outages)
      if (outage.start && outage.end && outage.end < outage.start)
        throw new Error('an outage ends before it starts');
    if (/NaN|undefined/.test(toTerminal({ title: '', body: noticeSection(report) })))
      throw new Error('a raw value is shown');
    return report;
  });
  expect(faults).toEqual([]);
});
