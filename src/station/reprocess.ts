import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Report } from '../figures/report.ts';
import { commonSpan, coveringSpan, type Span } from '../figures/seconds.ts';
import { choiceBy, type WindowChoice } from '../figures/window.ts';
import { archivedAt } from '../formats/compression/raw-archive.ts';
import { InputError } from '../gnss/input-error.ts';
import { formatGpsAsUtc } from '../gnss/leap-seconds.ts';
import { HOUR_S, later } from '../gnss/time.ts';
import { distance } from '../gnss/vector.ts';
import { archiveOf, DEFAULT_DATABASE } from '../settings/defaults.ts';
import { loadSettings, parseFlag, type Settings } from '../settings/settings.ts';
import { filePath } from '../settings/values.ts';
import { MOVE_M } from '../standards/integrity.ts';
import { chosenWindow } from '../store/choice.ts';
import { measuredSpans, without } from '../store/coverage.ts';
import { openUntouched } from '../store/database.ts';
import { saveNote } from '../store/notes.ts';
import { identitiesIn } from '../store/provenance.ts';
import { Queries } from '../store/queries.ts';
import { datedSites, propertyOf, sitesIn } from '../store/station.ts';
import { gapsText, type Stretch, stretchOf } from '../studies/export/gaps.ts';
import { archiveIn, isWhole } from '../studies/export/recording.ts';
import type { ReplayOptions } from './api.ts';
import { realPlace, refuseInArchive } from './export.ts';
import { replayFiles } from './replay.ts';

export interface ReprocessOptions extends ReplayOptions, WindowChoice {
  readonly archive?: string;
  readonly out: string;
}

export interface Reprocessed {
  readonly report: Report;
  /** What the old database records of the period, and the archive no longer gave. */
  readonly uncovered: readonly Stretch[];
  /** The same in a sentence. */
  readonly coverage: string;
}

/** Assesses a station's raw archive anew, into a database that appears only whole. The old one is only read. */
export async function reprocess(options: ReprocessOptions): Promise<Reprocessed> {
  const { out: given, day, month, quarter, from, to, archive, ...replayOptions } = options;
  const out = parseFlag('out', filePath, given);
  const settings = await loadSettings(options);
  const db = settings.db ?? DEFAULT_DATABASE;
  checkOut(out, db);
  refuseInArchive(out, archiveOf(settings));
  const warn = options.onWarning ?? (() => {});
  const old = await readOld(db, settings, options, warn);

  const work = mkdtempSync(`${out}.partial-`);
  try {
    const draft = join(work, 'sismon.db');
    let uncovered: Span[] = [];
    let coverage = 'The raw archive covers all that the old database records of the period.';
    const report = await replayFiles(old.paths, { ...replayOptions, ...old.inherited, db: draft }, () => ({
      epochs: null,
      async writeReport(_: Report, queries: Queries, window: Span): Promise<void> {
        uncovered = without(old.spans, await measuredSpans(queries, window));
        const [first, last] = [uncovered[0], uncovered.at(-1)];
        if (!first || !last) return;
        coverage = `The raw archive no longer covers ${gapsText(uncovered)} of the old record. Only the old database has that time.`;
        saveNote(
          queries,
          'reprocessed',
          coverage,
          coveringSpan(window, { start: first.start, end: last.end }) ?? window,
        );
      },
    }));
    const dropped = old.services.filter((service) => !(service in report.services));
    if (dropped.length > 0)
      warn(
        `The old record has ${dropped.join(', ')}, and the new one has not. Give the station's --config or --services.`,
      );
    checkOut(out, db);
    renameSync(draft, out);
    return { report, uncovered: uncovered.map(stretchOf), coverage };
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

function checkOut(out: string, db: string): void {
  if (!existsSync(dirname(out))) throw new InputError(`${out}: its folder does not exist.`);
  if (
    ['', '-wal', '-shm', '-journal', '-lock', '-state', '-pending'].some(
      (suffix) => realPlace(out) === realPlace(db) + suffix,
    )
  )
    throw new InputError(`${out}: belongs to the old database, which stays as it is. Name a new file.`);
  // SQLite would take a log that was left under this name for the new database's own.
  const taken = [out, `${out}-wal`].find((name) => existsSync(name));
  if (taken) throw new InputError(`${taken}: exists already, and will not be overwritten. Name a new file.`);
}

interface Old {
  readonly paths: readonly string[];
  readonly spans: readonly Span[];
  readonly services: readonly string[];
  /** The settings that the database knows and the user did not give. */
  readonly inherited: ReplayOptions;
}

async function readOld(
  db: string,
  settings: Settings,
  choice: WindowChoice,
  warn: (message: string) => void,
): Promise<Old> {
  const opened = openUntouched(db);
  try {
    const queries = new Queries(opened.database);
    const { window } = chosenWindow(
      queries,
      choiceBy((name) => choice[name]),
    );
    const spans = await measuredSpans(queries, window);
    const hourOf = (path: string): Span | null => {
      const middle = archivedAt(path);
      return middle === undefined
        ? null
        : { start: later(middle, -HOUR_S / 2), end: later(middle, HOUR_S / 2) };
    };
    const found = await archiveIn(archiveOf(settings)).paths(window);
    const paths = found.filter((path) => isWhole(window) || (hourOf(path)?.start ?? 0) < window.end);
    const hours = paths.map(hourOf).reduce(coveringSpan, null) ?? window;
    const identities = identitiesIn(queries, hours);
    const named = (['operator', 'receiver', 'antenna'] as const).flatMap((field) => {
      const [only, other] = new Set(identities.flatMap((row) => (row.field === field ? row.value : [])));
      return settings[field] === undefined && other === undefined ? [[field, only]] : [];
    });
    const lastHour = commonSpan(hours, {
      start: later(spans.at(-1)?.end ?? hours.end, -HOUR_S),
      end: hours.end,
    });
    const sql = 'SELECT DISTINCT service FROM samples WHERE second >= ? AND second < ?';
    return {
      paths,
      spans,
      services: queries.arrays<[string]>(sql, lastHour.start, lastHour.end).flat(),
      inherited: {
        ...Object.fromEntries(named),
        station: settings.station ?? propertyOf(queries, 'station') ?? undefined,
        ...(!settings.limits && { limits: JSON.parse(propertyOf(queries, 'limits') ?? '{}') }),
        ...siteFor(queries, hours, settings, warn),
      },
    };
  } finally {
    opened.close();
  }
}

/** One run has one configured site: the user's, or else the old record's last. */
function siteFor(
  queries: Queries,
  hours: Span,
  { site }: Settings,
  warn: (message: string) => void,
): ReplayOptions {
  const sites = sitesIn(queries, hours);
  const last = sites.at(-1);
  const chosen = site ?? (last?.origin === 'configured' ? last.ecefM : undefined);
  const before = last && sites.findLast(({ ecefM }) => distance(ecefM, last.ecefM) > MOVE_M.horizontal);
  if (chosen && before) {
    const after = sites[sites.indexOf(before) + 1] ?? last;
    const { second = hours.start } =
      datedSites(queries).findLast(({ ecefM }) => distance(ecefM, after.ecefM) === 0) ?? {};
    const change = `The old record's site changed by ${distance(before.ecefM, after.ecefM).toFixed(0)} m at ${formatGpsAsUtc(second)}.`;
    const advice = 'If the antenna moved, reprocess each part with --from and --to.';
    if (!site) throw new InputError(`${change} Give the --site that holds. ${advice}`);
    warn(`${change} All is now assessed against one site. ${advice}`);
  }
  return site || !chosen ? {} : { site: chosen };
}
