import { basename } from 'node:path';
import { unpack } from '../../formats/compression/unpack.ts';
import { type Content, head, type Listener, UNHEARD } from '../../formats/content.ts';
import { LineError, readLines, textSample } from '../../formats/text.ts';
import { csvReader, WANTED } from '../../formats/trajectory/csv.ts';
import { isNmea, nmeaReader } from '../../formats/trajectory/nmea.ts';
import { RouteBuilder } from '../../formats/trajectory/route.ts';
import { InputError } from '../../gnss/input-error.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Route } from '../../gnss/trajectory.ts';
import type { Vector } from '../../gnss/vector.ts';
import { ReceiverDecoder } from '../../protocols/decoder.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import { openFile } from './open.ts';
import { unpackByProgram } from './programs.ts';

const MOST_TEXT_MB = 256;

/** A capture may open with this much NMEA. */
const LOOK_BYTES = 2 ** 16;

/** A CSV file, an NMEA log, or the fixes in a capture. East, north and up count from `siteM`. */
export async function loadRoute(path: string, siteM: Vector | undefined): Promise<Route> {
  const finished = new AbortController();
  const builder = new RouteBuilder();
  const listener = { ...UNHEARD, warn: (message: string): void => void builder.notes.add(message) };
  try {
    const leaveOut = (error: unknown): never => {
      throw error;
    };
    const file = await openFile(path, finished.signal);
    const [content, other] = await unpack(file, { foreign: unpackByProgram, leaveOut, warn: listener.warn });
    if (!content || other)
      throw new InputError(`${path}: is a workbook or an archive; save the trajectory as CSV`);
    const lack = (await isBinary(content))
      ? await readFixes(content, listener, builder)
      : await readText(content, listener, builder, siteM);
    return { ...builder.route(path, lack), name: basename(path) };
  } finally {
    finished.abort();
  }
}

const isBinary = async (content: Content): Promise<boolean> =>
  /[^\P{Cc}\s\x80-\x9f]{3}/u.test(await textSample(content)) ||
  (await head(content, LOOK_BYTES)).includes('b56201', 0, 'hex');

function located(where: string, error: unknown): unknown {
  return error instanceof LineError ? new InputError(`${where}: ${error.message}`) : error;
}

async function readText(
  content: Content,
  listener: Listener,
  builder: RouteBuilder,
  siteM: Vector | undefined,
): Promise<string> {
  const lines: string[] = [];
  let bytes = 0;
  for await (const batch of readLines(content, listener)) {
    for (const line of batch.lines) {
      // An empty line takes room too.
      bytes += line.length + 16;
      lines.push(asUnicode(line));
    }
    if (bytes > MOST_TEXT_MB * 1e6)
      throw new InputError(`${content.name}: is over ${MOST_TEXT_MB} MB of text`);
  }
  const isLog = lines.some(isNmea);
  const read = isLog ? nmeaReader(lines, builder) : csvReader(siteM, builder);
  for (const [index, line] of lines.entries()) {
    try {
      read(line);
    } catch (error) {
      throw located(`${content.name}, line ${index + 1}`, error);
    }
  }
  return isLog ? 'sound GGA or GNS sentences with a position and an altitude' : WANTED;
}

/** Lines come as Latin-1, and a spreadsheet's degree and minus signs are mostly UTF-8. */
const asUnicode = (line: string): string =>
  /[\xc2-\xef][\x80-\xbf]/.test(line) ? Buffer.from(line, 'latin1').toString() : line;

async function readFixes(content: Content, listener: Listener, builder: RouteBuilder): Promise<string> {
  const decoder = new ReceiverDecoder();
  let last = 0 as GpsTime;
  const take = (events: readonly ReceiverEvent[]): void => {
    for (const event of events) {
      // Two protocols may tell of one fix, and NMEA rounds its time to 10 ms.
      if (event.type !== 'fix' || !event.ecefM || event.isHeld || event.time < last + 0.015) continue;
      last = event.time;
      builder.add('gps', event.time, event.ecefM);
    }
  };
  try {
    for await (const chunk of content.open(listener)) take(decoder.push(chunk));
    take(decoder.end());
  } catch (error) {
    throw located(`${content.name}, the fix of ${formatGpsAsUtc(last)}`, error);
  }
  return "of a receiver's fixes, and is not text. A trajectory is CSV, an NMEA log or a capture";
}
