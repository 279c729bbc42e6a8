// Those who talk to the station, all on loopback.
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { json } from 'node:stream/consumers';
import WebSocket from 'ws';

const MOST_CLIENTS = 3;

export async function startWebhook() {
  const posts = [];
  const server = createServer((request, response) =>
    json(request).then(
      (post) => {
        posts.push(post);
        response.end();
      },
      () => {}, // The station was killed in mid-post.
    ),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    posts,
    close: () => server.close().closeAllConnections(),
  };
}

export async function getJson(address, route) {
  const [response] = await once(get(`http://${address}${route}`, { agent: false }), 'response');
  return { ...(await json(response)), status: response.statusCode };
}

export class Visitors {
  visits = 0;
  #clients = [];

  /** One client comes, the oldest vanishes, and another leaves before its history is read. Some never read. */
  async visit(address) {
    const client = new WebSocket(`ws://${address}/ws?satellites=false`).on('error', () => {});
    await once(client, 'message');
    if (this.visits++ % MOST_CLIENTS === 0) client.pause();
    if (this.#clients.push(client) > MOST_CLIENTS) this.#clients.shift().terminate();
    const request = get(`http://${address}/api/report`, { agent: false }).on('error', () => {});
    await once(request, 'finish');
    request.destroy();
  }

  leave() {
    for (const client of this.#clients.splice(0)) client.terminate();
  }
}
