// The reporter of a parallel worker: Mocha's own, with our messages among the events that it sends.
import { attempt } from '../../../src/base/safely.js';
import { receivedSettings } from '../../../src/options/probe-settings.js';
import { loadBuffering, type MochaOptions, type Runner } from './mocha-api.js';
import { followRun } from './follow.js';
import { MESSAGE, type Message } from './record.js';

export default function WorkerReporter(runner: Runner, options: MochaOptions): object {
  const [settings, [file] = []] = [receivedSettings(), options.files];
  const send = (message: Message) => reporter.createListener(MESSAGE)({ json: JSON.stringify(message) });
  if (settings) attempt(() => followRun(runner, settings, send, file));
  const reporter = new (loadBuffering())(runner, options);
  attempt(() => send({ loaded: file }));
  return reporter;
}
