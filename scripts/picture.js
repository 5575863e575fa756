// Draws docs/report.svg from a real, coloured run of examples/shop. Run it with `npm run picture`.
import fs from 'node:fs';
import { runShop } from '../examples/run-shop.js';

const PALETTE = { 31: '#ff7b72', 32: '#7ee787', 33: '#e3b341', 35: '#d2a8ff', 36: '#79c0ff', 39: '#e6edf3' };
const BACKGROUND = '#0d1117';
const [CELL, ROW, MARGIN, COLUMNS] = [8.4, 19, 16, 96];
const SWITCHES = {
  1: { bold: true },
  2: { dim: true },
  7: { inverse: true },
  22: { bold: false, dim: false },
  27: { inverse: false },
};

const escapeXml = (text) => text.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`).replaceAll(' ', '\u00a0');

function drawLine(line, row) {
  const y = MARGIN + ROW * (row + 1) - 5;
  let style = {};
  let column = 0;
  return line.split(/\x1b\[(\d+)m/).flatMap((part, at) => {
    if (at % 2) {
      style = part === '0' ? {} : { ...style, ...(PALETTE[part] ? { color: PALETTE[part] } : SWITCHES[part]) };
      return [];
    }
    const room = Math.max(COLUMNS - column, 0);
    const text = part.length > room && room > 0 ? `${part.slice(0, room - 1)}…` : part.slice(0, room);
    const [x, width] = [MARGIN + column * CELL, text.length * CELL].map((size) => size.toFixed(1));
    const { color = PALETTE[39], bold, dim, inverse } = style;
    column += text.length;
    if (!text.trim()) return [];
    const look = `fill="${inverse ? BACKGROUND : color}"${bold ? ' font-weight="bold"' : ''}${dim ? ' opacity="0.6"' : ''}`;
    return [
      ...(inverse ? [`<rect x="${x}" y="${y - 14}" width="${width}" height="${ROW}" fill="${color}"/>`] : []),
      `<text x="${x}" y="${y}" textLength="${width}" ${look}>${escapeXml(text)}</text>`,
    ];
  });
}

const { output } = runShop('jest', { colors: true, args: ['-t', 'totals|every row'] });
const all = output.split('\n');
const lines = all.slice(0, all.findIndex((line) => line.includes('frames hidden')) + 1);
const [width, height] = [Math.ceil(MARGIN * 2 + COLUMNS * CELL), MARGIN * 2 + lines.length * ROW];
fs.writeFileSync(
  'docs/report.svg',
  [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14">`,
    `<rect width="100%" height="100%" rx="8" fill="${BACKGROUND}"/>`,
    ...lines.flatMap(drawLine),
    '</svg>\n',
  ].join('\n'),
);
