import { readText } from './host.js';
import { attempt } from './safely.js';

/** What the `package.json` in `folder` says; `undefined` if there is none, or it is not JSON. */
export const readManifest = (folder: string): unknown =>
  attempt((): unknown => JSON.parse(readText(`${folder}/package.json`) ?? ''));
