import { requireBuilt } from '../../src/base/built.js';
import { newChannel } from '../../src/base/channel.js';
import { takeSentLogs, type HeardLog } from '../../src/failure/heard-logs.js';
import { publishSettings, type ProbeSettings } from '../../src/options/probe-settings.js';
import type { install } from './worker/install.js';
import { withoutPreload, withPreload } from './worker/node-options.js';

export interface Following {
  /** What the tests have logged since the last call. */
  takeLogs(): HeardLog[];
  stop(): void;
}

/** Has the tests followed, in this process or in those that it starts. */
export function follow(settings: ProbeSettings): Following {
  const [channel, logs] = [newChannel(), [] as HeardLog[]];
  const worker = requireBuilt('node-test-worker') as { install: typeof install };
  const takeLogs = () => [...logs.splice(0), ...takeSentLogs(channel)];
  const removeFiles = () => void takeSentLogs(channel);
  const undo = [worker.install(settings, (log) => logs.push(log)), removeFiles, () => process.off('exit', removeFiles)];
  // After Ctrl-C, node:test exits without waiting for its reporters.
  process.once('exit', removeFiles);
  // Under Node's permission model, a test process might not be allowed to read our file.
  if (!('permission' in process)) {
    undo.push(publishSettings({ ...settings, channel }), withoutPreload);
    withPreload();
  }
  return { takeLogs, stop: () => undo.forEach((step) => step()) };
}
