import type { System } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';
import type { CnavSignal } from '../../navigation/gps/cnav/messages.ts';
import type { CorrectionFormat } from '../../simulator/corrections.ts';
import type { Format } from '../../simulator/output/formats.ts';
import { MAJOR_FAILURE_M } from '../../standards/integrity.ts';
import { quantity } from '../quantities.ts';
import { systemList } from '../services.ts';
import { site } from '../site.ts';
import { TRAJECTORY_KEYS, type TrajectorySettings } from '../trajectory.ts';
import {
  decimal,
  filePath,
  instant,
  type Keys,
  listOf,
  oneOf,
  text,
  wholeNumber,
  yesOrNo,
} from '../values.ts';
import { seconds } from './values.ts';

/** A scenario's plain keys. Flags of the same names override them. */
export interface ScenarioSettings extends TrajectorySettings {
  name?: string;
  site?: Vector;
  start?: GpsTime | 'now';
  /** Epochs a second. */
  rate?: number;
  duration?: number;
  seed?: number;
  constellations?: System[];
  /** Almanacs or navigation files. */
  orbits?: string[];
  format?: Format | CorrectionFormat;
  /** In `verify`, the monitor also hears the virtual provider's corrections. */
  corrected?: boolean;
  /** How many the receiver tracks of each satellite. */
  frequencies?: number;
  /** The signals that it tracks of GPS beside L1 C/A, with their CNAV. */
  cnav?: CnavSignal[];
  coldStart?: boolean;
  referenceClock?: boolean;
  noise?: number;
  ionosphere?: number;
  troposphere?: number;
  rangeAlert?: number;
}

const factor = decimal(0, 100);

export const SCENARIO_KEYS: Keys<ScenarioSettings> = {
  name: text,
  site,
  ...TRAJECTORY_KEYS,
  start: (value) => (/^\s*now\s*$/i.test(String(value)) ? 'now' : instant(value)),
  // NMEA tells time in hundredths of a second, so only these are evenly spaced in every format.
  rate: (value) => Number(oneOf(['1', '2', '4', '5', '10', '20'])(String(value).replace(/\s*hz\s*$/i, ''))),
  duration: seconds(1),
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER),
  constellations: systemList,
  orbits: listOf(filePath),
  format: (value) =>
    oneOf(['ubx', 'rtcm3', 'nmea', 'ssr', 'igs-ssr'])(String(value).replace(/^rtcm$/i, 'rtcm3')),
  corrected: yesOrNo,
  frequencies: wholeNumber(1, 3),
  cnav: listOf(oneOf(['L2C', 'L5'])),
  coldStart: yesOrNo,
  referenceClock: yesOrNo,
  noise: factor,
  ionosphere: factor,
  troposphere: factor,
  rangeAlert: quantity('m', 1, MAJOR_FAILURE_M),
};
