import type { EventKind } from '../../figures/event.ts';
import { causeAndRemedy, type Finding, problem, warning } from './finding.ts';

type Meaning = readonly [as: typeof problem, check: Finding['check'], remedy?: string];

export const NO_SKY =
  'Check the antenna, its cable and its power. After a cold start, give the receiver a few minutes.';

export const SECOND_SOURCE = 'Or take the ephemerides from a second source, with navigation.';

/** What each topic of the monitor's advice means for a station. Any other is a warning about the output. */
const ADVICE: Readonly<Record<string, Meaning>> = {
  link: [problem, 'link'],
  serial: [problem, 'link'],
  damage: [problem, 'link'],
  speed: [problem, 'link'],
  measurements: [problem, 'output'],
  'unread-measurements': [problem, 'output'],
  date: [problem, 'output'],
  navigation: [problem, 'ephemerides', SECOND_SOURCE],
  'navigation-source': [warning, 'ephemerides'],
  'corrections-source': [warning, 'link'],
  unassessed: [problem, 'ephemerides'],
  'no-fix': [problem, 'antenna', NO_SKY],
  antenna: [problem, 'antenna', 'Check the cable, its connectors, and the voltage that the antenna needs.'],
  jamming: [warning, 'antenna', 'Move the antenna and its cable away from transmitters and USB 3 devices.'],
  assessing: [problem, 'output'],
  storage: [problem, 'disk'],
  uplink: [warning, 'server'],
};

/** The events that speak of the station. What the satellites do is no fault of it. */
const EVENTS: Partial<Record<EventKind, Meaning>> = {
  'site-mismatch': [problem, 'site', 'Correct site, or leave it out to have sismon survey it.'],
  'link-down': [problem, 'link', "Check the receiver's power and its cable."],
  'data-sets-stopped': [problem, 'ephemerides', 'Check that the receiver still sends navigation data.'],
  'measurements-stopped': [problem, 'output', 'Check that the receiver still sends raw measurements.'],
  interference: [warning, 'antenna', 'Look for a transmitter near the antenna, or a loose cable.'],
};

/** Each service and each navigation source has a topic of its own, as in `unassessed-gps-l1`. */
const meaningOf = (topic: string): Meaning =>
  ADVICE[topic.replace(/(?<=^unassessed|^navigation-source|^corrections-source)-.*/, '')] ?? [
    warning,
    'output',
  ];

const found = ([as, check, remedy]: Meaning, message: string): Finding =>
  as(check, ...causeAndRemedy(message, remedy));

/** `needsCorrections`: nothing else is assessed, so their trouble is a problem. */
export const adviceFindings = (
  advice: Iterable<readonly [topic: string, message: string]>,
  needsCorrections = false,
): Finding[] =>
  Array.from(advice, ([topic, message]) => {
    const [as, ...rest] = meaningOf(topic);
    return found([needsCorrections && topic.startsWith('corrections') ? problem : as, ...rest], message);
  });

export const eventFindings = (events: Iterable<{ kind: EventKind; message: string }>): Finding[] =>
  [...events].flatMap(({ kind, message }) => (EVENTS[kind] ? found(EVENTS[kind], message) : []));
