import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'vitest';

/** The document lets fields be added. Here a field that it does not know is a fault. */
const closed = (document) =>
  JSON.parse(JSON.stringify(document).replaceAll('#/components/schemas/', 'api#/$defs/'), (_, value) =>
    value?.type === 'object' ? { additionalProperties: false, ...value } : value,
  );

/** The routes that a server really has, by what it says to a wrong one. */
async function routesOf(url) {
  const { error } = await (await fetch(`${url}/nowhere`)).json();
  return error.match(/Try (.*)\.$/)[1].split(', ');
}

/** Empty unless a parameter is required. Then each is the event's field of that name, or its own first choice. */
function queryAbout(event, parameters = []) {
  if (!parameters.some(({ required }) => required)) return '';
  const values = parameters.map(({ name, required, schema }) => [
    name,
    event[name] ?? (required && schema.enum?.[0]),
  ]);
  return new URLSearchParams(values.filter(([, value]) => value));
}

/** Holds a running server against its own document, or against what `change` makes of that. */
export async function contractOf(url, change = (document) => document) {
  const document = change(await (await fetch(`${url}/api/openapi.json`)).json());
  const { paths, components } = closed(document);
  const ajv = new Ajv2020({ strictTuples: false, inlineRefs: false });
  ajv.addSchema({ $defs: components.schemas }, 'api');

  function check(schema, value, what) {
    expect(Object.keys(schema ?? {}), `${what} has no schema`).not.toEqual([]);
    const validate = ajv.compile(schema);
    // Of a union's errors, the deepest is that of the member which came nearest.
    const errors = validate(value)
      ? []
      : validate.errors.toSorted((a, b) => b.instancePath.length - a.instancePath.length);
    if (errors.length > 0)
      throw new Error(`${what} breaks the document: ${JSON.stringify(errors.slice(0, 8))}`);
  }

  /** The answer to `address`, once it has been found to be as documented. */
  async function get(address, statuses = [200]) {
    const path = address.split('?')[0];
    const responses = paths[path]?.get.responses;
    if (!responses) throw new Error(`${path} is not in the document`);
    const response = await fetch(url + address, { headers: { connection: 'close' } });
    const text = await response.text();
    expect(statuses, `${address}: ${text.slice(0, 200)}`).toContain(response.status);
    expect(response.headers.get('Sismon-Ignored-Parameters'), address).toBeNull();
    const { content } = responses[response.status] ?? components.responses.Refusal;
    const [type] = response.headers.get('Content-Type').split(';');
    expect(Object.keys(content), address).toContain(type);
    if (type !== 'application/json') return text;
    check(content[type].schema, JSON.parse(text), address);
    return JSON.parse(text);
  }

  return {
    document,
    get,
    /** Asks every route that the server has, with its query from `queries`, or else about `event`. Those in `statuses` may refuse. */
    async everyRoute(event = {}, queries = {}, statuses = {}) {
      const routes = await routesOf(url);
      const answers = {};
      for (const path of routes.filter((one) => one !== '/ws')) {
        const query = queries[path] ?? queryAbout(event, paths[path]?.get.parameters);
        answers[path] = await get(
          `${path}?${query}`,
          statuses[path] ?? (path === '/healthz' ? [200, 503] : [200]),
        );
      }
      expect(Object.keys(paths).sort()).toEqual(routes.sort());
      return answers;
    },
    /** Checks these, and gives the documented types that were not among them. */
    messages(messages) {
      const { fromServer } = paths['/ws'].get['x-messages'];
      for (const message of messages) check(fromServer, message, `A message of type ${message.type}`);
      const resolved = ({ $ref }) => components.schemas[$ref.split('/').at(-1)];
      return resolved(fromServer)
        .anyOf.map((member) => resolved(member).properties.type.const)
        .filter((type) => !messages.some((message) => message.type === type));
    },
    request: (message) => check(paths['/ws'].get['x-messages'].fromClient, message, 'A request'),
  };
}
