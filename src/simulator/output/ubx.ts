import { toGeodetic } from '../../gnss/geodesy.ts';
import { toUtc, utcOffsetS } from '../../gnss/leap-seconds.ts';
import { secondOfWeek, weekOf } from '../../gnss/time.ts';
import { monRf } from '../../protocols/ubx/mon-rf.ts';
import { FIX_OK, FIX_TYPES, NO_PDOP, navPvt, VALID_DATE_AND_TIME } from '../../protocols/ubx/nav-pvt.ts';
import { LONGEST_LOCK_MS, type RawxBlock, rxmRawx, STATUS, TRACKING } from '../../protocols/ubx/rxm-rawx.ts';
import { writePage } from '../../protocols/ubx/rxm-sfrbx.ts';
import { CHANNEL_BIAS, ubxSignal } from '../../protocols/ubx/signals.ts';
import type { Locked } from '../channel.ts';
import type { Second } from './second.ts';

function toBlock(signal: Locked): RawxBlock {
  const { gnssId, svId, sigId } = ubxSignal(signal.satellite, signal.code);
  return {
    pseudorangeM: signal.pseudorangeM,
    carrierCycles: signal.carrierCycles ?? 0,
    dopplerHz: signal.dopplerHz ?? 0,
    gnssId,
    svId,
    sigId,
    freqId: signal.channel === null ? 0 : signal.channel + CHANNEL_BIAS,
    lockTimeMs: Math.min(LONGEST_LOCK_MS, 1000 * signal.lockedS),
    cn0DbHz: signal.cn0DbHz ?? 0,
    tracking:
      TRACKING.code | (signal.carrierCycles === null ? 0 : TRACKING.carrier | TRACKING.halfCycleKnown),
  };
}

function writeMeasurements({ time, tracked, leapSeconds }: Second): Uint8Array {
  const blocks = tracked.flatMap(({ signals }) => signals.map(toBlock));
  const head = {
    secondOfWeek: secondOfWeek(time),
    week: weekOf(time),
    leapSeconds: utcOffsetS(time, leapSeconds),
    count: blocks.length,
    status: STATUS.leapSecondsKnown,
    version: 1,
  };
  return rxmRawx.serialise(head, blocks);
}

export function writeFix({
  time,
  leapSeconds,
  siteM,
  velocityMPerS,
  fix: { ecefM, satellites, pdop },
}: Second): Uint8Array {
  const date = new Date(1000 * toUtc(time, leapSeconds));
  const position = toGeodetic(ecefM ?? siteM);
  const [eastMPerS = 0, northMPerS = 0, upMPerS = 0] = (ecefM && velocityMPerS) ?? [];
  return navPvt.serialise({
    millisecondOfWeek: 1000 * secondOfWeek(time),
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    fractionS: Math.round(1000 * (time % 1)) / 1000,
    valid: VALID_DATE_AND_TIME,
    fixType: pdop === null ? FIX_TYPES.none : FIX_TYPES.threeDimensional,
    flags: pdop === null ? 0 : FIX_OK,
    satellites: satellites ?? 0,
    longitudeRad: position.longitudeRad,
    latitudeRad: position.latitudeRad,
    heightM: position.heightM,
    // The virtual Earth has no geoid.
    seaLevelHeightM: position.heightM,
    horizontalAccuracyM: 1,
    verticalAccuracyM: 1.5,
    northMPerS,
    eastMPerS,
    downMPerS: -upMPerS,
    groundMPerS: Math.hypot(eastMPerS, northMPerS),
    courseRad: (Math.atan2(eastMPerS, northMPerS) + 2 * Math.PI) % (2 * Math.PI),
    pdop: Math.min(NO_PDOP, pdop ?? NO_PDOP),
  });
}

/** A receiver warns of jamming from about here, and calls it critical once it has no fix. */
const NOTICED_DB = 6;

function writeRadio({ jammingDb, fix }: Second): Uint8Array {
  const flags = jammingDb < NOTICED_DB ? 1 : fix.ecefM ? 2 : 3;
  const band = {
    blockId: 0,
    flags,
    antennaStatus: 2,
    antennaPower: 1,
    noise: 90,
    gainCount: 4_096 / (1 + jammingDb / 10),
    jammingIndicator: Math.min(255, 5 + 6 * jammingDb),
  };
  return monRf.serialise({ version: 0, count: 1 }, [band]);
}

/** The fix comes first, to date the pages. A page that ends on this second arrives just after its epoch. */
export const writeUbx = (second: Second): Uint8Array =>
  Buffer.concat([
    writeFix(second),
    writeRadio(second),
    ...second.remembered.map(writePage),
    writeMeasurements(second),
    ...second.pages.map(writePage),
  ]);
