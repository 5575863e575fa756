import fs from 'node:fs';

/** The fenced blocks of a guide, in order. */
export function blocksOf(guide) {
  const text = fs.readFileSync(new URL(`../../docs/${guide}.md`, import.meta.url), 'utf8');
  return [...text.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(([, language, code]) => ({ language, code }));
}
