// Made-up notices, in the layout of real ones.
import { parseNoticeText } from '../../src/formats/notices/read.ts';

const dateOf = (time) => new Date(`${time}Z`);
const calendar = (time) => dateOf(time).toUTCString().slice(5, 16).toUpperCase();
const clock = (time) => time.slice(11, 16).replace(':', '');
const dayOf = (time) =>
  String(Math.floor((dateOf(time) - Date.UTC(dateOf(time).getUTCFullYear(), 0, 0)) / 864e5)).padStart(3, '0');
const group = (time) => (time ? `${time.slice(8, 10)}${clock(time)}Z ${calendar(time).slice(3)}` : 'N/A');

const moment = (name, time, otherwise = 'N/A') => `${name} JDAY: ${time ? dayOf(time) : otherwise}
       ${name} TIME ZULU: ${time ? clock(time) : 'N/A'}
       ${name} CALENDAR DATE: ${time ? calendar(time) : 'N/A'}`;

export function nanu(number, type, issued, { prn = 5, svn = 50, start, end, ref, refIssued } = {}) {
  const [first, last] = { DECOM: ['UNUSABLE START', 'DECOMMISSIONING START'], LAUNCH: ['LAUNCH'] }[type] ?? [
    'START',
    'STOP',
  ];
  return `NOTICE ADVISORY TO NAVSTAR USERS (NANU) ${number}
SUBJ: SVN${svn} (PRN${prn}) OUTAGE
1.     NANU TYPE: ${type}
       NANU NUMBER: ${number}
       NANU DTG: ${group(issued)}
       REFERENCE NANU: ${ref ?? 'N/A'}
       REF NANU DTG: ${group(refIssued)}
       SVN: ${svn}
       PRN: ${prn}
       ${moment(first, start)}
       ${last ? moment(last, end, type === 'FCSTCANC' ? 'CANCELLED' : 'UFN') : ''}

2.  CONDITION: AS ABOVE, FOR PRN: ${prn}.
`;
}

export const nagu = (number, type, issued, { gsat = 'GSAT0102', id = '12', start, end, ref, signals } = {}) =>
  `NOTICE ADVISORY TO GALILEO USERS (NAGU) ${number}
DATE GENERATED (UTC): ${issued.replace('T', ' ')}

NAGU TYPE: ${type}
NAGU NUMBER: ${number}
NAGU SUBJECT: AN OUTAGE
NAGU REFERENCED TO: ${ref ?? 'N/A'}
START DATE EVENT (UTC): ${start?.replace('T', ' ') ?? 'N/A'}
END DATE EVENT (UTC): ${end?.replace('T', ' ') ?? 'N/A'}
SATELLITE AFFECTED: ${gsat}
SPACE VEHICLE ID: ${id}
SIGNAL(S) AFFECTED: ${signals ?? 'ALL'}

EVENT DESCRIPTION: AS ABOVE.
`;

const attributes = (prefix, time) =>
  `${prefix}YEAR="${time.slice(0, 4)}" ${prefix}DOY="${dayOf(time)}" ${prefix}HR="${time.slice(11, 13)}" ${prefix}MIN="${time.slice(14, 16)}" ${prefix}SEC="00"`;

export const outageFile = (asOf, entries) => `<?xml version="1.0" standalone="no"?>
<GPSISFILE FILEID="SOF" SYSID="GPS" VERSION="2">
<CREATION ${attributes('', asOf)} />
${entries
  .map(
    ([element, number, type, start, end]) =>
      `<${element} SVID="5" SVN="50" NAME="NANU" TYPE="${type}" REFERENCE="${number}" ${attributes('START_', start)} ${end ? attributes('END_', end) : ''} />`,
  )
  .join('\n')}
</GPSISFILE>`;

export const parsed = (text, warn = () => {}) => parseNoticeText('file', text, warn);
