import type { Report } from '../figures/report.ts';
import { siteText } from '../render/shared/site.ts';
import type { Scenario } from '../settings/scenario/scenario.ts';
import type { VerifyOptions } from './api.ts';
import { faultText } from './unseen-faults.ts';

/** An address may hold a login, and so may its query. */
const inputText = (input: string | readonly string[] | undefined): string | undefined =>
  input === undefined
    ? undefined
    : [input]
        .flat()
        .map((one) => one.replace(/^([a-z]+:\/\/)(?:.*@)?([^?]*).*/is, '$1$2'))
        .join(', ');

/** What somebody needs to know to repeat a run. */
export function propertiesOf(
  file: string,
  scenario: Scenario,
  options: VerifyOptions,
  { provenance, site, from, to }: Report,
): Record<string, string> {
  const input = inputText(options.port ?? options.source ?? options.capture);
  const all = {
    software: provenance.issuedBy,
    file,
    input: input ?? `virtual receiver, ${scenario.format ?? 'ubx'}`,
    receiver: provenance.receiver.join(', '),
    firmware: provenance.firmware.join(', '),
    reference: inputText(options.reference),
    site: site && siteText(site),
    from,
    to,
    seed: input === undefined && String(scenario.seed ?? 1),
    faults: scenario.fault?.map(faultText).join('; '),
  };
  return Object.fromEntries(Object.entries(all).flatMap(([name, value]) => (value ? [[name, value]] : [])));
}
