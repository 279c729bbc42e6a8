// Writes the manual's command reference from the commands' own declarations. With --check, only says if it is stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const PAGE = 'docs/reference/commands.md';

/** The page of the manual that explains each command. */
const GUIDES = {
  demo: 'start/first-run.md',
  ports: 'station/serial.md#sismon-ports',
  init: 'station/init-and-doctor.md#sismon-init',
  doctor: 'station/init-and-doctor.md#sismon-doctor',
  monitor: 'station/configuration.md',
  hub: 'networks/hub.md',
  replay: 'reference/input-files.md',
  report: 'start/reading-a-report.md',
  serve: 'station/stored-data.md#open-the-page-on-a-database',
  export: 'integrate/export.md',
  reprocess: 'station/stored-data.md#assess-old-data-anew',
  backup: 'station/backup.md',
  compare: 'analyses/compare.md',
  decode: 'reference/receiver-protocols.md',
  simulate: 'test-bench/scenarios.md',
  verify: 'test-bench/set-ups.md',
  codes: 'test-bench/ranging-codes.md',
  orbits: 'analyses/orbits.md',
  coverage: 'analyses/coverage.md',
  availability: 'analyses/predicted-availability.md',
};

/** Leaves out what a command loads when it runs, and names packages by file, as a data: URL needs. */
const declarationsOnly = {
  name: 'declarations-only',
  setup: (bundler) =>
    bundler.onResolve({ filter: /./ }, ({ kind, path }) => {
      if (kind === 'dynamic-import') return { path, external: true };
      return path.startsWith('.') ? undefined : { path: import.meta.resolve(path), external: true };
    }),
};

async function loadProgram() {
  const { outputFiles } = await build({
    entryPoints: ['./src/cli/program.ts'],
    bundle: true,
    platform: 'node',
    format: 'esm',
    write: false,
    plugins: [declarationsOnly],
  });
  const code = Buffer.from(outputFiles[0].contents).toString('base64');
  return (await import(`data:text/javascript;base64,${code}`)).program();
}

const row = (term, meaning) =>
  `| \`${term.replaceAll('|', '\\|')}\` | ${meaning.replace(/[|<*]/g, '\\$&')} |`;

function sectionOf(command) {
  const name = command.name();
  if (!GUIDES[name]) throw new Error(`Name the page that explains sismon ${name} in GUIDES.`);
  const help = command.createHelp();
  const options = help.visibleOptions(command).filter((option) => option.long !== '--help');
  return [
    `## sismon ${name}`,
    '',
    `${command.description().replace(/^./, (first) => first.toUpperCase())}. See [the guide](../${GUIDES[name]}).`,
    '',
    '```',
    help.commandUsage(command),
    '```',
    '',
    '| argument or flag | meaning |',
    '|---|---|',
    ...help.visibleArguments(command).map((one) => row(one.name(), help.argumentDescription(one))),
    ...options.map((one) => row(one.flags, help.optionDescription(one))),
    '',
  ];
}

const { commands } = await loadProgram();
const text = [
  '# Commands',
  '',
  '<!-- Made from the commands by `npm run docs`. Change their help, not this page. -->',
  '',
  '`sismon COMMAND --help` prints the same flags. Most flags of `monitor` are also [keys of the configuration file](../station/configuration.md#settings).',
  '',
  '| command | use it to |',
  '|---|---|',
  ...commands.map((one) => `| [\`${one.name()}\`](#sismon-${one.name()}) | ${one.description()} |`),
  '',
  ...commands.flatMap(sectionOf),
].join('\n');

if (!process.argv.includes('--check')) writeFileSync(PAGE, text);
else if (readFileSync(PAGE, 'utf8') !== text) {
  console.error(`${PAGE} no longer matches the commands. Run: npm run docs`);
  process.exitCode = 1;
}
