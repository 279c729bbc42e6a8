import { geoEquirectangular, geoPath } from 'd3-geo';
import { feature } from 'topojson-client';
// By its path, so that this one file is bundled and the atlas's other 8 MB need not be installed.
import atlas from '../../../../node_modules/world-atlas/land-110m.json' with { type: 'json' };

type Topology = Parameters<typeof feature>[0];

/** SVG path data of the land at 1:110 million, in degrees: x is the longitude, and y the latitude negated. */
export function landPath(): string {
  const land = feature(atlas as unknown as Topology, 'land');
  const inDegrees = geoEquirectangular()
    .scale(180 / Math.PI)
    .translate([0, 0]);
  return geoPath(inDegrees).digits(1)(land) ?? '';
}
