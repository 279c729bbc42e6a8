import { formatCode } from '../../formats/ranging-code.ts';
import { refuseBinary, saveCode } from '../../sources/files/ranging-code.ts';
import type { Flags } from '../flags.ts';

export function codes(satellite: string, { format, out, json }: Flags): void {
  const code = formatCode(satellite, format, json);
  if (out !== undefined) {
    saveCode(out, code);
    return;
  }
  refuseBinary(process.stdout.fd, code);
  process.stdout.write(code);
}
