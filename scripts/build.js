// Bundles the executable, the library and the dashboard into dist/. Each command is its own chunk, loaded when it runs.
// With SISMON_DIST set, it builds there instead, without types, and the tests run that build.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { apiTypes } from './api-types.js';

const outdir = process.env.SISMON_DIST || 'dist';

if (outdir === 'dist') rmSync(outdir, { recursive: true, force: true });
const forNode = { outdir, bundle: true, platform: 'node', format: 'esm', target: 'node20' };
// What draws (d3, topojson) is hundreds of files of which little is used, so it is a devDependency, and bundled.
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

await build({
  ...forNode,
  entryPoints: ['src/index.ts'],
  external: Object.keys(dependencies),
  splitting: true,
  chunkNames: 'library-[hash]',
});
await build({
  ...forNode,
  entryPoints: { sismon: 'src/cli/main.ts', 'coverage-worker': 'src/studies/worker.ts' },
  splitting: true,
  // RxJS is over 200 files, which take longer to load than a short replay does to run.
  external: Object.keys(dependencies).filter((name) => name !== 'rxjs'),
  alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
});
await build({
  entryPoints: ['src/dashboard/index.html', 'src/dashboard/app.tsx'],
  outdir: `${outdir}/dashboard`,
  bundle: true,
  minify: true,
  loader: { '.html': 'copy' },
  format: 'esm',
  target: 'es2022',
});
writeFileSync(`${outdir}/api-types.json`, JSON.stringify(apiTypes()));
chmodSync(`${outdir}/sismon.js`, 0o755);
if (outdir === 'dist') execFileSync('node_modules/.bin/tsc', ['--noCheck'], { stdio: 'inherit' });
