import { closeSync, writeFileSync } from 'node:fs';
import type { AssessedEpoch } from '../../monitor/epoch.ts';
import { RESIDUALS_HEADING, residualLines } from '../../render/residuals/csv.ts';
import { openOutput } from '../../sources/files/output.ts';

const BUFFER_CHARACTERS = 65_536;

export class ResidualsFile {
  readonly #descriptor: number;
  #text = RESIDUALS_HEADING;

  constructor(path: string, inputs: readonly (string | undefined)[]) {
    this.#descriptor = openOutput(path, inputs);
  }

  add(epoch: AssessedEpoch): void {
    this.#text += residualLines(epoch);
    if (this.#text.length > BUFFER_CHARACTERS) this.#flush();
  }

  close(): void {
    this.#flush();
    closeSync(this.#descriptor);
  }

  #flush(): void {
    writeFileSync(this.#descriptor, this.#text);
    this.#text = '';
  }
}
