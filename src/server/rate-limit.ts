/** For each address: this many requests at once, and then this many a second. */
const BURST = 1_000;
const PER_S = 100;

const MOST_ADDRESSES = 10_000;

/** A token bucket for each client address. */
export class RateLimit {
  readonly #buckets = new Map<string, { left: number; atMs: number }>();

  allows(address = ''): boolean {
    const atMs = performance.now();
    const before = this.#buckets.get(address);
    const left = before ? Math.min(BURST, before.left + (PER_S * (atMs - before.atMs)) / 1000) : BURST;
    if (this.#buckets.size >= MOST_ADDRESSES) this.#buckets.clear();
    this.#buckets.set(address, { left: left >= 1 ? left - 1 : left, atMs });
    return left >= 1;
  }
}
