import { predictionDocument } from '../../render/availability/document.ts';
import { predictAvailability } from '../../studies/availability.ts';
import type { Flags } from '../flags.ts';
import { OutputFiles } from '../output/files.ts';
import { printResult } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';

export async function availability(path: string, flags: Flags): Promise<void> {
  const files = new OutputFiles(flags, [path]);
  const prediction = await withProgress((observer) => predictAvailability(path, observer), files.open);
  const document = predictionDocument(prediction);
  await files.write(document);
  printResult(prediction, document, flags);
}
