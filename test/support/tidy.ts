import { afterAll, vi } from 'vitest';

// Files share a worker, and one that fails under a false clock must not fail the next.
afterAll(() => void vi.useRealTimers());
