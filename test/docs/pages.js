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
    const file = /^\/\/ (\w+\.config\.[cm]js|cucumber\.mjs|\.mocharc\.cjs|(?:mocha|node)-reporter\.[cm]js)\b/.exec(
      code,
    )?.[1];
    return { page, language, code, file };
  });
}

const CONFIGS = {
  jest: 'jest.config.cjs',
  vitest: 'vitest.config.mjs',
  mocha: '.mocharc.cjs',
  playwright: 'playwright.config.mjs',
  cucumber: 'cucumber.mjs',
};

/** The rows of the README's set-up: each runner's command, and its line as the `code` of a whole config `file`. */
export function setUps() {
  const rows = textOf('README.md').matchAll(/^\| \[.*?\| `(.*? ?failsite\/([\w-]+))` +\|(?: `(.*)`)?/gm);
  return [...rows].map(([, command, runner, line]) => {
    const file = CONFIGS[runner];
    const code = file && `${file.endsWith('.cjs') ? 'module.exports =' : 'export default'} { ${line} };`;
    return { page: 'README.md', runner, command, file, code };
  });
}
