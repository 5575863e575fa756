import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { PAGES, textOf } from './pages.js';

const LONGEST_CELL = 80;
const proseOf = (page) => textOf(page).replace(/^```[^]*?^```$/gm, '');
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('every link of %s leads to a file or a heading', (page) => {
  const links = [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? path.join(path.dirname(page), file) : page;
    return !fs.existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test.each(PAGES)('every table cell of %s is a phrase', (page) => {
  const rows = proseOf(page).match(/^\|.*/gm) ?? [];
  const cells = rows.flatMap((row) => row.replace(/\[([^\]]*)\]\([^)]*\)/g, '$1').split(/(?<!\\)\|/));
  expect(cells.map((cell) => cell.trim()).filter((cell) => cell.length > LONGEST_CELL && /\w/.test(cell))).toEqual([]);
});
