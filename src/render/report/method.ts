import { type Blocks, list, section } from '../kit/document.ts';

export const METHOD: Blocks = [
  section(
    'Method',
    list(
      'The figures follow Annex C of the GPS SPS Signal Specification (1995). Each pseudorange is compared with the range that the broadcast data predicts for the antenna, above a 5° mask, after the ionosphere and troposphere corrections. Only healthy signals count, and no filter smooths the positions.',
      'Position errors are those of the four satellites with the least PDOP, unless they are marked all in view. Percentiles are taken over the good samples. Repeatable accuracy compares errors 15 minutes apart. WPDOP is the all-in-view PDOP weighted by elevation.',
      'Each second is in one class. No coverage: no four satellites give a PDOP of 6 or less. Missed: the station has no measurement. Unavailable: no four usable satellites give that PDOP. Unreliable: the horizontal error is over the threshold of the service. Good: all else.',
      'A local cause is a fault at the station, such as interference. Figures that exclude local causes take those seconds as missed, and verdicts use those figures.',
      "Whether a limit was met cannot be said where the data cannot support a verdict: too little of it, too slow a rate, no surveyed site, or a site that the measurements contradict. A limit that leaves out the atmosphere and the receiver can be met by a station's own measurement, but is failed only on corrections or precise orbits.",
      'Faults are found by a separate test, on every frequency, with each range smoothed by its carrier. Its detection floor is the error from which it raises an alarm: the limit of the system, plus a margin for the noise at that elevation. A smaller fault goes unreported.',
    ),
  ),
  section(
    'What the figures cannot show',
    list(
      "A range error at one station includes atmosphere, multipath and receiver noise, and is taken against the mean of the healthy satellites. It is not the standards' user range error (URE), and it hides an error that all satellites share.",
      'One site does not show the service elsewhere, nor a satellite while it is out of view.',
      'An error in the site coordinates appears as an error in position.',
      'Time against UTC needs a receiver that runs from a reference clock.',
      'A range fault that one station lays to a satellite is a suspicion until a second station sees it too.',
    ),
  ),
];
