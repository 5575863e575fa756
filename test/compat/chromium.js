import fs from 'node:fs';
import path from 'node:path';

/** The browser that `CHROMIUM_PATH` names, or else the Chromium on the PATH. */
export function findChromium() {
  const folders = process.env.PATH.split(path.delimiter);
  const onPath = folders.flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => path.join(folder, name)));
  const found = process.env.CHROMIUM_PATH || onPath.find((file) => fs.existsSync(file));
  if (!found) throw new Error('No Chromium is on the PATH. Install it, or set CHROMIUM_PATH to its executable.');
  return found;
}
