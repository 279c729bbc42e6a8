import { expect } from 'vitest';
import { replayFiles } from '../../src/index.ts';
import { reportJson } from '../../src/render/report/document.ts';

/**
 * What `sismon replay --json` prints, made in this process: a new one spends seconds optimising the monitor again.
 * Tests of flags, messages and exit codes run the command itself.
 */
export const replayed = async (files, options = {}) =>
  JSON.parse(reportJson(await replayFiles(files, options)));

/** Matches a report of the same measurements, whatever port or files they came by. */
export const fromAnyInput = (report) => ({
  ...report,
  provenance: { ...report.provenance, input: expect.any(Array) },
});
