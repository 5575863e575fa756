import fs from 'node:fs';

/** The README and the pages of docs/, by their paths. */
export const PAGES = [
  'README.md',
  ...fs.readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

export const textOf = (page) => fs.readFileSync(page, 'utf8');

/** The fenced blocks of a page, in order. `file` is the config that a block names in its first line. */
export function blocksOf(page) {
  return [...textOf(page).matchAll(/^```(\w*)\n([^]*?)^```$/gm)].map(([, language, code]) => {
    const file = /^\/\/ ((?:jest|vitest)\.config\.[cm]js|cucumber\.mjs)\b/.exec(code)?.[1];
    return { page, language, code, file };
  });
}
