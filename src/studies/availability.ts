import { type Prediction, predict } from '../analysis/availability/predict.ts';
import { simulate } from '../analysis/availability/simulate.ts';
import { readModel } from '../settings/model/file.ts';
import type { Observer } from './observer.ts';
import { runStudy } from './pool.ts';

export async function predictAvailability(
  path: string,
  { onChecked, onStage }: Observer = {},
): Promise<Prediction> {
  const model = await readModel(path);
  onChecked?.();
  return predict(model, await simulate(model, runStudy, onStage?.('Simulating outages')));
}
