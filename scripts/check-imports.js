// A folder of src/ imports only from the folders before it, and the computing folders touch nothing outside.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

const COMPUTING = [
  'gnss',
  'navigation',
  'protocols',
  'formats',
  'standards',
  'figures',
  'monitor',
  'analysis',
  'simulator',
  'render',
];
const LAYERS = [
  ...COMPUTING,
  'sources',
  'store',
  'settings',
  'server',
  'uplink',
  'station',
  'testbench',
  'hub',
  'dashboard',
  'cli',
  'index.ts',
];
const PURE_PACKAGES = [
  'rxjs',
  '@serialport/parser-readline',
  'd3-geo',
  'topojson-client',
  'node:zlib',
  'node:stream',
  'node:buffer',
];
const SIDE_EFFECTS =
  /\bDate\.now\b|new Date\(\)|\b(?:console|process|performance)\.\w|\bset(?:Timeout|Interval)\(/;

const root = process.argv[2] ?? 'src';
const layerOf = (path) => relative(root, path).split('/')[0];

function* faults(path) {
  const layer = layerOf(path);
  const source = readFileSync(path, 'utf8');
  if (!LAYERS.includes(layer)) yield `${layer} is not part of the layout`;
  for (const [, target] of source.matchAll(/\b(?:from|import)\s*\(?'([^'\s]+)'/g)) {
    if (target.startsWith('.')) {
      const other = layerOf(join(dirname(path), target));
      if (LAYERS.indexOf(other) > LAYERS.indexOf(layer)) yield `${layer} may not import from ${other}`;
    } else if (COMPUTING.includes(layer) && !PURE_PACKAGES.includes(target)) {
      yield `${layer} only computes, so it may not import ${target}`;
    }
  }
  const effect = COMPUTING.includes(layer) && source.match(SIDE_EFFECTS);
  if (effect) yield `${layer} only computes, so it may not use ${effect[0]}`;
}

for (const name of readdirSync(root, { recursive: true }).filter((name) => /\.tsx?$/.test(name))) {
  for (const fault of faults(join(root, name))) {
    console.error(`${join(root, name)}: ${fault}`);
    process.exitCode = 1;
  }
}
