import picocolors from 'picocolors';
import { environment } from '../base/host.js';
import type { TestRef } from '../failure/failure.js';
import type { Options } from '../options/options.js';
import type { Project } from '../source/project.js';
import { locationOf, type RawFrame } from '../stack/frame.js';
import { oneLine } from '../base/clean-text.js';

export type Colors = ReturnType<typeof picocolors.createColors>;

/** All that the renderers need besides a failure. */
export interface Style extends Pick<Options, 'causes' | 'maxMessageLines' | 'contextLines'> {
  project: Project;
  colors: Colors;
  /** The columns of the terminal. */
  width: number;
  /** An earlier report of the same test file has shown the code around this one's origin. */
  isOriginKnown?: boolean;
  /** A line of source stands in for an excerpt. */
  isCompact?: boolean;
  /** The most that each text may take, in an output that has little room. */
  room?: { lines: number; lineChars: number };
}

function terminalWidth(): number {
  const { stdout, stderr } = globalThis.process ?? {};
  const widths = [Number(environment('COLUMNS')), stdout?.columns, stderr?.columns];
  return widths.find((width) => Number.isInteger(width) && width > 0) ?? 80;
}

export function createStyle(options: Options, project: Project, colors: boolean): Style {
  const { causes, maxMessageLines, contextLines } = options;
  return {
    project,
    colors: picocolors.createColors(colors),
    width: terminalWidth(),
    causes,
    maxMessageLines,
    contextLines,
  };
}

/** A flag of the runner's decides first, then `FORCE_COLOR`, then `NO_COLOR`, then the runner's own habit. */
export function wantsColors(argv: readonly string[], byDefault: boolean): boolean {
  const flag = argv.findLast((word) => /^--(?:no-)?colou?rs?(?:=|$)/.test(word));
  if (flag) return !/^--no-|=(?:false|never)$/.test(flag);
  const forced = environment('FORCE_COLOR');
  if (forced !== undefined) return forced !== '0' && forced !== 'false';
  return !environment('NO_COLOR') && environment('TERM') !== 'dumb' && byDefault;
}

/** `path:line:column`, from where the user stands. */
export const placeOf = (frame: RawFrame, { project }: Style): string =>
  oneLine(locationOf(frame, project.relative(frame.file)));

export function titleOf({ file, titles, project }: TestRef, style: Style): string {
  const path = [...(file ? [style.project.relative(file)] : []), ...titles].join(' › ') || 'Unhandled error';
  return oneLine(project ? `[${project}] ${path}` : path);
}

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const indent = (lines: string[], by = '  '): string[] => lines.map((line) => line && by + line);

/** Joins the blocks that have any lines, with a blank line between them. */
export function paragraphs(...blocks: string[][]): string[] {
  const lines: string[] = [];
  for (const block of blocks) {
    if (block.length > 0 && lines.length > 0) lines.push('');
    for (const line of block) lines.push(line);
  }
  return lines;
}
