// The reporter of a parallel worker: Mocha's own, with our messages among the events that it sends.
import { attempt } from '../../../src/base/safely.js';
import { receivedSettings } from '../../../src/options/probe-settings.js';
import { loadBuffering, withId, type MochaOptions, type Runner } from './mocha-api.js';
import { followRun } from './follow.js';
import { MESSAGE, type Message } from './record.js';

export default function WorkerReporter(runner: Runner, options: MochaOptions): object {
  const settings = receivedSettings();
  const file = options.files?.[0];
  const send = (message: Message) => reporter.createListener(MESSAGE)(withId({ json: JSON.stringify(message) }));
  // We listen first, so that each record is sent just before its failure.
  if (settings) attempt(() => followRun(runner, settings, send, file));
  const reporter = new (loadBuffering())(runner, options);
  attempt(() => send({ loaded: file }));
  return reporter;
}
