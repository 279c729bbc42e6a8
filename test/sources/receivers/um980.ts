import { rtcmSky, scripted } from './script.ts';

const HEADER = '94,GPS,FINE,2190,117325000,0,0,18,160';
const EPHEMERIDES = [1019, 1020, 1042, 1045, 1046];
const LOGS = /^(GPGGA|GPRMC|RTCM(10(19|20|42|45|46)|1(07|08|09|12)[47]))$/;

/** Unlike NMEA's, this checksum takes in the `$`. */
function checked(text) {
  const sum = [...text].reduce((all, letter) => all ^ letter.charCodeAt(0), 0);
  return `${text}*${sum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

/** COM1 of a UM980, after Unicore's N4 reference book R1.1. It leaves the factory as a silent rover at 115200 baud. */
export function um980({ systems = ['G', 'E'], lacks = [], elsewhere = [], logs = {}, ...saved } = {}) {
  const next = rtcmSky(systems);

  /** What follows the acknowledgement, or undefined for a command that it does not know. */
  function obey(line, settings) {
    const [word, first, second] = line.split(' ');
    if (line === 'VERSIONA')
      return `#VERSIONA,${HEADER};"UM980","R4.10Build7923","HRPT00-S10C-P","-","ffff48ffff0fffff","2022/11/26"*e195b254\r\n`;
    if (line === 'MODE') return checked(`#MODE,${HEADER};MODE ${settings.mode},`);
    if (line === 'CONFIG') {
      const speeds = [settings.baud, settings.otherBaud, 115_200];
      return speeds.map((baud, at) => checked(`$CONFIG,COM${at + 1},CONFIG COM${at + 1} ${baud}`)).join('');
    }
    if (line === 'UNILOGLIST') {
      const list = [
        ...Object.entries(settings.logs).map(([name, rate]) => `${name} COM1 ${rate}`),
        ...elsewhere,
      ];
      return `#UNILOGLIST,${HEADER};\r\n${[list.length, ...list].map((entry) => `<\t${entry}\r\n`).join('')}`;
    }
    if (word === 'CONFIG' && first === 'COM1') settings.baud = Number(second);
    else if (LOGS.test(word) && !lacks.includes(word)) settings.logs[word] = Number(first);
    else return undefined;
    return '';
  }

  return scripted({
    factory: () => ({ baud: 115_200, otherBaud: 115_200, mode: 'ROVER SURVEY', ...saved, logs: { ...logs } }),
    answer(line, settings) {
      const rest = obey(line, settings);
      const verdict = rest === undefined ? 'PARSING FAILED NO MATCHING FUNC' : 'OK';
      return checked(`$command,${line},response: ${verdict}`) + (rest ?? '');
    },
    second(settings) {
      const now = next();
      const isDue = (name) => now.time % settings.logs[name] === 0;
      return [
        ...['RMC', 'GGA'].flatMap((kind) => (isDue(`GP${kind}`) ? now.sentences(kind) : [])),
        ...[1077, 1087, 1097, 1127].flatMap((number) => (isDue(`RTCM${number}`) ? now.fresh(number) : [])),
        ...EPHEMERIDES.flatMap((number) => (isDue(`RTCM${number}`) ? now.stored(number) : [])),
      ];
    },
  });
}
