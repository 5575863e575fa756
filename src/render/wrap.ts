// Breaks the text of a value so that it fits the terminal.
import { displayWidth, cutToWidth } from '../base/width.js';

/** Up to and including each comma that is not within a string. */
const PIECE = /(?:'(?:[^'\\]|\\.)*'|[^,]|,(?! ))+(?:, )?/g;
const NARROWEST = 20;

/** `text` in lines of at most `width` columns, and `firstWidth` for the first. They break after commas, or else between words. */
export function wrapValue(text: string, firstWidth: number, width: number): string[] {
  const lines: string[] = [];
  let line = '';
  const room = () => Math.max(lines.length === 0 ? firstWidth : width, NARROWEST);
  const fits = (piece: string) => displayWidth((line + piece).trimEnd()) <= room();
  function breakLine(): void {
    lines.push(line.trimEnd());
    line = '';
  }
  for (const piece of text.match(PIECE) ?? []) {
    const isLong = displayWidth(piece) > Math.max(line ? width : room(), NARROWEST);
    for (let word of isLong ? piece.split(/(?<= )(?! )/) : [piece]) {
      if (line && !fits(word)) breakLine();
      while (!fits(word)) {
        line = cutToWidth(word, room() + 1).slice(0, -1);
        word = word.slice(line.length);
        breakLine();
      }
      line += word;
    }
  }
  return [...lines, line];
}
