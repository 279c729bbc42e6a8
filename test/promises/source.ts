import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { startLive, subscribe, until } from '../support/cli.ts';

/** Tens of epochs: too few for the monitor to drop a slow WebSocket client. */
const SLICE_BYTES = 2 ** 18;

/** A monitor on a TCP source of loopback, which is silent until `feed` sends its bytes and hangs up. */
export async function startMonitor(...args) {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const connected = once(server, 'connection');
  const source = ['--source', `tcp://127.0.0.1:${server.address().port}`, '--passive'];
  const monitor = await startLive('monitor', ...source, ...args);
  const client = await subscribe(monitor.url);
  async function feed(bytes) {
    const [socket] = await connected;
    server.close();
    socket.on('error', () => {}).resume();
    let at = 0;
    for (; at + SLICE_BYTES < bytes.length; at += SLICE_BYTES) {
      const heard = client.of('epoch').length;
      socket.write(bytes.subarray(at, at + SLICE_BYTES));
      await until(() => client.of('epoch').length > heard);
    }
    socket.end(bytes.subarray(at));
    await until(() => client.of('epoch').length > 0 && client.of('link').at(-1)?.state === 'down');
  }
  return { ...monitor, client, feed };
}
