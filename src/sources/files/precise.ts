import type { OrbitInput } from '../../analysis/orbits/compare-orbits.ts';
import { readAntex, type SatelliteAntenna } from '../../formats/antex.ts';
import { type Content, type Listener, UNHEARD, type Warn } from '../../formats/content.ts';
import { navigationInput, preciseInput } from './orbit-products.ts';

/** The SP3 and ANTEX files among those of a replay. */
export class PreciseFiles {
  readonly precise: OrbitInput[] = [];
  readonly antennas: SatelliteAntenna[] = [];
  readonly navigation: OrbitInput[] = [];
  readonly #listener: Listener;

  constructor(warn: Warn = UNHEARD.warn) {
    this.#listener = { ...UNHEARD, warn };
  }

  readonly take = async (content: Content, kind: 'sp3' | 'antex'): Promise<void> => {
    if (kind === 'sp3') this.precise.push(await preciseInput(content, this.#listener));
    else this.antennas.push(...(await readAntex(content, this.#listener)));
  };

  /** The replay has already warned of whatever is wrong in these. */
  async addNavigation(contents: readonly Content[]): Promise<void> {
    if (this.precise.length === 0) return;
    for (const content of contents) this.navigation.push(...(await navigationInput(content, UNHEARD)));
  }
}
