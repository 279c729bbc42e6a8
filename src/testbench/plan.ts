import { InputError } from '../gnss/input-error.ts';
import { SYSTEM_NAMES, systemOf } from '../gnss/satellite.ts';
import { DEFAULT_DURATION_S, loadScenario, type Scenario } from '../settings/scenario/scenario.ts';
import { loadSettings } from '../settings/settings.ts';
import { servicesOfSystem } from '../standards/services.ts';
import type { VerifyOptions } from './api.ts';
import { checkPrograms } from './programs.ts';
import { checkRestartable } from './receiver/watch.ts';
import { requireDifferences } from './reference-checks.ts';
import { withFlightTime, withHighest } from './sky.ts';
import { requireTruth } from './trajectory-check.ts';
import { usualServices } from './under-test.ts';
import { requireJudgeable } from './unjudgeable.ts';
import { faultText, requireFaultsInRun, requireFaultsShow } from './unseen-faults.ts';

/** Reads a scenario, and refuses it before any run if it could pass without having tested anything. */
export async function planOf(path: string, options: VerifyOptions): Promise<Scenario> {
  const written = await loadScenario(path, options);
  const { services = usualServices(written), passive, site } = await loadSettings(options);
  try {
    checkPrograms(written.programs, options);
    checkRestartable(written, { ...options, passive });
    const isVirtual = (options.port ?? options.source ?? options.capture) === undefined;
    if (options.capture !== undefined && (options.port ?? options.source) !== undefined)
      throw new InputError('Give a receiver or a capture, not both.');
    requireTruth(written, options, isVirtual);
    const scenario = await withHighest(isVirtual ? await withFlightTime(written) : written);
    const { expect = {}, fault = [], duration } = scenario;
    if (Object.values(expect).every((entries) => !entries || entries.length === 0))
      throw new InputError('has no expectation, so there is nothing to verify.');
    const durationS = duration ?? (isVirtual ? DEFAULT_DURATION_S : Number.POSITIVE_INFINITY);
    // A generator's sky is not known beforehand, so there the run itself must show each satellite.
    if (isVirtual) await requireFaultsShow(scenario, durationS);
    else requireFaultsInRun(scenario, durationS);
    for (const one of scenario.corrected ? [] : fault) {
      const system = one.satellite ? systemOf(one.satellite) : one.system;
      if (
        !system ||
        ['receiver', ...servicesOfSystem(system)].some((name) => services.includes(name as never))
      )
        continue;
      throw new InputError(
        `The fault ${faultText(one)} could not show: no service of ${SYSTEM_NAMES[system]} is assessed.`,
      );
    }
    requireJudgeable(expect, services, durationS);
    requireDifferences(expect.reference ?? [], options.reference !== undefined);
    if (!isVirtual && !(scenario.site ?? site ?? scenario.route))
      throw new InputError("Give the true position, as the scenario's site or trajectory, or with --site.");
    return scenario;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
