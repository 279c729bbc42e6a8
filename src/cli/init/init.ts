import { initDocument } from '../../render/init/document.ts';
import { type InitOptions, initialise } from '../../station/init/init.ts';
import type { FlagsOf } from '../flags.ts';
import { printResult } from '../output/print.ts';
import { openConsole } from './console.ts';

export type InitFlags = FlagsOf<InitOptions> & { readonly yes?: boolean };

export async function run({ json, yes = false, ...options }: InitFlags): Promise<void> {
  const user = openConsole(yes);
  const written = await initialise(options, user).finally(user.close);
  printResult(written, initDocument(written), { json });
}
