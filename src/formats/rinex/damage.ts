import type { Warn } from '../content.ts';

/** Enough to show what kind of damage a file has, without burying the report. */
const MOST_NAMED = 10;

/** Warns of a text file's damaged places, each by its line. */
export class DamageLog {
  readonly #name: string;
  readonly #warn: Warn;
  #count = 0;
  #lastLine = 0;

  constructor(name: string, warn: Warn) {
    this.#name = name;
    this.#warn = warn;
  }

  add(lineNumber: number, message: string): void {
    this.#lastLine = lineNumber;
    if (++this.#count <= MOST_NAMED) this.#warn(`${this.#name}, line ${lineNumber}: ${message}`);
  }

  end(): void {
    const more = this.#count - MOST_NAMED;
    if (more > 0)
      this.#warn(`${this.#name}: ${more} more damaged places, up to line ${this.#lastLine}, are left out`);
  }
}
