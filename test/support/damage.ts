import { closeSync, openSync, writeSync } from 'node:fs';

/** Overwrites a file's 4,096-byte page, counted from 1. */
export function spoilPage(path, page, bytes = Buffer.alloc(4096)) {
  const file = openSync(path, 'r+');
  writeSync(file, bytes, 0, bytes.length, (page - 1) * 4096);
  closeSync(file);
}
