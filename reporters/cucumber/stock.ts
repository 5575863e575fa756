import { createRequire } from 'node:module';
import type { IFormatterOptions, ProgressFormatter } from '@cucumber/cucumber';
import { loadedFile, unservedNotice } from '../../src/base/installed.js';

const OLDEST_CUCUMBER = '12.0';

/** The running Cucumber's own formatter, with a line that says why, where we cannot serve that Cucumber. */
export function stockFormatter(options: IFormatterOptions): object | undefined {
  const builder = loadedFile(/\/@cucumber\/cucumber\/lib\/formatter\/builder\.js$/);
  if (!builder) return undefined;
  const load = createRequire(builder);
  const { version } = load('../../package.json') as { version: string };
  const notice = unservedNotice('Cucumber', version, OLDEST_CUCUMBER);
  if (!notice) return undefined;
  process.stderr.write(`${notice}\n`);
  const { ProgressFormatter: Stock } = load('../index.js') as { ProgressFormatter: typeof ProgressFormatter };
  return new Stock(options);
}
