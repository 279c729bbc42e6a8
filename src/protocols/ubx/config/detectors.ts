import { layout } from '../../../navigation/layout.ts';
import { u4 } from '../../little-endian.ts';
import { ubxMessage } from '../message.ts';

// The jamming monitor is off by default until firmware drops these settings (ZED-F9P interface description, 5.9.8, 6.8.7).

/** Generation 8. The first word also holds the thresholds, and the second the kind of antenna. */
export const cfgItfm = ubxMessage(0x0639, layout({ config: u4(), config2: u4() }));
export const ITFM_ENABLED = 2 ** 31;

/** CFG-ITFM-ENABLE, from generation 9. */
export const ITFM_KEY = 0x1041000d;

/** CFG-MSGOUT-UBX_SEC_SIG_I2C. The other ports' keys follow it. */
export const SEC_SIG_KEY = 0x20910634;
