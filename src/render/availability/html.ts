import { moreOutThan } from '../../analysis/availability/binomial.ts';
import type { Prediction } from '../../analysis/availability/predict.ts';
import { type Axis, namesAxis } from '../kit/axes.ts';
import { type Html, html } from '../kit/html.ts';
import { figure, page, table } from '../kit/page.ts';
import { linePlot } from '../kit/plots.ts';
import { DOP_NAMES, sectionsOf } from './sections.ts';

/** Smaller ratios are not drawn. */
const LEAST_RATIO = 1e-9;

/** A name, and a ratio for 0, 1, 2… satellites out. */
type Curve = readonly [name: string, ratios: readonly number[]];

function decadesAxis(title: string, ratios: readonly number[]): Axis {
  const decades = Math.ceil(-Math.log10(Math.min(0.1, ...ratios)));
  return {
    title: `${title} (log scale)`,
    ticks: Array.from({ length: decades + 1 }, (_, n) => ({ value: 10 ** -n, label: n ? `1e-${n}` : '1' })),
    share: (value) => 1 + Math.log10(value) / decades,
  };
}

function plot(title: string, caption: string, yTitle: string, curves: readonly Curve[]): Html | null {
  const series = curves.map(([name, ratios]) => ({
    name,
    points: ratios.map((ratio, out) => (ratio >= LEAST_RATIO ? ([out, ratio] as const) : null)),
  }));
  const drawn = series.flatMap(({ points }) => points.filter((point) => point !== null));
  if (drawn.length === 0) return null;
  const counts = Array.from({ length: Math.max(...drawn.map(([out]) => out)) + 1 }, (_, out) => String(out));
  const y = decadesAxis(
    yTitle,
    drawn.map(([, ratio]) => ratio),
  );
  return figure(title, caption, linePlot({ title, x: namesAxis('satellites out', counts), y }, series));
}

function plotsOf({ constellation: { exactlyOut }, service }: Prediction): (Html | null)[] {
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

export function predictionHtml(prediction: Prediction): string {
  const sections = sectionsOf(prediction).map(
    ({ title, note, heading, rows, textColumns }) =>
      html`<h2>${title}</h2>${note && html`<p>${note}</p>`}${table(heading, rows, textColumns)}`,
  );
  return page(`Predicted availability: ${prediction.name}`, [
    html`<p>These figures follow from the model's outage rates, with satellites that fail independently. None is measured.</p>`,
    sections,
    html`<h2>Plots</h2>`,
    plotsOf(prediction),
  ]);
}
