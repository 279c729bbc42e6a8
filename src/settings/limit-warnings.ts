import { REQUIREMENTS } from '../figures/verdicts/requirements.ts';
import type { Limits, RequirementName } from '../standards/limits.ts';
import { PUBLISHED } from '../standards/published.ts';
import { DEFAULT_SERVICES, DEFAULT_THRESHOLD_M, SERVICES, type ServiceName } from '../standards/services.ts';

/** A limit in millimetres that lacks its unit is a thousand times too large. */
const SLIP = 1_000;

/** Whoever makes that slip with a stricter limit than the standard's is still this far over the most lenient. */
const FAR_OVER = 100;

const SMALLER_UNITS = { m: 'mm', 'm/s': 'mm/s', 'm/s²': 'mm/s²', ns: 'ps' } as const;

/** The service's own limits on a requirement, or else those of any other. */
function publishedOn(service: ServiceName, name: RequirementName): number[] {
  const of = (standards: typeof PUBLISHED): number[] => standards.flatMap(({ limits }) => limits[name] ?? []);
  const own = of(PUBLISHED.filter((standard) => standard.service === service));
  return own.length > 0 ? own : of(PUBLISHED);
}

function sizeWarning(service: ServiceName, name: string, limit: number): string | null {
  const isThreshold = name === 'threshold';
  const unit = isThreshold ? 'm' : REQUIREMENTS[name as RequirementName]?.unit;
  if (!unit || unit === 'ratio') return null;
  const published = isThreshold
    ? [service === 'receiver' ? DEFAULT_THRESHOLD_M : SERVICES[service].thresholdM]
    : publishedOn(service, name as RequirementName);
  if (published.length === 0) return null;
  const [least, most] = [Math.min(...published), Math.max(...published)];
  const given = `limits.${service}.${name.replace(/[A-Z]/g, '_$&').toLowerCase()} is ${limit} ${unit}`;
  const times = (factor: number): string => Number(factor.toPrecision(2)).toLocaleString('en');
  if (limit * SLIP <= least)
    return `${given}, ${times(least / limit)} times less than the standard's ${least} ${unit}. Is its unit right?`;
  const standard = limit >= FAR_OVER * most ? most : limit >= SLIP * least ? least : null;
  if (standard === null) return null;
  return `${given}, ${times(limit / standard)} times the standard's ${standard} ${unit}. If you mean another unit, write it, as in "${limit} ${SMALLER_UNITS[unit]}".`;
}

/** Limits that are allowed, and probably not what the user meant. `receiver` is assessed whenever it has a fix. */
export const limitWarnings = (
  limits: Limits = {},
  assessed: readonly string[] = DEFAULT_SERVICES,
): string[] =>
  Object.entries(limits).flatMap(([service, given]) => {
    const entries = Object.entries<number>(given as Record<string, number>);
    const isIdle = entries.length > 0 && service !== 'receiver' && !assessed.includes(service);
    return [
      ...(isIdle
        ? [`limits.${service} has no effect, because ${service} is not assessed. Add it to services.`]
        : []),
      ...entries.flatMap(([name, limit]) => sizeWarning(service as ServiceName, name, limit) ?? []),
    ];
  });
