// The reporter of a parallel worker: Mocha's own, with our records added to the copies that it sends. `serialize` is not
// public, and without it the main process reads each error from Mocha's copy.
import { attempt } from '../../../src/base/safely.js';
import { receivedSettings } from '../../../src/options/probe-settings.js';
import { loadBuffering, type MochaOptions, type Runnable, type Runner } from './mocha-api.js';
import { followRun } from './follow.js';
import { RECORDS_KEY, type MochaRecord } from './record.js';

const recordsOf = new WeakMap<Runnable, MochaRecord[]>();

function send(runnable: Runnable, record: MochaRecord): void {
  const { serialize } = runnable;
  if (recordsOf.get(runnable)?.push(record) || !serialize) return;
  const records = [record];
  recordsOf.set(runnable, records);
  runnable.serialize = () => ({ ...serialize.call(runnable), [RECORDS_KEY]: JSON.stringify(records) });
}

export default function WorkerReporter(runner: Runner, options: MochaOptions): object {
  const settings = receivedSettings();
  if (settings) attempt(() => followRun(runner, settings, send));
  return new (loadBuffering())(runner, options);
}
