import { cleanText, stripColors } from '../base/clean-text.js';
import { displayWidth } from '../base/width.js';
import { renderRows, type Row } from './rows.js';
import { plural, type Style } from './style.js';

/** How many rows of a terminal `lines` take, where it wraps those that are too long. */
export const rowsOf = (lines: string[], width: number): number =>
  lines.reduce((sum, line) => sum + Math.max(Math.ceil(displayWidth(stripColors(line)) / width), 1), 0);

/** A line for each fault, in at most `height` rows. The first fault is always there, and the last line counts the rest. */
export function renderFaults(faults: Row[], height: number, style: Style): string[] {
  const { bold, dim } = style.colors;
  for (let shown = Math.min(faults.length, Math.max(height, 1)); shown > 0; shown--) {
    const rest = faults.slice(shown);
    const errors = rest.reduce((sum, { tests }) => sum + tests.length, 0);
    const more = `  … ${plural(rest.length, 'more fault')}${errors > rest.length ? ` with ${errors} failures` : ''}, all reported above`;
    const lines = [bold('Failures'), ...renderRows(faults.slice(0, shown), style), ...(errors > 0 ? [dim(more)] : [])];
    if (shown === 1 || rowsOf(lines, style.width) <= height) return lines;
  }
  return [];
}

/** `commands` are already quoted for the shell. `isBrief` puts a lone one on the heading's line. */
export function renderRerun(commands: string[], { colors }: Style, isBrief = false): string[] {
  const lines = commands.map((command) => `  ${cleanText(command, false).replaceAll('\n', '\\n')}`);
  if (isBrief && lines.length === 1) return [colors.bold('Rerun') + lines.join()];
  return lines.length > 0 ? [colors.bold('Rerun'), ...lines] : [];
}

export function renderHiddenCount(count: number, { colors }: Style): string[] {
  return count > 0 ? [colors.dim(`${plural(count, 'frame')} hidden; FAILSITE_TRACE=full shows them.`)] : [];
}
