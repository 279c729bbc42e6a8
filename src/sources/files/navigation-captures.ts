import { type Content, type Listener, UNHEARD } from '../../formats/content.ts';
import type { NavigationFile } from '../../formats/rinex/navigation/read.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { NavigationReader, type Timed } from '../../protocols/relay/reader.ts';

/** How far into a capture its first measurement is looked for. */
const SURVEY_BYTES = 16 * 2 ** 20;

/** Weeks of the whole sky's data sets. */
const MOST_RECORDS = 200_000;

/** Whether a capture has ephemerides and no epochs, and so goes beside the other inputs and not among them. */
export async function isNavigationOnly(content: Content): Promise<boolean> {
  const reader = new NavigationReader();
  const { holds } = reader;
  let bytes = 0;
  for await (const chunk of content.open(UNHEARD)) {
    reader.push(chunk);
    bytes += chunk.length;
    if (holds.measurements || holds.fixes || bytes > SURVEY_BYTES) break;
  }
  return holds.navigation && !holds.measurements && !holds.fixes;
}

/** A capture's navigation data, as a navigation file would give it. */
export async function readNavigationCapture(
  content: Content,
  listener: Listener,
  near: GpsTime | undefined,
): Promise<NavigationFile> {
  const reader = new NavigationReader(near);
  const records: Timed[] = [];
  for await (const chunk of content.open(listener)) {
    if (records.push(...reader.push(chunk)) <= MOST_RECORDS) continue;
    listener.warn(`${content.name}: only its first ${MOST_RECORDS} records are read; split it by day`);
    break;
  }
  records.push(...reader.end());
  records.sort((a, b) => a.broadcastAt - b.broadcastAt);
  if (records.length === 0) {
    const cause = reader.holds.navigation
      ? 'its ephemerides do not say their date; give it with --date YYYY-MM-DD'
      : 'is not RINEX navigation, and holds no ephemeris';
    listener.warn(`${content.name}: ${cause}`);
  }
  const start = records[0]?.broadcastAt ?? null;
  return { start, header: [], records, ephemerides: [], misfiled: [], skipped: [] };
}
