import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { declareAvailability } from './availability/declare.ts';
import { declareBackup } from './backup/declare.ts';
import { declareCodes } from './codes/declare.ts';
import { declareCompare } from './compare/declare.ts';
import { declareCoverage } from './coverage/declare.ts';
import { declareDecode } from './decode/declare.ts';
import { declareDemo } from './demo/declare.ts';
import { declareDoctor } from './doctor/declare.ts';
import { declareExport } from './export/declare.ts';
import { declareHub } from './hub/declare.ts';
import { declareInit } from './init/declare.ts';
import { declareMonitor } from './monitor/declare.ts';
import { declareOrbits } from './orbits/declare.ts';
import { declarePorts } from './ports/declare.ts';
import { declareReplay } from './replay/declare.ts';
import { declareReport } from './report/declare.ts';
import { declareReprocess } from './reprocess/declare.ts';
import { declareServe } from './serve/declare.ts';
import { declareSimulate } from './simulate/declare.ts';
import { declareVerify } from './verify/declare.ts';

/** In the order of the help. Each declares its flags, and loads its code and libraries only when it runs. */
const COMMANDS = [
  declareDemo,
  declarePorts,
  declareInit,
  declareDoctor,
  declareMonitor,
  declareHub,
  declareReplay,
  declareReport,
  declareServe,
  declareExport,
  declareReprocess,
  declareBackup,
  declareCompare,
  declareDecode,
  declareSimulate,
  declareVerify,
  declareCodes,
  declareOrbits,
  declareCoverage,
  declareAvailability,
];

const oneLine = (error: string): string =>
  error
    .replace(/^error: /, '')
    .trim()
    .replace(/\n/g, ' ');

export function program(): Command {
  const sismon = new Command('sismon')
    .description('A real-time GNSS signal-in-space monitor.')
    .version(manifest.version)
    .addHelpText(
      'after',
      '\nTo try it without a receiver, run: sismon demo\nTo set a station up, run: sismon init',
    )
    .configureOutput({ outputError: (text, write) => write(`sismon: ${oneLine(text)}\n`) })
    .exitOverride();
  for (const declare of COMMANDS) declare(sismon);
  return sismon;
}
