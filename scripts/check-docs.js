// Checks the manual: each link and anchor leads somewhere, the contents list each page, and a user's page cites no code.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

const CONTENTS = 'docs/README.md';
/** Folders whose comments, messages and tests name pages by their path from the root. */
const CITING = ['clients', 'config', 'hardware', 'scripts', 'src', 'systemd', 'test'];

const filesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(`${folder}/${entry.name}`) : `${folder}/${entry.name}`,
  );

const read = (file) => readFileSync(file, 'utf8');
const proseOf = (page) => read(page).replace(/^ *```.*?^ *```/gms, '');

/** GitHub's rule: lower case, no punctuation, hyphens for spaces, and a number after a repeat. */
function anchorsOf(page) {
  const anchors = new Set();
  for (const [, heading] of proseOf(page).matchAll(/^#+ (.*)$/gm)) {
    const slug = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((?![a-z]+:)([^)#\s]*)(?:#([^)\s]*))?\)/g)].map(([, path, anchor]) => ({
    target: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));

const pages = ['README.md', ...filesIn('docs'), ...filesIn('hardware')].filter((file) =>
  file.endsWith('.md'),
);
const anchors = new Map(pages.map((page) => [page, anchorsOf(page)]));
const listed = new Set([CONTENTS, 'README.md', ...linksOf(CONTENTS).map(({ target }) => target)]);
const problems = [];

for (const page of pages) {
  for (const { target, anchor } of linksOf(page)) {
    if (!existsSync(target)) problems.push(`${page} links to ${target}, which does not exist.`);
    else if (anchor && !anchors.get(target)?.has(anchor))
      problems.push(`${page} links to ${target}#${anchor}, and that page has no such heading.`);
  }
  if (!listed.has(page)) problems.push(`${page} is not listed in ${CONTENTS}.`);
  const code = read(page).match(/(?<![\w-])(?:src|test)\/[\w./-]*|\.\.\/shared|vitest/);
  if (code && !page.startsWith('docs/project/'))
    problems.push(`${page} cites ${code[0]}. Only the pages in docs/project may cite code and tests.`);
}

for (const file of CITING.flatMap(filesIn))
  for (const [page] of read(file).matchAll(/(?<![\w/])docs\/[\w/-]+\.md/g))
    if (!existsSync(page)) problems.push(`${file} names ${page}, which does not exist.`);

for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exitCode = 1;
