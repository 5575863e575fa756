// Long texts, cut in the middle: a compiler or a child process gives the reason last.
import { stripColors } from '../base/clean-text.js';

/** Lines to print, and between them the counts of those left out. */
export type Kept = (string | number)[];

const DIFF_LEGEND = /^\s*(?:- Expected|- Snapshot|\+ expected - actual|\+ actual - expected)/;
const CHANGED = /^[-+]/;
const CONTEXT = 2;

function bothEnds<T>(items: T[], most: number): T[] {
  if (items.length <= most) return items;
  return [...items.slice(0, Math.ceil(most / 2)), ...items.slice(items.length - Math.floor(most / 2))];
}

/** The indexes of `lines` from the most telling to the least, in groups. In a diff, the changed lines come first. */
function byWorth(lines: string[], isDiff: boolean): number[][] {
  const all = lines.map((_, at) => at);
  const plain = lines.map((line) => stripColors(line.slice(0, 100)));
  const start = isDiff ? 0 : plain.findIndex((line) => DIFF_LEGEND.test(line));
  if (start < 0) return [all];
  const changed = new Set(all.filter((at) => at >= start && CHANGED.test(plain[at] ?? '')));
  const within = (distance: number) => all.filter((at) => changed.has(at - distance) || changed.has(at + distance));
  const context = Array.from({ length: CONTEXT }, (_, at) => within(at + 1));
  return [[0, ...changed, lines.length - 1], all.slice(0, start), ...context, all];
}

/** At most `most` of `lines`. Unless `isDiff`, a diff is looked for within them. */
export function keepLines(lines: string[], most: number, isDiff = false): Kept {
  if (lines.length <= most) return lines;
  const kept = new Set<number>();
  for (const group of byWorth(lines, isDiff)) {
    const fresh = [...new Set(group)].filter((at) => !kept.has(at));
    for (const at of bothEnds(fresh, most - kept.size)) kept.add(at);
  }
  return only(lines, kept);
}

/** Those of `lines` whose index is `kept`. */
export function only(lines: string[], kept: Set<number>): Kept {
  const result: Kept = [];
  lines.forEach((line, at) => {
    const last = result.at(-1);
    if (kept.has(at)) result.push(line);
    else if (typeof last === 'number') result[result.length - 1] = last + 1;
    else result.push(1);
  });
  return result;
}

/** Both ends of a line, which `gap` is given the count of the characters between. */
export function keepEnds(line: string, most: number, gap: (count: number) => string): string {
  if (line.length <= most) return line;
  // Not through a colour code or a surrogate pair.
  const head = line.slice(0, most / 2).replace(/\x1b[[\d;:]{0,65}$|[\ud800-\udbff]$/, '');
  const start = line.length - Math.floor(most / 2);
  const broken = /\x1b[[\d;:]{0,65}$/.test(line.slice(Math.max(start - 66, 0), start));
  const tail = line.slice(start).replace(broken ? /^[[\d;:]{0,65}m/ : /^[\udc00-\udfff]/, '');
  return head + gap(line.length - head.length - tail.length) + tail;
}
