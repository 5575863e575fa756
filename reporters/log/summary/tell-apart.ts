import { cutLine, oneLine } from '../../../src/base/clean-text.js';

const LONGEST_TEXT = 200;
const MOST_ADDED = 4;
/** How much of a long line is shown ahead of where it differs. */
const LEAD = 30;

export interface Labelled {
  label: string;
  /** The lines of its message and its frames. It is empty where there was no room to keep them. */
  details: string;
}

export const shown = (text: string): string => oneLine(cutLine(text, LONGEST_TEXT));

function groupsAlike(rows: Labelled[]): Labelled[][] {
  const groups = new Map<string, Labelled[]>();
  for (const row of rows) if (!groups.get(row.label)?.push(row)) groups.set(row.label, [row]);
  return [...groups.values()].filter((group) => group.length > 1);
}

/** How many characters all the lines start with. */
function sharedStart([first = '', ...others]: string[]): number {
  let length = 0;
  while (length < first.length && others.length > 0 && others.every((line) => line[length] === first[length])) length++;
  return length;
}

/** Adds to each label the first line of its error that some other in the group lacks. */
function addDifference(group: Labelled[]): void {
  const lines = group.map(({ details }) => [...new Set(details.split('\n'))]);
  const counts = new Map<string, number>();
  for (const line of lines.flat()) counts.set(line, (counts.get(line) ?? 0) + 1);
  const differing = lines.map((own) => own.find((line) => counts.get(line) !== group.length));
  const shared = sharedStart(differing.filter((line) => line !== undefined));
  for (const [at, row] of group.entries()) {
    const line = differing[at];
    if (line) row.label += `  ·  ${shown(shared > LONGEST_TEXT / 2 ? `…${line.slice(shared - LEAD)}` : line)}`;
  }
}

/** Extends the labels until no two are alike. Where the details do not tell two rows apart, a number does. */
export function tellApart(rows: Labelled[]): void {
  const detailed = rows.filter(({ details }) => details);
  for (let added = 0; added < MOST_ADDED; added++) groupsAlike(detailed).forEach(addDifference);
  for (const group of groupsAlike(rows)) group.forEach((row, at) => (row.label += `  (variant ${at + 1})`));
}
