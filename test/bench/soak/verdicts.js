// Judges a finished soak, and prints each check with what broke it.
import { median, show } from '../measure.js';
import { utcOf } from './audit.js';
import { FIRST_STEADY_DAY } from './run.js';
import { RECOVERY_S, STEP_S } from './storm.js';

const MOST_GROWTH = 0.1;
const MOST_SHOWN = 12;

function showCheck(label, among, faults) {
  show(label, `${faults.length} in ${among}`, 'none', faults.length === 0);
  for (const fault of faults.slice(0, MOST_SHOWN)) console.log(`      ${fault}`);
}

const textOf = ({ start, end, kind, cause, message }) =>
  `${utcOf(start)} to ${end === null ? 'now' : utcOf(end)}, ${kind} (${cause}): ${message}`;

const nameOf = ({ input, host }) => `${utcOf(input.at)}, ${input.name} and ${host?.name ?? 'nothing else'}`;

/** An event is dated by an epoch, which may be the last before its fault. */
const isWithin = ({ start, end }, bout) =>
  start >= bout.start - STEP_S && end !== null && end <= bout.end + RECOVERY_S;

function isExplained(event, bout) {
  const { input, host } = bout;
  const kinds = [input.told, ...(input.may ?? []), host && 'link-down'];
  return isWithin(event, bout) && kinds.includes(event.kind) && event.satellite === (input.satellite ?? '');
}

function unclosedIn(posts) {
  const last = new Map(posts.map((post) => [post.id, post]));
  return [...last.values()]
    .filter(({ state }) => state === 'opened')
    .map(({ text }) => `never closed: ${text}`);
}

function showGrowth({ first, last }, days) {
  const labels = {
    residentMb: 'resident memory, MB',
    heapMb: 'heap and buffers, MB',
    descriptors: 'descriptors',
  };
  for (const [name, label] of Object.entries(labels)) {
    const [before, after] = [first, last].map((marks) => median(marks.map((mark) => mark[name])));
    const figures = [before, after].map((value) => Number(value.toFixed(1))).join(', ');
    const isMet = Math.abs(after / before - 1) <= MOST_GROWTH;
    show(`${label}, on days ${FIRST_STEADY_DAY} and ${days}`, figures, `within ${100 * MOST_GROWTH}%`, isMet);
  }
}

export function showVerdicts(soak) {
  const { days, bouts, events, posts, faults } = soak;
  const hosts = bouts.flatMap(({ host }) => host?.name ?? []);
  show(
    `${days} days with seed ${soak.seed}`,
    `${bouts.length} troubles of the input, ${soak.visitors.visits} visits`,
  );
  for (const name of new Set(hosts)) show(`  ${name}`, String(hosts.filter((one) => one === name).length));
  show('  rows on the zeroed pages', String(soak.zeroedRows));

  showCheck('epochs not accounted for', soak.epochs, faults.seconds);
  showCheck("days' counters that differ from the rows", faults.compared, faults.counters);
  showCheck('events or 503s left after a trouble', bouts.length, faults.open);
  const unexplained = events.filter((event) => !bouts.some((bout) => isExplained(event, bout)));
  showCheck('events without their fault', events.length, unexplained.map(textOf));
  showCheck('posts that were never closed', posts.length, unclosedIn(posts));
  const blamed = events.filter(({ cause }) => cause === 'satellite');
  const isGuilty = (event) => bouts.some((bout) => bout.input.satellite && isExplained(event, bout));
  showCheck(
    'satellites blamed wrongly',
    blamed.length,
    blamed.filter((event) => !isGuilty(event)).map(textOf),
  );
  const untold = (some, told) =>
    some.filter((bout) => !told.some((event) => event.kind === bout.input.told && isExplained(event, bout)));
  const real = bouts.filter(({ input }) => input.satellite);
  showCheck("satellites' faults not told", real.length, untold(real, blamed).map(nameOf));
  // A station that is down, or has just started, cannot know of a false date.
  const local = bouts.filter(({ input, host }) => input.told && !input.satellite && !(input.shiftS && host));
  showCheck("the receiver's faults not told", local.length, untold(local, events).map(nameOf));

  if (days > FIRST_STEADY_DAY) showGrowth(soak.usage, days);
  const { user, system } = process.cpuUsage();
  show(
    'CPU seconds of the last station, and of the storm',
    `${soak.stationCpuS.toFixed(0)}, ${((user + system) / 1e6).toFixed(0)}`,
  );
}
