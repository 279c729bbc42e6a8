import { setTimeout as sleep } from 'node:timers/promises';
import type { Observable } from 'rxjs';
import type { Settings } from '../../settings/settings.ts';
import type { LinkEvent } from '../../sources/link/link.ts';
import { whyBusy } from '../../sources/link/serial/causes.ts';
import { otherProcessOn } from '../../sources/link/serial/other-process.ts';
import { examinePort } from '../../sources/link/serial/scan.ts';
import { causeAndRemedy, type Finding, ok, problem, unchecked } from './finding.ts';
import { linkFault, listen } from './listen.ts';
import { isConclusive, signalFindings } from './signals.ts';

/** A port that this process has just left may stay locked for a moment. */
const CLOSING = { tries: 20, pauseMs: 100 } as const;

const UNHEARD = unchecked('output', 'The output, the ephemerides and the site need a link that works.');

/** Listens to the receiver as the monitor would. */
export async function receiverFindings(
  link: Observable<LinkEvent>,
  settings: Settings,
  waitS: number,
  onListening?: (waitS: number) => void,
): Promise<Finding[]> {
  const { port, baud, passive } = settings;
  // Merely opening a port changes its speed, and takes bytes from whoever reads it.
  const holder = port && (await otherProcessOn(port));
  if (holder) {
    const remedy =
      'Stop that program. If it is a sismon, give doctor the same configuration, and it asks that one.';
    return [problem('link', whyBusy(port, holder), remedy), UNHEARD];
  }
  onListening?.(waitS);
  const setsUp = port !== undefined && !passive;
  const hearing = await listen(link, settings, {
    waitS,
    isEnough: (heard, waitedS) => isConclusive(heard, waitedS, setsUp),
  });
  const fault = linkFault(hearing);
  if (fault === null) {
    const findings = signalFindings(hearing, settings);
    const isSound = !findings.some(({ check }) => check === 'link');
    return isSound ? [ok('link', `${hearing.link?.message}.`), ...findings] : findings;
  }
  const wrongSpeed = port && baud && hearing.advice.has('serial') && (await speedFinding(port, baud));
  const [cause, remedy] = causeAndRemedy(fault);
  const usual = `Check ${port ? 'port' : 'source'}, and what is at its other end.`;
  return [wrongSpeed || problem('link', cause, remedy ?? usual), UNHEARD];
}

/** What the other speeds give, where the one that was set gave nothing. */
async function speedFinding(path: string, setBaud: number): Promise<Finding | null> {
  let heard = await examinePort(path);
  for (let tries = 1; tries < CLOSING.tries && heard.problem?.includes(' is busy'); tries++) {
    await sleep(CLOSING.pauseMs);
    heard = await examinePort(path);
  }
  if (heard.problem) return problem('link', ...causeAndRemedy(heard.problem));
  if (heard.baud === setBaud) return null;
  return problem(
    'link',
    `The speed is wrong: baud is ${setBaud}, but the receiver on ${path} sends at ${heard.baud} baud.`,
    `Leave baud out, so that the speed is found, or set it to ${heard.baud}.`,
  );
}
