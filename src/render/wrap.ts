// Breaks the text of a value so that it fits the terminal.
import { cutToWidth, displayWidth } from '../base/width.js';

/** Up to and including each comma that is not within a string. */
const PIECE = /(?:'(?:[^'\\]|\\.)*'|[^,]|,(?! ))+(?:, )?/g;
const NARROWEST = 20;

/** The value's own fields or items, each as its pieces. */
function fieldsOf(text: string): string[][] {
  const fields: string[][] = [];
  let depth = 0;
  for (const piece of text.match(PIECE) ?? []) {
    if (depth <= 1) fields.push([]);
    fields.at(-1)?.push(piece);
    const bare = piece.replace(/'(?:[^'\\]|\\.)*'/g, '');
    depth += bare.replace(/[^[{(]/g, '').length - bare.replace(/[^\]})]/g, '').length;
  }
  return fields;
}

/**
 * `text` in lines of at most `width` columns, and `firstWidth` for the first. They break between its fields. One that is
 * too long for a line goes on further in, and breaks after commas, or else between words.
 */
export function wrapValue(text: string, firstWidth: number, width: number): string[] {
  const lines: string[] = [];
  let line = '';
  const room = () => Math.max(lines.length === 0 ? firstWidth : width, NARROWEST);
  const fits = (piece: string) => displayWidth((line + piece).trimEnd()) <= room();
  function breakLine(margin: string): void {
    if (!line.trim()) return;
    lines.push(line.trimEnd());
    line = margin;
  }
  let wasBroken = false;
  for (const pieces of fieldsOf(text)) {
    if (wasBroken || !fits(pieces.join(''))) breakLine('');
    const start = lines.length;
    const isLong = (piece: string) => displayWidth(piece) > (line ? width - 2 : room());
    for (let word of pieces.flatMap((piece) => (isLong(piece) ? piece.split(/(?<= )(?! )/) : piece))) {
      if (!fits(word)) breakLine('  ');
      while (!fits(word)) {
        const part = cutToWidth(word, room() - line.length + 1).slice(0, -1);
        [line, word] = [line + part, word.slice(part.length)];
        breakLine('  ');
      }
      line += word;
    }
    wasBroken = lines.length > start;
  }
  return [...lines, line];
}
