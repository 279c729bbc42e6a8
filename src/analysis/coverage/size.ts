import { InputError } from '../../gnss/input-error.ts';
import type { Outlook } from './forecast.ts';
import { type Study, stepsOf } from './study.ts';

/** Work is counted in sets of satellites looked at. This much takes hours. */
const MOST_WORK = 1e12;
/** What it costs to find the satellites in view at one place and time. */
const SKY_WORK = 200;
/** A counter is kept for each outage set in each cell. */
const MOST_COUNTERS = 2e8;
const MOST_STEPS = 1e6;

const choose = (count: number, size: number): number =>
  size === 0 ? 1 : (choose(count - 1, size - 1) * count) / size;

/** Any good four settle a limit on PDOP. All else needs the very best, out of a third of the constellation. */
function searchWork({ orbits, solution, criterion }: Outlook, needsDops: boolean): number {
  const isFull = solution === 'best-four' && (needsDops || 'hdop' in criterion || 'vdop' in criterion);
  return isFull ? choose(Math.ceil(orbits.length / 3), 4) : 0;
}

export function refuseTooLong({ durationS, stepS }: Outlook): void {
  if (durationS / stepS > MOST_STEPS)
    throw new InputError('The period has over a million steps: lengthen --step or shorten --duration.');
}

/** `outages` is the most satellites that are taken out at once. */
export function refuseTooLarge(study: Study, outages: number, needsDops: boolean): void {
  const sets = [0, 1, 2, 3].reduce(
    (sum, size) => sum + (size <= outages ? choose(study.orbits.length, size) : 0),
    0,
  );
  const search = searchWork(study, needsDops);
  const work = study.cells.length * stepsOf(study) * (SKY_WORK + sets + search * (1 + outages) ** 2);
  if (work <= MOST_WORK && study.cells.length * sets <= MOST_COUNTERS) return;
  const factors = [
    `${study.cells.length} cells`,
    `${stepsOf(study)} steps`,
    sets > 1 && `${sets - 1} outage sets`,
    search > 0 && `about ${search} ways to choose four satellites`,
  ];
  throw new InputError(
    `The study is too large to finish: ${factors.filter(Boolean).join(', ')}. Coarsen --grid or --step, or ask for less.`,
  );
}
