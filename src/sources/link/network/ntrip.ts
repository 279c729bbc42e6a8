import manifest from '../../../../package.json' with { type: 'json' };
import type { Mount } from './address.ts';
import { Outage, Refusal } from './causes.ts';
import type { Connection } from './connection.ts';

const MAX_HEADERS = 64;
const STATUS_LINE = /^(?<protocol>ICY|SOURCETABLE|HTTP\/1\.[01]) +(?<code>\d{3})\b/;
const HEADER_OR_BLANK = /^(?:[\w-]+:[ -~]*)?\r?\n/;
const START_OF_HEADER = /^[\w-]*(?::[ -~]*)?\r?$/;

export interface Reply {
  readonly status: number;
  /** A caster that lacks the mount may say so by sending its source table. */
  readonly content: 'stream' | 'table' | 'page';
  readonly body: AsyncIterable<Buffer>;
}

/** Asks in NTRIP 2, which a version 1 caster answers in its own way. An empty mount is the source table. */
export async function ask(connection: Connection, caster: Mount, gga?: string): Promise<Reply> {
  connection.write(request(caster, gga));
  const first = await connection.line();
  const { protocol, code } = STATUS_LINE.exec(first ?? '')?.groups ?? {};
  if (first?.startsWith('ERROR - Bad Password')) throw Refusal.ofStatus(caster, 401);
  if (first === undefined) throw new Refusal(`${caster.name} closed the connection without an NTRIP answer.`);
  if (protocol === undefined) throw Refusal.notNtrip(caster);
  const status = Number(code);
  // Old casters close a refusal, or start a table, without ending the headers.
  if (status !== 200) return { status, content: 'page', body: connection.bytes(0) };
  if (protocol === 'SOURCETABLE') return { status, content: 'table', body: connection.bytes() };
  if (protocol === 'ICY') return { status, content: 'stream', body: afterIcy(connection) };
  const headers = await readHeaders(connection, caster);
  const type = headers.get('content-type') ?? '';
  const body = headers.get('transfer-encoding')?.includes('chunked')
    ? chunks(connection, caster)
    : connection.bytes();
  return {
    status,
    content: type.includes('sourcetable') ? 'table' : type.includes('html') ? 'page' : 'stream',
    body,
  };
}

function request({ name, mount, login }: Mount, gga?: string): string {
  const basic = login && Buffer.from(`${login.user}:${login.password}`).toString('base64');
  return [
    `GET /${mount} HTTP/1.1`,
    `Host: ${name}`,
    'Ntrip-Version: Ntrip/2.0',
    `User-Agent: NTRIP sismon/${manifest.version}`,
    ...(basic ? [`Authorization: Basic ${basic}`] : []),
    ...(gga ? [`Ntrip-GGA: ${gga.trimEnd()}`] : []),
    'Connection: close',
    '\r\n',
  ].join('\r\n');
}

async function readHeaders(connection: Connection, caster: Mount): Promise<Map<string, string>> {
  const headers = new Map<string, string>();
  for (let count = 0; count <= MAX_HEADERS; count++) {
    const line = await connection.line();
    if (!line) return headers;
    const [name = '', value = ''] = line.toLowerCase().split(':');
    headers.set(name, value);
  }
  throw Refusal.notNtrip(caster);
}

/** In version 1 the data may follow the status line at once, or after a blank line, or after headers. */
async function* afterIcy(connection: Connection): AsyncGenerator<Buffer> {
  for (let count = 0; count < MAX_HEADERS; count++) {
    if (!HEADER_OR_BLANK.test(await connection.peek(START_OF_HEADER)) || !(await connection.line())) break;
  }
  yield* connection.bytes();
}

/** RFC 9112, section 7.1. A chunk is passed on as it arrives, so its stated size costs no memory. */
async function* chunks(connection: Connection, { name }: Mount): AsyncGenerator<Buffer> {
  const damaged = () => new Outage(`${name} sent a damaged chunk.`);
  for (let line = await connection.line(); line !== undefined; line = await connection.line()) {
    if (!/^[\da-f]{1,8}\s*(;|$)/i.test(line)) throw damaged();
    const size = Number.parseInt(line, 16);
    if (size === 0) return;
    yield* connection.bytes(size);
    if (await connection.line()) throw damaged();
  }
}
