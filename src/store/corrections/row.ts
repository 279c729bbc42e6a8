import { sisreOf, worstOf } from '../../figures/orbit-error.ts';
import type { CorrectedError } from '../../figures/signal-in-space/epoch.ts';
import { prnOf, type System, satelliteOf } from '../../gnss/satellite.ts';

// The `errors` column: for each satellite one byte, then five lengths. docs/integrate/database.md has the table.

const [PRN, HIGH_ORBIT, EXPIRED] = [0x3f, 0x40, 0x80];
const STEPS_PER_M = 100;

export function packErrors(errors: readonly CorrectedError[]): Uint8Array {
  const bytes: number[] = [];
  for (const { satellite, type, isExpired, radialM, alongM, crossM, clockM, rangeM } of errors) {
    bytes.push(prnOf(satellite) | (type === 'MEO' ? 0 : HIGH_ORBIT) | (isExpired ? EXPIRED : 0));
    for (const lengthM of [radialM, alongM, crossM, clockM, rangeM]) {
      const steps = Math.round(lengthM * STEPS_PER_M);
      let rest = steps < 0 ? -2 * steps - 1 : 2 * steps;
      for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push(128 + (rest % 128));
      bytes.push(rest);
    }
  }
  return Uint8Array.from(bytes);
}

/** Damage ends the list. */
export function unpackErrors(system: System, bytes: Uint8Array): CorrectedError[] {
  let at = 0;
  function nextM(): number {
    let [rest, weight, byte] = [0, 1, 128];
    for (; byte >= 128 && weight < 2 ** 35; weight *= 128) {
      byte = bytes[at++] ?? 0;
      rest += (byte % 128) * weight;
    }
    return (rest % 2 === 0 ? rest / 2 : -(rest + 1) / 2) / STEPS_PER_M;
  }
  const errors: CorrectedError[] = [];
  while (at < bytes.length) {
    const head = bytes[at++] ?? 0;
    const [radialM, alongM, crossM, clockM, rangeM] = [nextM(), nextM(), nextM(), nextM(), nextM()];
    const satellite = satelliteOf(system, head & PRN);
    if (!satellite || at > bytes.length) break;
    // IGSO and GEO are at one height, and weigh alike.
    const parts = { satellite, type: head & HIGH_ORBIT ? 'IGSO' : 'MEO', radialM, alongM, crossM } as const;
    errors.push(
      Object.assign(parts, {
        hasOffset: true,
        distanceM: Math.hypot(radialM, alongM, crossM),
        clockM,
        rangeM,
        sisreM: sisreOf(parts, rangeM),
        worstM: worstOf(parts, rangeM),
        isExpired: (head & EXPIRED) !== 0,
      }),
    );
  }
  return errors;
}
