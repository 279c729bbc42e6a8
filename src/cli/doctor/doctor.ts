import { doctorDocument } from '../../render/doctor/document.ts';
import { type DoctorOptions, diagnose } from '../../station/doctor/doctor.ts';
import type { FlagsOf } from '../flags.ts';
import { printResult } from '../output/print.ts';

export type DoctorFlags = FlagsOf<DoctorOptions> & { readonly strict?: boolean };

export async function run({ json, strict, ...options }: DoctorFlags): Promise<void> {
  const onListening = (waitS: number, to = 'receiver'): void =>
    void process.stderr.write(`Listening to the ${to}, for up to ${waitS} s…\n`);
  const diagnosis = await diagnose({ ...options, onListening });
  printResult(diagnosis, doctorDocument(diagnosis), { json });
  if (strict && !diagnosis.ok) process.exitCode = 1;
}
