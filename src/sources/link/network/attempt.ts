import { advice, down, type LinkEvent, up } from '../link.ts';
import type { Endpoint, Mount } from './address.ts';
import { Outage, Refusal, whyDown } from './causes.ts';
import { Connection } from './connection.ts';
import { ask } from './ntrip.ts';
import type { PositionSender } from './position.ts';
import { mayBeVirtual, readTable, type Stream, wantsPosition, whyNoMount } from './source-table.ts';

export interface Patience {
  /** For the look-up, the connection, TLS and a caster's headers together. */
  readonly answerMs: number;
  readonly silenceMs: number;
}

export type Outcome = 'unreachable' | 'no data' | 'data';

/** One connection, which ends with the event that says why. Only data brings the link up. */
export async function attempt(
  source: Endpoint | Mount,
  patience: Patience,
  signal: AbortSignal,
  emit: (event: LinkEvent) => void,
  position: PositionSender,
): Promise<Outcome> {
  const caster = 'mount' in source ? source : undefined;
  const connection = new Connection(source, signal);
  const table = async () => (caster ? fetchTable(caster, patience, signal) : []);
  let stage: 'asking' | 'accepted' | 'flowing' = 'asking';
  let [receivedBytes, isNoted] = [0, false];
  let stopSending = (): void => {};
  try {
    connection.allow(patience.answerMs, 'did not answer within');
    await connection.opened();
    const body = caster ? await openMount(connection, caster, table, position) : connection.bytes();
    if (caster) stopSending = position.serve(connection, () => receivedBytes);
    stage = 'accepted';
    const listen = () => connection.allow(patience.silenceMs, 'sent nothing for');
    listen();
    for await (const bytes of body) {
      if (stage !== 'flowing') emit(up(`Reading ${caster ? `${caster.mount} from ` : ''}${source.name}`));
      stage = 'flowing';
      listen();
      receivedBytes += bytes.length;
      emit({ type: 'bytes', bytes });
      if (!caster || !position.isWanted || isNoted) continue;
      isNoted = true;
      void table().then((streams) => {
        // A slow stream of a real antenna also seems to wait.
        const isReal = streams.some((stream) => stream.mount === caster.mount && !stream.wantsPosition);
        if (!isReal) emit(advice('virtual-station', mayBeVirtual(caster)));
      });
    }
    throw new Outage(`${source.name} closed the connection.`);
  } catch (error) {
    stopSending();
    connection.close();
    // A virtual station shows itself by accepting the request and then sending nothing, or by refusing it.
    const mayWant =
      stage === 'accepted' || (error instanceof Refusal && position.hasSite && !position.isWanted);
    const streams = mayWant && !signal.aborted ? await table() : [];
    const isVirtual = streams.some((stream) => stream.mount === caster?.mount && stream.wantsPosition);
    position.isWanted ||= isVirtual;
    emit(
      down(
        caster && isVirtual && !position.hasSite ? wantsPosition(caster) : whyDown(source, error as Error),
      ),
    );
  }
  return stage === 'flowing' ? 'data' : connection.reached ? 'no data' : 'unreachable';
}

async function openMount(
  connection: Connection,
  caster: Mount,
  table: () => Promise<Stream[]>,
  position: PositionSender,
): Promise<AsyncIterable<Buffer>> {
  const { status, content, body } = await ask(connection, caster, position.sentence);
  if (content === 'stream') return body;
  if (content === 'table') throw new Refusal(whyNoMount(caster, await readTable(body, caster)));
  connection.close();
  if (status === 404) throw new Refusal(whyNoMount(caster, await table()));
  throw status === 200 ? Refusal.notNtrip(caster) : Refusal.ofStatus(caster, status);
}

/** Only serves to explain a failure, so its own failure is an empty table. */
async function fetchTable(caster: Mount, { answerMs }: Patience, signal: AbortSignal): Promise<Stream[]> {
  const connection = new Connection(caster, signal);
  try {
    connection.allow(answerMs, 'did not answer within');
    await connection.opened();
    return await readTable((await ask(connection, { ...caster, mount: '' })).body, caster);
  } catch {
    return [];
  } finally {
    connection.close();
  }
}
