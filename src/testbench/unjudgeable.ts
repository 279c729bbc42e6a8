import { IONOSPHERE_MODELS } from '../figures/sample.ts';
import { reportSatellite } from '../figures/satellite-report.ts';
import { reportService } from '../figures/service-report.ts';
import { EMPTY_SUMMARY } from '../figures/summary.ts';
import { InputError } from '../gnss/input-error.ts';
import { SATELLITES, type Satellite, SYSTEM_NAMES, systemOf } from '../gnss/satellite.ts';
import type { Expectations, ExpectedFigure } from '../settings/scenario/expectations.ts';
import { nearest } from '../settings/toml/nearest.ts';
import { SERVICES, type ServiceName } from '../standards/services.ts';

/** The paths of the fields that hold a number, or null for want of one. */
export const figureNamesOf = (figures: object): string[] =>
  Object.entries(figures).flatMap(([key, value]: [string, unknown]) => {
    if (value === null || typeof value === 'number') return key;
    return typeof value === 'object' ? figureNamesOf(value).map((inner) => `${key}.${inner}`) : [];
  });

export function requireKnownFigure(name: string, known: readonly string[], typed = name): void {
  if (known.includes(name)) return;
  const plain = (text: string): string => text.toLowerCase().replace(/[_\- ]/g, '');
  const endings = known.filter((one) => `.${plain(one)}`.endsWith(`.${plain(name)}`));
  const meant = endings.length > 0 ? endings.slice(0, 3).join(' or ') : nearest(name, known);
  const groups = new Set(known.map((one) => one.replace(/\..*/, '.*')));
  throw new InputError(
    `There is no figure ${typed}. ${meant ? `Did you mean ${meant}? ` : ''}There are ${[...groups].join(', ')}.`,
  );
}

function requireReportFigure({ service, name }: ExpectedFigure): void {
  const system = service === 'receiver' ? undefined : SERVICES[service].system;
  const [, satellite] = /^satellites\.([^.]*)\./.exec(name) ?? [];
  if (satellite !== undefined && !(system && SATELLITES[system].includes(satellite as Satellite))) {
    throw new InputError(
      `The figure ${name} names no satellite of ${service}. Write it as in satellites.G05.rangeErrorMax, with that system's service.`,
    );
  }
  const { reason: _reason, ...ofSatellite } = reportSatellite(undefined, undefined);
  const band = { elevation: 0, cn0: 0, samples: 0 };
  const all = {
    ...reportService(EMPTY_SUMMARY, 0, {}),
    ionosphere: Object.fromEntries(IONOSPHERE_MODELS.map((model) => [model, 0])),
    power: Array.from({ length: 9 }, () => band),
    satellites: { [satellite ?? `${system ?? 'G'}01`]: ofSatellite },
  };
  requireKnownFigure(name, figureNamesOf(all));
}

interface Entry {
  readonly service?: ServiceName;
  readonly satellite?: Satellite;
  readonly at?: number;
  readonly to?: number;
  readonly share?: number;
  readonly min?: number;
  readonly max?: number;
}

/** Refuses an expectation that this run could not judge, or that any run would meet. */
export function requireJudgeable(
  expect: Expectations,
  assessed: readonly ServiceName[],
  durationS: number,
): void {
  const systems = assessed.flatMap((name) => (name === 'receiver' ? [] : SERVICES[name].system));
  for (const [key, entries] of Object.entries(expect)) {
    for (const [index, entry] of (Array.isArray(entries) ? (entries as Entry[]) : []).entries()) {
      const refuse = (cause: string): never => {
        const table = key.replace(/[A-Z]/g, '_$&').toLowerCase();
        throw new InputError(`[[expect.${table}]] number ${index + 1} ${cause}`);
      };
      const { service = 'receiver', satellite, at = 0, to = 0, share, min, max } = entry;
      if (service !== 'receiver' && !assessed.includes(service))
        refuse(
          `is about ${service}, and the run assesses ${assessed.join(', ')}. Give its service, or change the constellations or --services.`,
        );
      if (satellite && !systems.includes(systemOf(satellite)))
        refuse(`is about ${satellite}, and no service of ${SYSTEM_NAMES[systemOf(satellite)]} is assessed.`);
      if (at >= durationS || to > durationS)
        refuse(`reaches ${Math.max(at, to)} s, and the run ends at ${durationS} s. Give a longer duration.`);
      if (share === 0) refuse('has a share of 0, which any run would meet.');
      if (min !== undefined && max !== undefined && min > max) refuse('has a min above its max.');
    }
  }
  for (const figure of expect.figure ?? []) requireReportFigure(figure);
}
