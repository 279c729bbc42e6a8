import { createInterface } from 'node:readline';
import { InputError } from '../../gnss/input-error.ts';
import { blocksToTerminal } from '../../render/kit/terminal.ts';
import { decodeText } from '../../settings/toml/text.ts';
import type { User } from '../../station/init/user.ts';

/** A script's answers are a few short lines, sent at once. A pipe that stays open and silent has none. */
const PIPE = { bytes: 16_384, silenceMs: 3_000 } as const;

async function* typedLines(): AsyncGenerator<string> {
  // The terminal does its own editing, so Ctrl-C ends the command and Ctrl-D its input.
  yield* createInterface({ input: process.stdin, terminal: false });
}

async function* pipedLines(): AsyncGenerator<string> {
  let bytes = Buffer.alloc(0);
  await new Promise((resolve) => {
    const silence = setTimeout(resolve, PIPE.silenceMs);
    const end = (): void => resolve(clearTimeout(silence));
    process.stdin
      .on('end', end)
      .on('error', end)
      .on('data', (chunk: Buffer) => {
        bytes = Buffer.concat([bytes, chunk]);
        if (bytes.length > PIPE.bytes) end();
      });
  });
  process.stdin.destroy();
  if (bytes.length > PIPE.bytes)
    throw new InputError('Standard input is too long for answers. --yes takes the defaults.');
  yield* decodeText(bytes)
    .replace(/\p{Cc}$/u, '')
    .split(/\r*\n|\r/);
}

/** Questions go to standard error, and answers come from a terminal or a pipe, a line each. */
export function openConsole(asksNothing: boolean): User & { close(): void } {
  const isPresent = !asksNothing && process.stdin.isTTY === true;
  const lines = isPresent ? typedLines() : pipedLines();
  let hasRead = false;
  return {
    isPresent,
    tell: (blocks) => void process.stderr.write(`${blocksToTerminal(blocks)}\n`),
    async ask(question) {
      if (asksNothing) return null;
      hasRead = true;
      process.stderr.write(`${blocksToTerminal({ kind: 'paragraph', sentences: [question] })} `);
      const { value, done } = await lines.next();
      process.stderr.write(done || !isPresent ? '\n\n' : '\n');
      return done ? null : value;
    },
    close: () => void (hasRead && process.stdin.destroy()),
  };
}
