import type { Command } from 'commander';
import type { CoverageFlags } from '../../settings/coverage.ts';

export function declareCoverage(sismon: Command): void {
  sismon
    .command('coverage')
    .description("compute a constellation's coverage of the globe, or forecast it at one site")
    .option('--nominal <list>', 'design constellations, of gps, galileo, glonass and beidou')
    .option('--almanac <file...>', "YUMA, SEM, Galileo XML, AGL, RINEX navigation, or a station's database")
    .option('--constellations <list>', 'take only these from the almanac (default: all)')
    .option('--without <list>', 'take these satellites out, as in G01,G05')
    .option('--start <time>', "in ISO 8601 UTC (default: the start of the orbits' own day)")
    .option('--duration <seconds>', 'how long; also as "90 min" or "2 d" (default: 24 h)')
    .option('--step <seconds>', 'between samples (default: 60, and 10 with --site)')
    .option('--mask <degrees>', 'the least elevation (default: 5)')
    .option('--solution <kind>', 'best-four (default) or all-in-view')
    .option('--pdop <limit>', 'the largest PDOP that serves (default: 6, if no other limit is given)')
    .option('--hdop <limit>', 'the largest HDOP that serves')
    .option('--vdop <limit>', 'the largest VDOP that serves')
    .option('--grid <degrees>', 'the size of the equal-area cells (default: 3), or gost')
    .option('--region <box>', 'south,north,west,east in degrees (default: the globe)')
    .option('--altitude <metres>', 'above the ellipsoid (default: 0)')
    .option('--outages <count>', 'also try every set of up to 1, 2 or 3 satellites out')
    .option('--range-error <metres>', 'also predict position errors from this RMS range error')
    .option('--thresholds', "also find BD 210009's HDOP and VDOP thresholds")
    .option('--site <position>', 'in place of a grid, list the gaps at lat,lon,height or X,Y,Z')
    .option('--json', 'print the result as JSON')
    .option('--html <file>', 'also write one self-contained page, with a world map or plots')
    .option('--csv <file>', "also write each cell's figures, or the site's gaps, as CSV")
    .option('--outages-csv <file>', "also write each outage set's figures as CSV")
    .action(async (flags: CoverageFlags) => (await import('./coverage.ts')).coverage(flags));
}
