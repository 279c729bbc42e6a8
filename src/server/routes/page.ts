import { readFile } from 'node:fs/promises';
import { type DeclaredRoute, route } from '../route.ts';

const FILES = [
  ['/', 'index.html', 'text/html'],
  ['/app.js', 'app.js', 'text/javascript'],
  ['/app.css', 'app.css', 'text/css'],
] as const;

/** The build puts the dashboard beside the bundle that this file is part of. */
export const pageRoutes = (): DeclaredRoute[] =>
  FILES.map(([path, file, type]) =>
    route(path, { summary: `The dashboard's ${file}.`, media: [type] }, async () => ({
      status: 200,
      type,
      body: await readFile(new URL(`dashboard/${file}`, import.meta.url)),
    })),
  );
