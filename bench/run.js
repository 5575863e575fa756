// Runs every benchmark, and fails if any misses its limit.
import { spawnSync } from 'node:child_process';
import path from 'node:path';

for (const name of ['helpers', 'log', 'runners']) {
  console.log(`\n# bench/${name}.js`);
  const { status } = spawnSync(process.execPath, [path.join(import.meta.dirname, `${name}.js`)], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
