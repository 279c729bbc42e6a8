import { CommanderError } from 'commander';
import { InputError } from '../gnss/input-error.ts';
import { program } from './program.ts';
import { sqliteBuildAdvice } from './sqlite-build.ts';

const BAD_INPUT = 2;

/** Unlike bad input it may pass, so a supervisor should try again. */
const DISK_FAULT = 3;

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.stderr.write(`sismon: cannot write the output: ${error.message}\n`);
  process.exit(error.code === 'EPIPE' ? 0 : BAD_INPUT);
});

try {
  await program().parseAsync();
} catch (error) {
  const advice = sqliteBuildAdvice(error);
  if (advice) {
    process.stderr.write(`sismon: ${advice}\n`);
    process.exitCode = BAD_INPUT;
  } else if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else if (error instanceof InputError || isFromDiskOrDatabase(error)) {
    process.stderr.write(`sismon: ${error.message}\n`);
    const { code = '' } = error as NodeJS.ErrnoException;
    process.exitCode = /^(ENOSPC|EIO|SQLITE_(FULL|IOERR|BUSY))/.test(code) ? DISK_FAULT : BAD_INPUT;
  } else {
    throw error;
  }
}

/** A full disk or a damaged file is no bug of ours, and a stack trace would not help. */
function isFromDiskOrDatabase(error: unknown): error is Error {
  if (!(error instanceof Error)) return false;
  const { code, syscall } = error as NodeJS.ErrnoException;
  return syscall !== undefined || /^SQLITE_(FULL|IOERR|CORRUPT|READONLY|BUSY|CANTOPEN)/.test(code ?? '');
}
