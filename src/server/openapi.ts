import { readFile } from 'node:fs/promises';
import manifest from '../../package.json' with { type: 'json' };
import { type Answer, json } from './answer.ts';
import { IGNORED_HEADER } from './ignored.ts';
import type { SnapshotMessage } from './messages.ts';
import { type About, type DeclaredRoute, route } from './route.ts';
import { SUBSCRIPTION } from './subscription.ts';

type Role = SnapshotMessage['role'];
type Schema = Readonly<Record<string, unknown>>;

/** What scripts/api-types.js reads from the types, and the build puts beside the bundle. */
interface Types {
  readonly answers: Record<Role, Partial<Record<string, Schema>>>;
  readonly messages: Record<Role, Schema>;
  readonly subscribe: Schema;
  readonly refusal: Schema;
  readonly schemas: Record<string, Schema>;
}

const DESCRIPTION =
  'Lengths are metres, angles degrees, times ISO 8601 UTC, and ratios run from 0 to 1. What was not measured is null. ' +
  'Fields, message types and the values of an enumeration may be added, so pass over those that you do not know.';

const SOCKET: About = { summary: 'The WebSocket: a snapshot, then live messages.', parameters: SUBSCRIPTION };

const HEADERS = { [IGNORED_HEADER]: { $ref: '#/components/headers/Ignored' } };

const asJson = (schema: Schema | undefined): Schema => ({ 'application/json': { schema } });

/** `/api/report.csv` is `getReportCsv`. */
const idOf = (path: string): string =>
  `get${(path === '/' ? '/dashboard' : path.replace(/^\/api/, '')).replace(/\W+(\w)/g, (_, first: string) => first.toUpperCase())}`;

const operation = (path: string, { summary, parameters = {} }: About, responses: Schema): Schema => ({
  operationId: idOf(path),
  summary,
  parameters: Object.entries(parameters).map(([name, parameter]) => ({
    name,
    in: 'query',
    ...parameter,
    ...(parameter.schema.type === 'array' && { explode: false }),
  })),
  responses: { ...responses, default: { $ref: '#/components/responses/Refusal' } },
});

function responsesOf({ media, statuses }: About, schema: Schema | undefined): Schema {
  const content = media ? Object.fromEntries(media.map((type) => [type, {}])) : asJson(schema);
  return Object.fromEntries(
    Object.entries({ 200: 'The answer.', ...statuses }).map(([status, description]) => [
      status,
      { description, headers: HEADERS, content },
    ]),
  );
}

/** Those that `root` leads to, so that a station's document has none of a hub's. */
function schemasUsedBy(root: unknown, all: Types['schemas']): Schema {
  const namesIn = (value: unknown): string[] =>
    JSON.stringify(value).match(/(?<=#\/components\/schemas\/)\w+/g) ?? [];
  const used = new Set(namesIn(root));
  for (const name of used) for (const other of namesIn(all[name])) used.add(other);
  return Object.fromEntries([...used].sort().map((name) => [name, all[name]]));
}

function documentOf(role: Role, routes: readonly DeclaredRoute[], types: Types, needsToken: boolean): Schema {
  const answers = { ...types.answers.station, ...types.answers[role] };
  const switching = {
    description: 'Each message that follows is one JSON text of this schema.',
    headers: HEADERS,
    content: asJson(types.messages[role]),
  };
  const paths = {
    ...Object.fromEntries(
      routes.map(([path, { about }]) => [
        path,
        { get: operation(path, about, responsesOf(about, answers[path])) },
      ]),
    ),
    // OpenAPI has no words for a WebSocket's messages.
    '/ws': {
      get: {
        ...operation('/ws', SOCKET, { 101: switching }),
        'x-messages': { fromServer: types.messages[role], fromClient: types.subscribe },
      },
    },
  };
  const responses = {
    Refusal: { description: 'Why the request was refused, or failed.', content: asJson(types.refusal) },
  };
  const ignored = 'The unknown parameters, percent-encoded. Absent when there are none.';
  return {
    openapi: '3.1.0',
    info: { title: `sismon ${role}`, version: manifest.version, description: DESCRIPTION },
    // Relative to this document, so it holds behind a proxy that adds a prefix.
    servers: [{ url: '..' }],
    security: needsToken ? [{ bearer: [] }, { query: [] }] : [],
    paths,
    components: {
      schemas: schemasUsedBy([paths, responses], types.schemas),
      responses,
      headers: { Ignored: { description: ignored, schema: { type: 'string' } } },
      securitySchemes: {
        bearer: { type: 'http', scheme: 'bearer' },
        query: { type: 'apiKey', in: 'query', name: 'token' },
      },
    },
  };
}

/** These routes, and the one that describes them all. */
export function withOpenApi(
  role: Role,
  routes: readonly DeclaredRoute[],
  needsToken: boolean,
): DeclaredRoute[] {
  let answer: Answer<Schema> | undefined;
  const all: DeclaredRoute[] = [
    ...routes,
    route('/api/openapi.json', { summary: 'This document.' }, async (): Promise<Answer<Schema>> => {
      if (answer) return answer;
      const types = JSON.parse(await readFile(new URL('api-types.json', import.meta.url), 'utf8')) as Types;
      answer = json(documentOf(role, all, types, needsToken));
      return answer;
    }),
  ];
  return all;
}
