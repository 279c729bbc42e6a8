import type { Span } from '../../figures/seconds.ts';
import { InputError } from '../../gnss/input-error.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { HOUR_S } from '../../gnss/time.ts';
import type { Queries } from '../../store/queries.ts';
import { propertyOf } from '../../store/station.ts';
import type { Draft, FileKind } from '../../studies/export/output.ts';
import { exportRaw } from '../../studies/export/raw.ts';
import { NotHeld, type Recording } from '../../studies/export/recording.ts';
import { exportRinex } from '../../studies/export/rinex.ts';
import { type Answer, refusal } from '../answer.ts';
import { type DeclaredRoute, oneOf, required, route, text } from '../route.ts';
import { chosenIn } from './parameters.ts';
import { fewAtOnce } from './station.ts';

const FORMATS = ['raw', 'rinex-obs', 'rinex-nav'] as const;

/** The answer is held in memory. An hour of four constellations at 1 Hz is about 20 MB in either form. */
const MOST = { seconds: HOUR_S, bytes: 48e6, notes: 5 } as const;

const MEDIA = { raw: 'application/octet-stream', rinex: 'text/plain' } as const;

function spanIn(parameters: URLSearchParams, queries: Queries): Span {
  if (!parameters.has('from') || !parameters.has('to'))
    throw new InputError('Give "from" and "to", such as 2024-09-12T10:30:00Z.');
  const { window } = chosenIn(parameters, queries);
  // A leap second may lie within the hour.
  if (window.end - window.start <= MOST.seconds + 1) return window;
  throw new InputError('Ask for at most an hour. For more, run sismon export.');
}

async function download(
  queries: Queries,
  recording: Recording,
  parameters: URLSearchParams,
  signal?: AbortSignal,
): Promise<Answer> {
  const format = FORMATS.find((name) => name === parameters.get('format'));
  if (!format) throw new InputError(`"format" must be one of ${FORMATS.join(', ')}.`);
  const span = spanIn(parameters, queries);
  const [pieces, notes]: [Uint8Array[], string[]] = [[], []];
  let [bytes, fileName] = [0, ''];
  const wanted: Draft = {
    add(piece: string | Uint8Array): void {
      bytes += piece.length;
      if (bytes > MOST.bytes)
        throw new InputError(`That is over ${MOST.bytes / 1e6} MB. Ask for less, or run sismon export.`);
      pieces.push(typeof piece === 'string' ? Buffer.from(piece) : piece);
    },
    finish(name: string, header = ''): void {
      pieces.unshift(Buffer.from(header));
      fileName = name;
    },
  };
  const job = {
    queries,
    span,
    signal,
    station: propertyOf(queries, 'station') ?? undefined,
    // A file's folder is the operator's own affair.
    warn: (note: string): void => void notes.push(note.replace(/^[^:]*[/\\]/, '')),
    draft: (kind: FileKind): Draft => (kind === format ? wanted : { add() {}, finish() {} }),
  };
  const covered = await (format === 'raw'
    ? exportRaw(recording, job)
    : exportRinex(recording, job, { isUnsplit: true }));
  if (!fileName) throw new NotHeld(`${recording.name} holds no ephemeris for that time.`);
  const held = [covered[0]?.start ?? span.start, covered.at(-1)?.end ?? span.end];
  const said = notes
    .slice(0, MOST.notes)
    .join(' ')
    .replace(/[^ -~]/g, '?');
  return {
    status: 200,
    type: format === 'raw' ? MEDIA.raw : MEDIA.rinex,
    body: Buffer.concat(pieces),
    headers: {
      'Content-Disposition': `attachment; filename="${fileName}"`,
      'Sismon-Covered': held.map((time) => formatGpsAsUtc(time)).join('/'),
      ...(said && { 'Sismon-Notes': said }),
    },
  };
}

export const exportRoute = (queries: Queries, recording: Recording): DeclaredRoute =>
  route(
    '/api/export',
    {
      summary: 'Up to an hour of raw bytes or RINEX, as a file. 404 says why that time is not held.',
      parameters: {
        format: required(oneOf('What to download.', FORMATS)),
        from: required(text('The first instant, such as 2024-09-12T10:30:00Z.')),
        to: required(text('The instant at which the span ends.')),
      },
      media: Object.values(MEDIA),
    },
    fewAtOnce()(async (parameters, left) => {
      try {
        return await download(queries.until(left), recording, parameters, left);
      } catch (error) {
        if (error instanceof NotHeld) return refusal(404, error.message);
        throw error;
      }
    }),
  );
