import { InputError } from '../../gnss/input-error.ts';
import { type Content, UNHEARD, type Warn } from '../content.ts';
import { readLines } from '../text.ts';
import { parseAssignments } from './assignments.ts';
import { labelledIn, numberOf } from './labels.ts';
import { parseNagu } from './nagu.ts';
import { parseNanu } from './nanu.ts';
import { type Notice, type NoticeContents, NoticeError, reject } from './notice.ts';
import { parseOutageFile } from './outage-file.ts';

/** Twenty years of outages take 0.3 MB. This leaves room for a mailbox of as many NANUs. */
const MAX_MIB = 16;

const NOTHING: NoticeContents = { notices: [], outageFiles: [], assignments: [] };

function parseNotices(text: string, warn: Warn): Notice[] {
  const notices: Notice[] = [];
  const faults = new Map<string, string>();
  const read = new Set<string>();
  for (const labelled of labelledIn(text)) {
    const { family } = labelled;
    const number = numberOf(labelled);
    const name = number ? `${family} ${number}` : `a ${family}`;
    try {
      notices.push(
        ...(family === 'NANU' ? parseNanu : parseNagu)(labelled, number ?? reject('has no number')),
      );
      read.add(name);
    } catch (error) {
      if (!(error instanceof NoticeError)) throw error;
      // A bare title is a mail's subject or a web page's heading.
      if (number || labelled.values.size > 1) faults.set(name, `${name} ${error.message}`);
    }
  }
  const lost = [...faults].flatMap(([name, fault]) => (read.has(name) ? [] : fault));
  if (notices.length === 0) reject(lost[0] ?? 'holds no NANU, NAGU, GPS outage file or IGS satellite table');
  for (const fault of lost) warn(`${fault}, and is left out`);
  return notices;
}

/** Tells the kind from the text. `warn` hears of each damaged notice, if others are left. */
export function parseNoticeText(name: string, text: string, warn: Warn): NoticeContents {
  const named: Warn = (message) => warn(`${name}: ${message}.`);
  try {
    if (/<GPSISFILE\b/.test(text)) return { ...NOTHING, outageFiles: [parseOutageFile(text, named)] };
    if (/^\s*%=SNX/.test(text)) return { ...NOTHING, assignments: parseAssignments(text) };
    return { ...NOTHING, notices: parseNotices(text, named) };
  } catch (error) {
    throw error instanceof NoticeError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

export async function readNoticeFile(content: Content, warn: Warn): Promise<NoticeContents> {
  let text = '';
  for await (const { lines } of readLines(content, { ...UNHEARD, warn })) {
    for (const line of lines) text += `${line}\n`;
    if (text.length > MAX_MIB * 2 ** 20)
      throw new InputError(`${content.name}: is over ${MAX_MIB} MiB, too large for notices`);
  }
  return parseNoticeText(content.name, text, warn);
}
