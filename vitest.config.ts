import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const here = (path: string): URL => new URL(path, import.meta.url);

/** Input that makes the heap grow without end fails its fuzzer at once, and does not starve the computer. */
const FUZZ_HEAP_MIB = 512;

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'tests', include: ['test/**/*.test.ts'], exclude: ['test/fuzz/**'] } },
      {
        extends: true,
        test: {
          name: 'fuzz',
          include: ['test/fuzz/**/*.test.ts'],
          execArgv: [`--max-old-space-size=${FUZZ_HEAP_MIB}`],
        },
      },
    ],
    setupFiles: ['test/support/seed.ts', 'test/support/tidy.ts'],
    // Node loads src/ itself, at the speed of the built command.
    execArgv: ['--import', here('test/support/native-source.js').href, '--enable-source-maps'],
    server: { deps: { external: [new RegExp(`^${escaped(fileURLToPath(here('src/')))}.*\\.ts$`)] } },
    // src/ keeps no state between calls, so a worker loads and optimises it once for all its files.
    isolate: false,
    unstubEnvs: true,
    restoreMocks: true,
    // Many tests wait on a pseudo-terminal or a socket, so one more than the cores is quickest.
    maxWorkers: availableParallelism() + 1,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

function escaped(text: string): string {
  return text.replace(/[^\w/]/g, '\\$&');
}
