import { type Cause, EVENT_KINDS } from '../../figures/event.ts';
import { InputError } from '../../gnss/input-error.ts';
import { isSystem, SATELLITES, type Satellite, satelliteOf } from '../../gnss/satellite.ts';
import { SERVICE_NAMES } from '../../standards/services.ts';
import type { EventFilter } from '../../store/event-filter.ts';
import { flag, someOf } from '../route.ts';
import { choicesIn, flagIn, listIn } from './parameters.ts';

const CAUSES: readonly Cause[] = ['satellite', 'local', 'unknown'];

export const EVENT_FILTER = {
  kind: someOf('Only these kinds.', EVENT_KINDS),
  cause: someOf('Only these causes.', CAUSES),
  service: someOf(
    "Only those that concern these services. A range error concerns all of its satellite's system.",
    SERVICE_NAMES,
  ),
  satellite: someOf('Only those of these satellites, such as G05, or of whole systems, such as G.'),
  open: flag('Only those that still last, or only those that have ended.'),
} as const;

function satellitesNamed(name: string): readonly Satellite[] {
  const [, system = '', number] = /^(\w)(\d\d?)?$/.exec(name.toUpperCase()) ?? [];
  if (isSystem(system)) {
    if (number === undefined) return SATELLITES[system];
    const satellite = satelliteOf(system, Number(number));
    if (satellite) return [satellite];
  }
  throw new InputError(
    `"satellite" must be a list of names such as G05, or of G, E, R and C, not ${JSON.stringify(name.slice(0, 40))}.`,
  );
}

export const eventFilterIn = (parameters: URLSearchParams): EventFilter => ({
  kinds: choicesIn(parameters, 'kind', EVENT_KINDS),
  causes: choicesIn(parameters, 'cause', CAUSES),
  services: choicesIn(parameters, 'service', SERVICE_NAMES),
  satellites: listIn(parameters, 'satellite')?.flatMap(satellitesNamed),
  isOpen: flagIn(parameters, 'open'),
});
