import type { Observer } from '../../studies/observer.ts';

const TERMINAL_EVERY_MS = 250;
const LOG_EVERY_MS = 5_000;

/** Progress and warnings on standard error. A short job shows no progress at all. */
export class Progress {
  #label: string;
  #startMs = performance.now();
  #shownMs = this.#startMs;
  #isOnScreen = false;

  constructor(label: string) {
    this.#label = label;
  }

  /** `share` runs from 0 to 1. */
  readonly show = (share: number): void => {
    const nowMs = performance.now();
    const { isTTY } = process.stderr;
    if (nowMs - this.#shownMs < (isTTY ? TERMINAL_EVERY_MS : LOG_EVERY_MS) || share <= 0) return;
    this.#shownMs = nowMs;
    const leftS = Math.ceil((((nowMs - this.#startMs) / 1000) * (1 - share)) / share);
    const text = `${this.#label}: ${Math.floor(share * 100)}%, about ${leftS} s left`;
    process.stderr.write(isTTY ? `\r${text}\x1b[K` : `${text}\n`);
    this.#isOnScreen = isTTY;
  };

  /** Starts on another part of the work, with an estimate of its own. */
  readonly stage = (label: string): ((share: number) => void) => {
    this.clear();
    this.#label = label;
    this.#startMs = performance.now();
    this.#shownMs = this.#startMs;
    return this.show;
  };

  readonly warn = (message: string): void => {
    this.clear();
    process.stderr.write(`sismon: ${message}\n`);
  };

  clear(): void {
    if (this.#isOnScreen) process.stderr.write('\r\x1b[K');
    this.#isOnScreen = false;
  }
}

/** Runs a study with its progress shown, and leaves the line clear however it ends. */
export function withProgress<Result>(
  study: (observer: Observer) => Promise<Result>,
  onChecked?: () => void,
): Promise<Result> {
  const progress = new Progress('Working');
  return study({ onChecked, onStage: progress.stage, onWarning: progress.warn }).finally(() =>
    progress.clear(),
  );
}
