import type { TraceEntry } from '../view/fold.js';
import { isOwnCode, samePlace, type Frame } from '../stack/frame.js';
import { oneLine } from '../base/clean-text.js';
import { renderSourceLine } from './excerpt.js';
import { placeOf, plural, type Style } from './style.js';

// What an engine or a module loader adds to a name, which differs between runners.
const NAME_NOISE =
  /^(?:Object|Module|Context|exports)\.|(?:<anonymous>|<computed>)\.|\.?(?:<anonymous>|<computed>)| \[as [^\]]*\]$/g;

function renderFrame(frame: Frame, style: Style): string {
  const { cyan, dim } = style.colors;
  const place = placeOf(frame, style);
  const name = oneLine(frame.name ?? '').replace(NAME_NOISE, '');
  if (!isOwnCode(frame)) return dim(name ? `at ${name} (${place})` : `at ${place}`);
  return name ? `${dim('at')} ${name} ${dim('(')}${cyan(place)}${dim(')')}` : `${dim('at')} ${cyan(place)}`;
}

/** A list of frames. The `quoted` one is followed by its source line. */
export function renderEntries(entries: TraceEntry[], marked: { quoted?: Frame }, style: Style): string[] {
  let { quoted } = marked;
  return entries.flatMap((entry) => {
    if (entry.type === 'gap') return style.colors.dim(`… ${plural(entry.count, 'more frame')}`);
    if (entry.type === 'repeat') {
      const cycle = entry.frames === 1 ? 'the frame above repeats' : `the ${entry.frames} frames above repeat`;
      return style.colors.dim(`… ${cycle} ${plural(entry.times, 'more time')}`);
    }
    const line = renderFrame(entry.frame, style);
    const code =
      samePlace(entry.frame, quoted) && !entry.frame.unmapped ? renderSourceLine(entry.frame, style) : undefined;
    if (code === undefined) return line;
    quoted = undefined;
    return [line, `   ${code}`];
  });
}
