import type { Advice } from '../monitor/epoch.ts';

/** The monitor's own words for these name --navigation, which `verify` has not. */
const ON_THE_BENCH: Readonly<Record<string, string>> = {
  date: 'The input does not say its date. Give it with --date YYYY-MM-DD.',
  navigation:
    'The receiver is not sending navigation data (subframes), so there is no ephemeris and every second is missed. Turn on UBX-RXM-SFRBX, the SBF raw navigation blocks or the RTCM ephemerides; or name a RINEX navigation file beside the capture.',
};

export const adviceText = ({ topic, message }: Advice): string => ON_THE_BENCH[topic] ?? message ?? '';
