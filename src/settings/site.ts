import { DEGREE } from '../gnss/constants.ts';
import { isOnEarth, toEcef, toGeodetic } from '../gnss/geodesy.ts';
import { norm, scale, type Vector } from '../gnss/vector.ts';
import { readCoordinates } from './coordinates.ts';
import { type Parser, refuse } from './values.ts';

/** Three numbers that reach further than this cannot be degrees and a height. */
const LEAST_ECEF_M = 100_000;

/** The antenna in ECEF, from `lat,lon,height` or `X,Y,Z`, as text or as an array. */
export const site: Parser<Vector> = (value) => {
  const numbers: unknown = typeof value === 'string' ? readCoordinates(value) : value;
  if (!Array.isArray(numbers) || !numbers.every(Number.isFinite) || ![2, 3].includes(numbers.length)) {
    refuse('must be three numbers with decimal points: lat,lon,height or X,Y,Z');
  }
  const [first, second, third] = numbers as [number, number, number?];
  if (third === undefined) refuse('lacks a height: give lat,lon,height, in metres above the ellipsoid');
  const triple: Vector = [first, second, third];
  return norm(triple) > LEAST_ECEF_M ? fromEcef(triple) : fromGeodetic(triple);
};

function fromEcef(ecefM: Vector): Vector {
  if (isOnEarth(ecefM)) return ecefM;
  const heightKm = toGeodetic(ecefM).heightM / 1000;
  const where = `${Math.abs(heightKm).toFixed(0)} km ${heightKm < 0 ? 'below' : 'above'} the ellipsoid`;
  return refuse(`is off the Earth: as X,Y,Z in metres it lies ${where}`);
}

function fromGeodetic(triple: Vector): Vector {
  const [latitudeDeg, longitudeDeg, heightM] = triple;
  if (Math.abs(latitudeDeg) > 360 && isOnEarth(scale(triple, 1000))) {
    refuse('looks like X,Y,Z in kilometres; give metres');
  }
  if (Math.abs(latitudeDeg) > 90) {
    const fitsSwapped = Math.abs(longitudeDeg) <= 90 && Math.abs(latitudeDeg) <= 360;
    refuse(`has a latitude over 90°${fitsSwapped ? '. Are latitude and longitude swapped?' : ''}`);
  }
  if (longitudeDeg < -180 || longitudeDeg > 360) refuse('has a longitude outside -180° to 360°');
  const ecefM = toEcef({ latitudeRad: latitudeDeg * DEGREE, longitudeRad: longitudeDeg * DEGREE, heightM });
  return isOnEarth(ecefM) ? ecefM : refuse(`is off the Earth, at a height of ${heightM} m`);
}
