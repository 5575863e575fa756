import path from 'node:path';
import { mustRun } from './shell.js';
import { NODE } from './versions.js';

/** Installs conda-forge's build of the Node of that major version in `folder`, and returns the folder of its programs. */
export async function installNode(major, folder) {
  await mustRun('command -v micromamba', '.').catch(() => {
    throw new Error(`micromamba must be on the PATH, to install Node ${NODE[major]} from conda-forge.`);
  });
  await mustRun(`micromamba create -q -y -p '${folder}' --override-channels -c conda-forge nodejs=${NODE[major]}`, '.');
  return path.join(folder, 'bin');
}
