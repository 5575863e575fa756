import jsTokens from 'js-tokens';
import type { Colors } from './style.js';

const KEYWORDS = new Set(
  `async await break case catch class const continue default delete do else export extends finally for from function
  if import in instanceof let new of return switch throw try typeof var void while yield`.split(/\s+/),
);
const CONSTANTS = new Set(['true', 'false', 'null', 'undefined']);

/** Light syntax colouring for one line of code. */
export function highlight(line: string, colors: Colors): string {
  if (!colors.isColorSupported) return line;
  let previous = '';
  return Array.from(jsTokens(line), ({ type, value }) => {
    const isMember = previous === '.';
    previous = value;
    if (type.endsWith('Comment')) return colors.dim(value);
    if (type === 'StringLiteral' || type.includes('Template')) return colors.green(value);
    if (type === 'NumericLiteral' || CONSTANTS.has(value)) return colors.yellow(value);
    return KEYWORDS.has(value) && !isMember ? colors.magenta(value) : value;
  }).join('');
}
