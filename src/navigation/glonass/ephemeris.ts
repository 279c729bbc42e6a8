import type { GlonassEphemeris } from '../../gnss/orbits/ephemeris.ts';
import type { MessageOf } from '../layout.ts';
import type { string1, string2, string3, string4 } from './strings.ts';

/** What strings 1 to 4 say of orbit and clock. */
export type ImmediateData = Pick<MessageOf<typeof string1>, 'x'> &
  Pick<MessageOf<typeof string2>, 'y'> &
  Pick<MessageOf<typeof string3>, 'z' | 'gamma'> &
  Pick<MessageOf<typeof string4>, 'tauS' | 'l2DelayS'>;

export const glonassEphemeris = (
  source: Pick<GlonassEphemeris, 'satellite' | 'toe' | 'channel'>,
  { x, y, z, tauS, gamma, l2DelayS }: ImmediateData,
): GlonassEphemeris => ({
  message: 'glonass-fdma',
  ...source,
  positionM: [x.positionM, y.positionM, z.positionM],
  velocityMPerS: [x.velocityMPerS, y.velocityMPerS, z.velocityMPerS],
  accelerationMPerS2: [x.accelerationMPerS2, y.accelerationMPerS2, z.accelerationMPerS2],
  tauS,
  gamma,
  l2DelayS,
});
