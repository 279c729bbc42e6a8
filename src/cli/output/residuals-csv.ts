import { closeSync, writeFileSync } from 'node:fs';
import { DEGREE } from '../../gnss/constants.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import type { AssessedEpoch } from '../../monitor/epoch.ts';
import { openOutput } from '../../sources/files/output.ts';

const HEADER = 'time,service,satellite,azimuth_deg,elevation_deg,cn0_dbhz,status,residual_m,range_error_m\n';
const BUFFER_CHARACTERS = 65_536;

export class ResidualsFile {
  readonly #descriptor: number;
  #text = HEADER;

  constructor(path: string, inputs: readonly (string | undefined)[]) {
    this.#descriptor = openOutput(path, inputs);
  }

  add({ second, leapSeconds, services }: AssessedEpoch): void {
    const time = formatGpsAsUtc(second, leapSeconds);
    for (const { service, ranges } of services) {
      for (const { satellite, azimuthRad, elevationRad, cn0DbHz, status, residualM, errorM } of ranges) {
        const angles = [azimuthRad, elevationRad].map((angle) => (angle / DEGREE).toFixed(3));
        const cells = [time, service.name, satellite, ...angles, cn0DbHz?.toFixed(2), status];
        this.#text += `${[...cells, residualM.toFixed(3), errorM?.toFixed(3)].join()}\n`;
      }
    }
    if (this.#text.length > BUFFER_CHARACTERS) this.#flush();
  }

  close(): void {
    this.#flush();
    closeSync(this.#descriptor);
  }

  #flush(): void {
    writeFileSync(this.#descriptor, this.#text);
    this.#text = '';
  }
}
