import type { NoticeBoard } from '../figures/notices/board.ts';
import type { Log } from './log.ts';

/** A folder of other things should not bury the report's other notes. */
const MOST_FAULTS_NAMED = 10;

/** The XML parser is loaded only where there are notices. */
async function open(paths: readonly string[]): Promise<(isStrict: boolean) => Promise<NoticeBoard>> {
  const [{ NoticeFiles }, { boardOf }] = await Promise.all([
    import('../sources/files/notices.ts'),
    import('../figures/notices/board.ts'),
  ]);
  const files = new NoticeFiles(paths);
  return async (isStrict) => {
    const { contents, faults } = await files.look(isStrict);
    const more = faults.length - MOST_FAULTS_NAMED;
    const rest = more > 0 ? [`${more} more files or notices are left out.`] : [];
    return boardOf(contents, [...faults.slice(0, MOST_FAULTS_NAMED), ...rest]);
  };
}

/** Unless `isStrict` is false, a file that the user named must be of use. */
export const readNotices = async (
  paths: readonly string[] | undefined,
  isStrict = true,
): Promise<NoticeBoard | undefined> => paths && (await open(paths))(isStrict);

/** For a server, which looks again at each report. Its readers learn of faults, and only its log of the files' names. */
export async function watchedNotices(
  paths: readonly string[] | undefined,
  log: Log,
): Promise<(() => Promise<NoticeBoard>) | undefined> {
  if (!paths) return undefined;
  const look = await open(paths);
  let logged: readonly string[] = [];
  const current = async (): Promise<NoticeBoard> => {
    const board = await look(false);
    for (const note of board.notes) if (!logged.includes(note)) log.warn(`Notices: ${note}`);
    logged = board.notes;
    const notes =
      logged.length > 0 ? ["Some operators' notices could not be read. The station's log names them."] : [];
    return { ...board, notes };
  };
  await current();
  return current;
}
