import { moreOutThan } from '../../analysis/availability/binomial.ts';
import type { Prediction } from '../../analysis/availability/predict.ts';
import { type Blocks, figure } from '../kit/document.ts';

export const DOP_NAMES = { pdop: 'PDOP', horizontal: 'HDOP', vertical: 'VDOP' } as const;

/** Smaller ratios are not drawn. */
const LEAST_RATIO = 1e-9;

/** A name, and a ratio for 0, 1, 2… satellites out. */
type Curve = readonly [name: string, ratios: readonly number[]];

function plot(title: string, caption: string, yTitle: string, curves: readonly Curve[]): Blocks {
  const series = curves.map(([name, ratios]) => ({
    name,
    points: ratios.map((ratio, out) => (ratio >= LEAST_RATIO ? ([out, ratio] as const) : null)),
  }));
  const drawn = series.flatMap(({ points }) => points.filter((point) => point !== null));
  if (drawn.length === 0) return null;
  const counts = Array.from({ length: Math.max(...drawn.map(([out]) => out)) + 1 }, (_, out) => String(out));
  return figure(title, caption, {
    kind: 'lines',
    x: { kind: 'names', title: 'satellites out', names: counts },
    y: { kind: 'decades', title: yTitle },
    series,
  });
}

export function predictionPlots({ constellation: { exactlyOut }, service }: Prediction): Blocks {
  const criteria = service?.criteria ?? [];
  return [
    plot('Satellites out', 'How likely each number is at any moment.', 'probability', [
      ['exactly so many', exactlyOut],
      ['more', exactlyOut.map((_, out) => moreOutThan(out, exactlyOut))],
    ]),
    plot(
      'Where availability is lost',
      'The probability of each state times the share that it loses, summed. A loss of zero is not drawn.',
      'loss',
      criteria.map(({ name, levels }) => [DOP_NAMES[name], levels.map(({ loss }) => loss)]),
    ),
    ...criteria.map(({ name, levels }) =>
      plot(
        `${DOP_NAMES[name]} over its limit`,
        'The share of places and times, while a set of satellites is out.',
        'share',
        (['worst', 'mean', 'best'] as const).map((set) => [`${set} set`, levels.map((one) => 1 - one[set])]),
      ),
    ),
  ];
}
