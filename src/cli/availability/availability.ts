import { type Prediction, predict } from '../../analysis/availability/predict.ts';
import { simulate } from '../../analysis/availability/simulate.ts';
import { predictionCsv } from '../../render/availability/csv.ts';
import { predictionHtml } from '../../render/availability/html.ts';
import { sectionsOf } from '../../render/availability/sections.ts';
import { table } from '../../render/kit/terminal.ts';
import { readModel } from '../../settings/model/file.ts';
import { writerOf } from '../../sources/files/output.ts';
import { runStudy } from '../coverage/pool.ts';
import type { Flags } from '../flags.ts';
import { Progress } from '../output/progress.ts';

function predictionText(prediction: Prediction): string {
  const sections = sectionsOf(prediction).map(({ title, note, heading, rows, textColumns }) =>
    [title, note, table([heading, ...rows], textColumns)].filter(Boolean).join('\n'),
  );
  return [`Predicted availability: ${prediction.name}`, ...sections].join('\n\n');
}

export async function availability(path: string, { json, html, csv }: Flags): Promise<void> {
  const model = await readModel(path);
  // A bad path is refused before the work.
  const writeHtml = html === undefined ? null : writerOf(html, [path]);
  const writeCsv = csv === undefined ? null : writerOf(csv, [path, html]);
  const progress = new Progress('Simulating outages');
  const simulated = await simulate(model, runStudy, progress.show).finally(() => progress.clear());
  const prediction = predict(model, simulated);
  writeHtml?.(predictionHtml(prediction));
  writeCsv?.(predictionCsv(prediction));
  process.stdout.write(`${json ? JSON.stringify(prediction, null, 2) : predictionText(prediction)}\n`);
}
