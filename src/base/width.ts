// Loading the segmenter takes some 15 ms, so the report's own signs are listed here.
const PLAIN = /^[ -~›…]*$/;
// East Asian wide and fullwidth characters, and whatever is drawn as an emoji.
const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{1b000}-\u{1b2ff}\u{20000}-\u{3fffd}]|\p{Emoji_Presentation}|\ufe0f/u;
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}]+$/u;

let segmenter: Intl.Segmenter | undefined;

/** How many terminal columns `text` takes. */
export function displayWidth(text: string): number {
  if (PLAIN.test(text)) return text.length;
  segmenter ??= new Intl.Segmenter();
  let width = 0;
  for (const { segment } of segmenter.segment(text)) width += INVISIBLE.test(segment) ? 0 : WIDE.test(segment) ? 2 : 1;
  return width;
}

/** `text`, with an ellipsis in place of its end if it takes more than `width` columns. */
export function cutToWidth(text: string, width: number): string {
  if (displayWidth(text) <= width) return text;
  let [kept, room] = ['', width - 1];
  if (PLAIN.test(text)) return `${text.slice(0, Math.max(room, 0))}…`;
  for (const { segment } of (segmenter ??= new Intl.Segmenter()).segment(text)) {
    if ((room -= displayWidth(segment)) < 0) break;
    kept += segment;
  }
  return `${kept}…`;
}
