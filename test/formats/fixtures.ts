import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gpsFromCalendar } from '../../src/gnss/time.ts';
import { readFiles } from '../../src/sources/files/read.ts';
import { scratch } from '../support/scratch.ts';

/** A Wednesday, at midnight. */
export const T0 = gpsFromCalendar(2024, 1, 3);
export const T0_OF_WEEK = 3 * 86_400;

export const labelled = (text, label) => text.padEnd(60) + label;
export const text = (lines) => `${lines.flat(3).join('\n')}\n`;

const two = (number) => String(number).padStart(2, '0');
const calendar = (sinceS) => {
  const date = new Date(Date.UTC(2024, 0, 3, 0, 0, sinceS));
  const parts = [date.getUTCMonth() + 1, date.getUTCDate(), date.getUTCHours(), date.getUTCMinutes()];
  return { minute: `${date.getUTCFullYear()} ${parts.map(two).join(' ')}`, second: date.getUTCSeconds() };
};

export const observationHeader = ({ version = '3.04', xM = 6_378_137, more = [] } = {}) => [
  labelled(`${version.padStart(9).padEnd(20)}OBSERVATION DATA    M`, 'RINEX VERSION / TYPE'),
  labelled([xM, 0, 0].map((value) => value.toFixed(4).padStart(14)).join(''), 'APPROX POSITION XYZ'),
  version < '3' ? [] : labelled('G    4 C1C L1C D1C S1C', 'SYS / # / OBS TYPES'),
  more,
  labelled('', 'END OF HEADER'),
];

export const values = (...numbers) => numbers.map((number) => `${number.toFixed(3).padStart(14)}  `).join('');

export function epoch(
  sinceS,
  records = [`G05${values(21e6 + sinceS, 110e6 + 0.125, -1234.5, 45)}`],
  flag = 0,
) {
  const { minute, second } = calendar(sinceS);
  return [
    `> ${minute}${second.toFixed(7).padStart(11)}  ${flag}${String(records.length).padStart(3)}`,
    records,
  ];
}

export const observations = (times, header = {}) =>
  text([observationHeader(header), times.map((time) => epoch(time))]);

export const navigationHeader = (more = [], version = '3.05') => [
  labelled(`${version.padStart(9).padEnd(20)}N: GNSS NAV DATA    M`, 'RINEX VERSION / TYPE'),
  more,
  labelled('', 'END OF HEADER'),
];

const fortran = (number) =>
  number
    .toExponential(12)
    .replace(/e([+-])(\d)$/, 'e$10$2')
    .padStart(19);

export function record(name, sinceS, [first, ...rows]) {
  const { minute, second } = calendar(sinceS);
  return [
    `${name} ${minute} ${two(second)}${first.map(fortran).join('')}`,
    ...rows.map((row) => `    ${row.map(fortran).join('')}`),
  ];
}

export const kepler = (
  name,
  sinceS,
  { sentS = T0_OF_WEEK + sinceS - 3_600, sqrtA = 5153.6, sources = 1, accuracyM = 2, health = 0 } = {},
) =>
  record(name, sinceS, [
    [1e-4, 2e-12, 0],
    [17, 30, 4e-9, 1],
    [1e-6, 0.01, 2e-6, sqrtA],
    [(((T0_OF_WEEK + sinceS) % 604_800) + 604_800) % 604_800, 1e-8, 2, 3e-8],
    [0.96, 200, 0.5, -8e-9],
    [1e-10, sources, 247, 0],
    [accuracyM, health, -5e-9, 6e-9],
    [sentS, 4, 0, 0],
  ]);

export const glonass = (name, sinceS, fifth = []) =>
  record(name, sinceS, [
    [2e-5, 1e-12, 0],
    [14_000, -0.5, 0, 0],
    [-20_500, 0.5, 1e-9, -4],
    [5_500, 3.5, 0, 0],
    ...fifth,
  ]);

/** Writes these contents as files 0, 1, … and gives their paths. */
export function saved(...contents) {
  const folder = scratch();
  return contents.map((content, index) => {
    const path = join(folder, `file${index}`);
    writeFileSync(path, content);
    return path;
  });
}

export async function read(paths, options = {}) {
  const [events, warnings] = [[], []];
  for await (const batch of readFiles(paths, {
    onWarning: (message) => warnings.push(message),
    ...options,
  })) {
    events.push(...batch);
  }
  const of = (type) => events.filter((event) => event.type === type);
  return { events, warnings, of, times: of('measurements').map(({ time }) => time - T0) };
}

export const play = (...contents) => read(saved(...contents));
