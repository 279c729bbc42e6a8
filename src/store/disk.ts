import type { StatsFs } from 'node:fs';

export const MB = 1e6;

export const RESERVE = { bytes: 500 * MB, share: 0.05 } as const;

/** Within the reserve neither store grows, which leaves room for the system and the write-ahead log. */
export const isWithinReserve = ({ bavail, blocks, bsize }: StatsFs): boolean =>
  bavail * bsize < Math.min(RESERVE.bytes, RESERVE.share * blocks * bsize);

/** How much of a store is kept. */
export interface Allowance {
  readonly days: number;
  readonly bytes: number;
}

export type OnProblem = (problem: string | null) => void;
