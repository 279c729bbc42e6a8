// Reads, from the compiler, the type of each route's answer and of the WebSocket's messages, as JSON Schema.
// The server joins them to the routes' declarations in /api/openapi.json.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isCallExpression } from 'typescript/ast/is';
import { API } from 'typescript/sync';
import { Schemas } from './json-schema.js';

const MESSAGES = {
  station: ['src/server/messages.ts', 'LiveMessage'],
  hub: ['src/hub/api.ts', 'HubMessage'],
};

function* routeCalls(node) {
  if (isCallExpression(node) && node.expression.text === 'route') yield node;
  const children = [];
  node.forEachChild((child) => void children.push(child));
  for (const child of children) yield* routeCalls(child);
}

function read({ program, checker }) {
  const schemas = new Schemas(checker);
  function exported(file, name) {
    const module = checker.getSymbolOfSourceFile(resolve(file));
    return schemas.of(checker.getDeclaredTypeOfSymbol(checker.getMemberInModuleExports(module, name)), name);
  }
  // A station builds without the hub's folder.
  const roles = Object.entries(MESSAGES).filter(([, [file]]) => existsSync(file));
  const messages = Object.fromEntries(roles.map(([role, [file, name]]) => [role, exported(file, name)]));
  const answers = { station: {}, hub: {} };
  for (const name of readdirSync('src', { recursive: true }).sort()) {
    const file = resolve('src', name);
    if (!name.endsWith('.ts') || !/\/route\.ts'/.test(readFileSync(file, 'utf8'))) continue;
    for (const call of routeCalls(program.getSourceFile(file))) {
      const path = checker.getTypeAtLocation(call.arguments[0]).value;
      const [value] = checker.getTypeArgumentsForResolvedSignature(checker.getResolvedSignature(call));
      if (path) answers[name.startsWith('hub') ? 'hub' : 'station'][path] = schemas.of(value, path);
    }
  }
  return {
    answers,
    messages,
    subscribe: exported('src/server/subscription.ts', 'SubscribeMessage'),
    refusal: exported('src/server/answer.ts', 'Refusal'),
    schemas: schemas.named,
  };
}

export function apiTypes() {
  const api = new API({ cwd: process.cwd() });
  try {
    const [project] = api.createSnapshot({ openProjects: [resolve('tsconfig.json')] }).getProjects();
    return read(project);
  } finally {
    api.close();
  }
}
