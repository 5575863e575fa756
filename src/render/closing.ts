import { oneLine } from '../base/clean-text.js';
import { plural, type Style } from './style.js';

const LONGEST_HEADLINE = 60;

export interface Rerun {
  /** The site, or else the file. */
  place: string;
  headline: string;
  /** Already quoted for the shell. */
  command?: string;
}

function shorten(text: string): string {
  const chars = Array.from(text.slice(0, LONGEST_HEADLINE * 2));
  return chars.length > LONGEST_HEADLINE ? `${chars.slice(0, LONGEST_HEADLINE - 1).join('')}…` : text;
}

export function renderRerun(reruns: Rerun[], { colors }: Style): string[] {
  if (reruns.length === 0) return [];
  const lines = reruns.map(({ place, headline, command }) =>
    ['', colors.cyan(place), shorten(headline), ...(command ? [colors.dim(oneLine(command))] : [])].join('  '),
  );
  return [colors.bold('Rerun'), ...lines];
}

export function renderHiddenCount(count: number, { colors }: Style): string[] {
  return count > 0 ? [colors.dim(`${plural(count, 'frame')} hidden; FAILSITE_TRACE=full shows them.`)] : [];
}
