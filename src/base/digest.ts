/** A short name for `text`, of letters and digits. It spares each test process the loading of `node:crypto`. */
export function digest(text: string): string {
  let [a, b] = [0x811c9dc5, 0];
  for (let at = 0; at < text.length; at++) {
    a = Math.imul(a ^ text.charCodeAt(at), 0x01000193);
    b = (Math.imul(b, 31) + text.charCodeAt(at)) | 0;
  }
  return (a >>> 0).toString(36) + (b >>> 0).toString(36);
}
