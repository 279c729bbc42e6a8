#!/usr/bin/env node
import manifest from '../../package.json' with { type: 'json' };

// A Node as old as 12 must get through this file, so it has no newer syntax and loads the rest only afterwards.

const needed = manifest.engines.node.replace('>=', '');

const rankOf = (version: string): number => {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return major * 1_000 + minor;
};

if (rankOf(process.versions.node) >= rankOf(needed)) void import('./run.ts');
else {
  process.stderr.write(
    `sismon: Node ${process.versions.node} is too old. Install Node ${needed} or later, then install sismon again.\n`,
  );
  process.exitCode = 2;
}
