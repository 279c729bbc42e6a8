import { basename } from 'node:path';
import { setCount } from '../../analysis/availability/binomial.ts';
import {
  type Group,
  type Model,
  nominalSatellites,
  type Service,
} from '../../analysis/availability/model.ts';
import { type Satellite, SYSTEM_NAMES, systemOf } from '../../gnss/satellite.ts';
import { DAY_S } from '../../gnss/time.ts';
import { printable } from '../../render/kit/terminal.ts';
import { KeyFault, type KeyPath } from '../toml/keys.ts';
import { readTomlFile } from '../toml/read.ts';
import { type GroupTable, MODEL_FILE, type ModelFile, type ServiceTable } from './schema.ts';

const MOST_SETS = 60_000;

function fault(path: KeyPath, cause: string): never {
  throw new KeyFault(path, cause);
}

function membersOf({ system, orbit, satellites }: GroupTable, at: KeyPath): Satellite[] {
  if (satellites && (system || orbit))
    fault([...at, 'satellites'], 'cannot be given with a system or an orbit');
  if (satellites) return satellites;
  if (!system) fault([...at, 'system'], 'or satellites is needed');
  const members = nominalSatellites(system, orbit);
  return members.length > 0 ? members : fault([...at, 'orbit'], `is not one of ${SYSTEM_NAMES[system]}'s`);
}

function groupOf(table: GroupTable, index: number): Group {
  const at = ['group', index];
  const { system, orbit, availability, mayLose, outage = [] } = table;
  const satellites = membersOf(table, at);
  if (availability === undefined && outage.length === 0)
    fault([...at, 'availability'], 'or a [[group.outage]] is needed');
  if (availability !== undefined && outage.length > 0)
    fault([...at, 'availability'], 'cannot be given with outages, from which it follows');
  if ((mayLose ?? 0) > satellites.length)
    fault([...at, 'mayLose'], `is more than the group's ${satellites.length} satellites`);
  const name =
    table.name ?? [system ? SYSTEM_NAMES[system] : satellites, orbit?.toUpperCase() ?? []].flat().join(' ');
  const outages = outage.map(({ every, lasts }) => ({ everyH: every, lastsH: lasts }));
  return { name, satellites, outages, availability, mayLose };
}

/** Each satellite is in one group, and has a nominal orbit if the service is to be simulated. */
function checkMembers(groups: readonly Group[], needsOrbits: boolean): void {
  const seen = new Set<Satellite>();
  for (const [index, { satellites }] of groups.entries()) {
    for (const satellite of satellites) {
      if (seen.has(satellite)) fault(['group', index], `holds ${satellite}, which is in an earlier group`);
      if (needsOrbits && !nominalSatellites(systemOf(satellite)).includes(satellite))
        fault(['group', index, 'satellites'], `holds ${satellite}, which has no nominal slot`);
      seen.add(satellite);
    }
  }
}

function serviceOf(table: ServiceTable, satellites: number): Service {
  const { depth = 2, solution = 'all-in-view', grid = 10, step = 600, duration = DAY_S } = table;
  const { mask = 5, pdop = 6, sisre, horizontal, vertical } = table;
  if (satellites < 4) fault(['service'], 'needs four satellites or more');
  if (depth > satellites) fault(['service', 'depth'], `is more than the model's ${satellites} satellites`);
  const sets = setCount(satellites, depth);
  if (sets > MOST_SETS)
    fault(['service', 'depth'], `gives ${sets} sets of satellites; the most is ${MOST_SETS}`);
  if (step > duration) fault(['service', 'step'], 'is longer than the duration');
  if (!sisre && (horizontal || vertical)) fault(['service', 'sisre'], 'is needed for a limit on position');
  const position = sisre ? { sisre95M: sisre, horizontalM: horizontal, verticalM: vertical } : undefined;
  return { depth, solution, gridDeg: grid, stepS: step, durationS: duration, maskDeg: mask, pdop, position };
}

function modelOf(file: ModelFile, fileName: string): Model {
  const { name = fileName, atLeast, group = [], schedule: schedules = [], reliability } = file;
  if (group.length === 0) fault([], 'needs a [[group]] of satellites');
  const groups = group.map(groupOf);
  checkMembers(groups, file.service !== undefined);
  const count = groups.flatMap(({ satellites }) => satellites).length;
  if ((atLeast ?? 0) > count) fault(['atLeast'], `is more than the model's ${count} satellites`);
  const service = file.service && serviceOf(file.service, count);
  for (const [index, { days }] of schedules.entries()) {
    if (!service || days.length - 1 > service.depth)
      fault(['schedule', index, 'days'], `needs a [service] with a depth of ${days.length - 1} or more`);
  }
  const failures = reliability && {
    perYear: reliability.failuresPerYear,
    lastsH: reliability.lasts,
    // A solution from four satellites holds any one of them for this share of the time.
    affected: reliability.affected ?? Math.min(1, 4 / count),
  };
  return { name, groups, atLeast, service, schedules, failures };
}

export const readModel = (path: string): Promise<Model> =>
  readTomlFile(
    path,
    MODEL_FILE.transform((file) => modelOf(file, printable(basename(path)))),
  );
