// A folder of src/ imports only from the folders before it, no files import each other in a circle,
// and the computing folders touch nothing outside. Imports of types and dynamic imports count.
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
  'studies',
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
  'd3-scale',
  'd3-shape',
  'saxes',
  'topojson-client',
  'node:zlib',
  'node:stream',
  'node:buffer',
];
/** The geoid's grid is a package that is loaded only when it is needed. */
const isLateLoad = (path, target) => target === 'node:module' && path.endsWith(join('gnss', 'geoid.ts'));
const SIDE_EFFECTS =
  /\bDate\.now\b|new Date\(\)|\b(?:console|process|performance)\.\w|\bset(?:Timeout|Interval)\(/;

/** So that a station builds without them. */
const HUB_PARTS = /^(cli\/|dashboard\/)?hub\//;

const root = process.argv[2] ?? 'src';
const layerOf = (path) => relative(root, path).split('/')[0];

const IMPORT = /\b(?:from|import)\s*\(?\s*['"]([^'"\s]+)['"]/g;
const importsIn = (source) => [...source.matchAll(IMPORT)].map(([, target]) => target);

const sources = new Map(
  readdirSync(root, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .sort()
    .map((name) => [join(root, name), readFileSync(join(root, name), 'utf8')]),
);

function* faults(path, source) {
  const layer = layerOf(path);
  if (!LAYERS.includes(layer)) yield `${layer} is not part of the layout`;
  for (const target of importsIn(source)) {
    if (target.startsWith('.')) {
      const other = layerOf(join(dirname(path), target));
      if (LAYERS.indexOf(other) > LAYERS.indexOf(layer)) yield `${layer} may not import from ${other}`;
      else if (other === 'hub' && !HUB_PARTS.test(relative(root, path)))
        yield 'only the hub, its command and its page may import from hub';
    } else if (COMPUTING.includes(layer) && !PURE_PACKAGES.includes(target) && !isLateLoad(path, target)) {
      yield `${layer} only computes, so it may not import ${target}`;
    }
  }
  const effect = COMPUTING.includes(layer) && source.match(SIDE_EFFECTS);
  if (effect) yield `${layer} only computes, so it may not use ${effect[0]}`;
}

const cleared = new Set();

/** Each way back to a file on the `trail` of imports that led to this one. */
function* circles(path, trail = []) {
  if (trail.includes(path)) yield [...trail.slice(trail.indexOf(path)), path];
  else if (sources.has(path) && !cleared.has(path)) {
    for (const target of new Set(importsIn(sources.get(path)))) {
      if (target.startsWith('.')) yield* circles(join(dirname(path), target), [...trail, path]);
    }
    cleared.add(path);
  }
}

for (const [path, source] of sources) {
  const found = [
    ...[...faults(path, source)].map((fault) => `${path}: ${fault}`),
    ...[...circles(path)].map((circle) => `A circle of imports: ${circle.join(' → ')}`),
  ];
  for (const line of found) console.error(line);
  if (found.length > 0) process.exitCode = 1;
}
