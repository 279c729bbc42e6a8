import { doctorDocument } from '../../render/doctor/document.ts';
import { type DoctorOptions, diagnose } from '../../station/doctor/doctor.ts';
import type { FlagsOf } from '../flags.ts';
import { printResult } from '../output/print.ts';
import { Progress } from '../output/progress.ts';

export type DoctorFlags = FlagsOf<DoctorOptions> & { readonly strict?: boolean };

export async function run({ json, strict, ...options }: DoctorFlags): Promise<void> {
  const progress = new Progress('Listening to the receiver');
  const diagnosis = await diagnose({ ...options, onProgress: progress.show }).finally(() => progress.clear());
  printResult(diagnosis, doctorDocument(diagnosis), { json });
  if (strict && !diagnosis.ok) process.exitCode = 1;
}
