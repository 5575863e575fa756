#!/usr/bin/env node
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { addAbortSignal } from 'node:stream';
import { getSystemErrorMap } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { oneLine } from '../../src/base/clean-text.js';
import { createStyle, Project, renderHiddenCount } from '../../src/render/index.js';
import { copyLog } from './copy.js';
import { parseCommand, type Command } from './flags.js';
import { HELP } from './help.js';
import { LogFilter } from './log-filter.js';
import { Summary } from './summary/summary.js';
import type { Tally } from './tally.js';

function complain(message: string): void {
  process.stderr.write(`${oneLine(message)}\n`);
  process.exitCode = 2;
}

const reasonOf = ({ errno = 0, message }: NodeJS.ErrnoException) => getSystemErrorMap().get(errno)?.[1] ?? message;

async function cleanLogs({ files, options, summary }: Command): Promise<void> {
  const tally: Tally = { hidden: 0, summary: summary ? new Summary(options.root) : undefined };
  // Ctrl-C is how `tail -f` ends, so it still gets the counts.
  const interrupt = new AbortController();
  process.once('SIGINT', () => interrupt.abort());

  for (const file of files.length > 0 ? files : ['-']) {
    try {
      const input = addAbortSignal(interrupt.signal, file === '-' ? process.stdin : createReadStream(file));
      if (!input.destroyed) await copyLog(input, new LogFilter(options, tally), process.stdout);
    } catch (error) {
      if (interrupt.signal.aborted) break;
      complain(`failsite: cannot read ${file === '-' ? 'standard input' : file}: ${reasonOf(error as Error)}.`);
    }
  }

  const style = createStyle({}, new Project(options.root), false);
  const lines = [...(tally.summary?.render() ?? []), ...renderHiddenCount(tally.hidden, style)];
  process.stderr.write(lines.map((line) => `${line}\n`).join(''), () => {
    if (interrupt.signal.aborted) process.kill(process.pid, 'SIGINT');
  });
}

async function main(): Promise<void> {
  const command = parseCommand(process.argv.slice(2), process.cwd());
  if (command.help) process.stdout.write(HELP);
  else if (command.version) {
    const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
    process.stdout.write(`${version}\n`);
  } else if (command.files.length === 0 && process.stdin.isTTY) {
    complain('failsite: name a log file, or pipe a log in. --help lists the flags.');
  } else await cleanLogs(command);
}

// On a long log V8 would grow its young generation by 100 MB or so, for strings that die with their chunk.
setFlagsFromString('--semi-space-growth-factor=1');
process.stderr.on('error', () => {});
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // The reader has had enough, as `head` does.
  if (error.code !== 'EPIPE') complain(`failsite: cannot write the log: ${reasonOf(error)}.`);
  process.exit();
});
main().catch((error: Error) => complain(error.message));
