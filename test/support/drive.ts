import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEGREE } from '../../src/gnss/constants.ts';
import { displaced, placeAt, toEcef, toGeodetic } from '../../src/gnss/geodesy.ts';
import { subtract } from '../../src/gnss/vector.ts';
import { scratch } from './scratch.ts';

const CENTRE = placeAt(toEcef({ latitudeRad: 1.35 * DEGREE, longitudeRad: 103.82 * DEGREE, heightM: 40 }));

/** A circle of 150 m at 30 m/s, which is 0.6 g: a truth that owes nothing to sismon's interpolation. */
export const circleAt = (timeS, upM = 0) =>
  displaced(CENTRE, [150 * Math.sin(timeS / 5), 150 * Math.cos(timeS / 5), upM]);

export const circleVelocityAt = (timeS) =>
  subtract(circleAt(timeS + 0.0005), circleAt(timeS - 0.0005)).map((part) => 1000 * part);

export const secondsTo = (lastS, stepS = 1) =>
  Array.from({ length: Math.floor(lastS / stepS) + 1 }, (_, index) => index * stepS);

export function written(name, text) {
  const path = join(scratch(), name);
  writeFileSync(path, text);
  return path;
}

export function driveFile(timesS, positionAt = (timeS) => circleAt(timeS)) {
  const rows = timesS.map((timeS) => {
    const { latitudeRad, longitudeRad, heightM } = toGeodetic(positionAt(timeS));
    return [timeS, latitudeRad / DEGREE, longitudeRad / DEGREE, heightM.toFixed(4)].join();
  });
  return written('drive.csv', ['time,latitude,longitude,height', ...rows].join('\n'));
}
