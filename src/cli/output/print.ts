import type { Document } from '../../render/kit/document.ts';
import { toTerminal } from '../../render/kit/terminal.ts';

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export const jsonOf = (result: object): string => JSON.stringify(result, null, 2);

/** The result itself with `--json`, and otherwise its document. */
export const printResult = (result: object, document: Document, { json }: { json?: boolean }): void =>
  print(json ? jsonOf(result) : toTerminal(document));
