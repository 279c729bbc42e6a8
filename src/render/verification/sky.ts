import type { SiteReport } from '../../figures/report.ts';
import { type Satellite, SYSTEMS, systemOf } from '../../gnss/satellite.ts';
import { type Document, paragraph } from '../kit/document.ts';
import { decimals } from '../kit/numbers.ts';
import { name, number, table } from '../kit/table.ts';
import { siteText } from '../shared/site.ts';

/** In degrees. */
export interface InView {
  readonly satellite: Satellite;
  readonly azimuth: number;
  readonly elevation: number;
}

export interface Sky {
  readonly site: SiteReport;
  readonly start: string;
  /** Each as it stands at `from`, in seconds after the start. `until` is null if it stays to the end. */
  readonly satellites: readonly (InView & { readonly from: number; readonly until: number | null })[];
}

export const skyDocument = ({ site, start, satellites }: Sky): Document => ({
  title: 'Satellites in view',
  facts: [
    ['Site', siteText(site)],
    ['Start', start],
  ],
  body: [
    table(
      SYSTEMS.flatMap((system) => satellites.filter(({ satellite }) => systemOf(satellite) === system)),
      [
        name('satellite', (one) => one.satellite),
        number('elevation, °', (one) => one.elevation, decimals(1)),
        number('azimuth, °', (one) => one.azimuth, decimals(1)),
        name('above 5°', ({ from, until }) =>
          [from > 0 && `from ${from} s`, until === null ? from === 0 && 'throughout' : `until ${until} s`]
            .filter(Boolean)
            .join(' '),
        ),
      ],
    ),
    satellites.length === 0 && paragraph('No satellite is in view.'),
  ],
});
