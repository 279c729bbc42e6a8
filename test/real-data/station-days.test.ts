import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeWith, shared } from '../support/needs.ts';
import { replayed } from '../support/replay.ts';
import { stationFiles } from '../support/stations.ts';

const ACCURACIES = { bestFour: 'bestFour', allInViewSinWeighted: 'allInView', repeatable15min: 'repeatable' };

describeWith(['shared'], 'whole days against an independent program', () => {
  it.each(['esbc-2020-177', 'nist-2023-001', 'selective-availability-1999'])(
    '%s agrees within 3%',
    async (folder) => {
      const { antenna, services } = JSON.parse(readFileSync(shared('expected/station-days.json'), 'utf8'))[
        folder
      ];
      const report = await replayed(stationFiles(folder), { site: String(antenna), iono: 'klobuchar' });
      for (const [name, expected] of Object.entries(services)) {
        const ours = report.services[name];
        const expectNear = (value, wanted, label) =>
          expect
            .soft(Math.abs(value / wanted - 1), `${name} ${label}: ${value} against ${wanted}`)
            .toBeLessThan(0.03);
        expectNear(ours.samples, expected.epochs, 'epochs');
        expectNear(
          (ours.seconds.good + ours.seconds.unreliable) / 30,
          expected.epochsWithPdopAtMost6,
          'solved',
        );
        for (const [theirs, accuracy] of Object.entries(ACCURACIES)) {
          for (const [figure, value] of Object.entries(ours[accuracy])) {
            if (figure in expected[theirs])
              expectNear(value, expected[theirs][figure], `${accuracy} ${figure}`);
          }
        }
      }
    },
  );
});
