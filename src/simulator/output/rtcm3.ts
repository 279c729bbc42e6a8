import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { NavigationDecoder } from '../../navigation/decoder.ts';
import type { GalileoFlags } from '../../navigation/galileo/health.ts';
import type { Page } from '../../navigation/page.ts';
import { ephemerisFrame, type HealthBits } from '../../protocols/rtcm3/ephemeris-writer.ts';
import { Msm7Writer } from '../../protocols/rtcm3/msm-writer.ts';
import { siteFrame } from '../../protocols/rtcm3/site.ts';
import type { Second, Writer } from './second.ts';

const SITE_EVERY_S = 10;

/** As in I/NAV's word 5, both signals have the same. */
const galileo = (flags: GalileoFlags): HealthBits => ({ e1b: flags, e5b: flags });

/** RTCM has no field for the GPS alert flag, default data or dummy words. */
export const HEALTH_BITS: Record<string, HealthBits> = {
  'G bad-data': { health: 0b100000 },
  'G signals-dead': { health: 0b00010 },
  'G temporarily-out': { health: 0b11100 },
  'G signals-weak': { health: 0b00001 },
  'G ura': { uraIndex: 8 },
  'E out-of-service': galileo({ shs: 1, dvs: false }),
  'E extended-operations': galileo({ shs: 2, dvs: false }),
  'E in-test': galileo({ shs: 3, dvs: false }),
  'E dvs': galileo({ shs: 0, dvs: true }),
  'E napa': { sisaIndex: 255 },
  'R bn': { bn: true },
  'R ln': { ln: true },
  'R almanac-cn': { cn: false },
  'C sath1': { satH1: true },
  'C ura': { uraIndex: 15 },
};

/** Like a receiver, it decodes the pages, and sends a data set whenever it has heard all of one. */
export function rtcm3Writer(): Writer {
  const navigation = new NavigationDecoder();
  const observations = new Msm7Writer();
  let isFirst = true;

  function dataSets(pages: readonly Page[], { tracked, leapSeconds }: Second): Uint8Array[] {
    const heard = new Map<Satellite, Ephemeris>();
    for (const page of pages) {
      const decoded = navigation.decode(page);
      for (const data of decoded === 'corrupt' ? [] : decoded) {
        // RTCM has no message for CNAV.
        if (data.type === 'ephemeris' && page.kind !== 'gps-cnav')
          heard.set(data.ephemeris.satellite, data.ephemeris);
      }
    }
    return [...heard].map(([satellite, ephemeris]) => {
      const flag = tracked.find((one) => one.satellite === satellite)?.flag;
      return ephemerisFrame(ephemeris, HEALTH_BITS[`${satellite[0]} ${flag}`], leapSeconds);
    });
  }

  return (second) => {
    const { time, tracked, leapSeconds } = second;
    navigation.setTime(time);
    // A rover states no position.
    const site =
      !second.velocityMPerS && (isFirst || time % SITE_EVERY_S === 0) ? [siteFrame(second.siteM)] : [];
    isFirst = false;
    return Buffer.concat([
      ...site,
      ...dataSets(second.remembered, second),
      ...observations.frames({ time, measurements: tracked.flatMap(({ signals }) => signals) }, leapSeconds),
      ...dataSets(second.pages, second),
    ]);
  };
}
