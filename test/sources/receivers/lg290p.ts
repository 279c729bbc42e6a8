import { nmeaSentence } from '../../../src/protocols/nmea/write.ts';
import { rtcmSky, scripted } from './script.ts';

const SERIES = [107, 108, 109, 112];
const EPHEMERIDES = [1019, 1020, 1042, 1046];
const sentence = (body) => Buffer.from(nmeaSentence(body)).toString();

/** The greatest rate of each message (table 6). */
const RANGES = Object.fromEntries([
  ['RMC', 255],
  ['GGA', 255],
  ...SERIES.map((series) => [`RTCM3-${series}X`, 1_200]),
  ...EPHEMERIDES.map((number) => [`RTCM3-${number}`, 1]),
]);

function messageRate([action, name, rate, offset], { rates }) {
  if (!(name in RANGES)) return undefined;
  const isMsm = name.endsWith('X');
  if (action === 'R') return [name, rates[name] ?? 0, ...(isMsm ? [0] : [])];
  if (rate > RANGES[name] || isMsm !== (offset !== undefined)) return undefined;
  rates[name] = Number(rate);
  return [];
}

/**
 * An LG290P, after Quectel's protocol specification 1.1 and base station note 1.1. It leaves the factory as a
 * rover that sends NMEA ten times a second. `isEarly` firmware accepts MSM in a rover, and sends none.
 * Whatever the kind of MSM that is set, the frames are MSM7.
 */
export function lg290p({ systems = ['G', 'E'], isBase = false, isEarly = false, surveyMode = 0 } = {}) {
  const next = rtcmSky(systems);
  return scripted({
    factory: () => ({
      baud: 460_800,
      rates: isBase
        ? Object.fromEntries(SERIES.map((series) => [`RTCM3-${series}X`, 1]))
        : { RMC: 1, GGA: 1 },
      PQTMCFGRCVRMODE: [isBase ? 2 : 1],
      PQTMCFGFIXRATE: [isBase ? 1_000 : 100],
      PQTMCFGRTCM: ['4', '0', '-90.0', '07', '06', '1', '0'],
      PQTMCFGSVIN: [surveyMode, 0, '0.0', '0.0000', '0.0000', '0.0000'],
    }),
    answer(line, settings) {
      const body = line.slice(1, -3);
      if (sentence(body).trim() !== line) return '';
      const [name, ...fields] = body.split(',');
      if (name === 'PQTMVERNO') return sentence('PQTMVERNO,LG290P03AANR01A03S,2024/04/30,10:53:07');
      if (name === 'PQTMCFGMSGRATE') {
        const values = messageRate(fields, settings);
        return sentence(values ? [name, 'OK', ...values].join() : `${name},ERROR,1`);
      }
      if (!(name in settings)) return sentence(`${name},ERROR,3`);
      if (fields[0] === 'R') return sentence([name, 'OK', ...settings[name]].join());
      settings[name] = fields.slice(1);
      return sentence(`${name},OK`);
    },
    second({ rates, PQTMCFGRTCM: rtcm }) {
      const now = next();
      const fixes = isBase ? 1 : 10;
      const isRepeatDue = rtcm[5] === '2' && now.time % Number(rtcm[6]) === 0;
      const ephemerides = EPHEMERIDES.flatMap((number) =>
        rates[`RTCM3-${number}`] && isRepeatDue ? now.stored(number) : [],
      );
      const eachFix = Array.from({ length: fixes }, (_, fix) => {
        const isDue = (name) => (now.time * fixes + fix) % rates[name] === 0;
        const msm = SERIES.flatMap((series) => (isDue(`RTCM3-${series}X`) ? now.fresh(10 * series + 7) : []));
        const text = ['RMC', 'GGA'].flatMap((kind) => (isDue(kind) ? now.sentences(kind, fix / fixes) : []));
        return [...text, ...(isEarly && !isBase ? [] : msm)];
      });
      return [...eachFix.flat(), ...ephemerides];
    },
  });
}
