import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { createProject } from '../../support/project.js';
import { CLEANED, lines, TRACE } from './clean.js';

const project = createProject({ 'a.log': lines(...TRACE), 'b.log': lines('b'), 'logs/c.log': '' });
const run = (args, options) => project.run('failsite', ['--root', '/app', ...args], options);
const HIDDEN = lines('2 frames hidden; FAILSITE_TRACE=full shows them.');

function follow(args = [], stdout = 'pipe') {
  const command = [project.bin('failsite'), '--root', '/app', ...args];
  const child = spawn(process.execPath, command, { stdio: ['pipe', stdout, 'pipe'] });
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name]?.on('data', (text) => (seen[name] += text));
  child.stdin.on('error', () => {});
  async function until(ending) {
    while (!seen.stdout.endsWith(ending)) await once(child.stdout, 'data');
  }
  return { child, seen, until, closed: once(child, 'close') };
}

test('cleans standard input, and says on standard error how many frames it hid', async () => {
  const result = await run([], { input: lines(...TRACE) });
  expect(result).toMatchObject({ status: 0, stdout: lines(...CLEANED), stderr: HIDDEN });
});

test('copies files in order, with "-" for standard input', async () => {
  const result = await run(['b.log', '-', 'a.log', '-'], { input: lines('piped') });
  expect(result).toMatchObject({ status: 0, stdout: lines('b', 'piped', ...CLEANED), stderr: HIDDEN });
});

test('FAILSITE_TRACE overrides --trace', async () => {
  const result = await run(['--trace', 'none', 'a.log'], { env: { FAILSITE_TRACE: 'full' } });
  expect(result).toMatchObject({ status: 0, stdout: lines(...TRACE), stderr: '' });
});

test('names each file that it cannot read, copies the others and exits with 2', async () => {
  const stderr = lines(
    'failsite: cannot read gone.log: no such file or directory.',
    'failsite: cannot read logs: illegal operation on a directory.',
  );
  expect(await run(['gone.log', 'logs', 'b.log'])).toMatchObject({ status: 2, stdout: lines('b'), stderr });
});

test.each([
  ['--sumary', 'unknown flag --sumary. Did you mean --summary?'],
  ['-summary', 'unknown flag -summary. Did you mean --summary?'],
  ['--maxFrames=3', 'unknown flag --maxFrames. Did you mean --max-frames?'],
  ['--trace ful', `but is 'ful'. Did you mean 'full'?`],
  ['--max-frames 0', `--max-frames must be a whole number, 1 or more, but is '0'.`],
  ['--hide', '--hide needs a value.'],
  ['--hide --summary', '--hide needs a value.'],
  ['--summary=no', '--summary takes no value.'],
  ['--keep /(/', '--keep: Invalid regular expression: /(/'],
  ['--causes root-first', '--causes is for the reporters; in a log only the frames change.'],
])('%s is refused before any output', async (flags, message) => {
  const { status, stdout, stderr } = await run(['a.log', ...flags.split(' ')]);
  expect(stderr.replaceAll('"', "'")).toContain(message);
  expect(stderr).toMatch(/^failsite: .*\n$/);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
});

test('--version prints the version of the package', async () => {
  const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  expect(await run(['--version'])).toMatchObject({ status: 0, output: lines(version) });
});

test('--help and the manual list the same flags', async () => {
  const { status, stdout } = await run(['--help']);
  const flags = (text, pattern) => [...text.matchAll(pattern)].map(([, flag]) => flag);
  const manual = flags(fs.readFileSync('docs/log-filter.md', 'utf8'), /^\| `(--[\w-]+)/gm);
  expect(flags(stdout, /^ {2}(?:-\w, )?(--[\w-]+)/gm)).toEqual(manual);
  expect(manual).toContain('--summary');
  expect(status).toBe(0);
});

test('the built file starts with a shebang', () => {
  expect(fs.readFileSync(project.bin('failsite'), 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
});

test('follows a log that stays open, and prints the counts on Ctrl-C', async () => {
  const { child, seen, until, closed } = follow(['--summary']);
  child.stdin.write(lines(...TRACE));
  await until(lines(...CLEANED));
  child.stdin.write('Password: ');
  await until('Password: ');
  child.kill('SIGINT');
  expect(await closed).toEqual([null, 'SIGINT']);
  expect(seen.stderr).toBe(lines('1 error, 1 distinct', '  1  src/cart.js:7:16  Error: no price') + HIDDEN);
});

test('a closed pipe is quiet', async () => {
  const { child, seen, closed } = follow();
  child.stdout.destroy();
  child.stdin.write(lines(...TRACE).repeat(100));
  expect(await closed).toEqual([0, null]);
  expect(seen.stderr).toBe('');
});

test('an output that cannot be written is an error', async () => {
  const readOnly = fs.openSync(`${project.root}/b.log`, 'r');
  const { child, seen, closed } = follow([], readOnly);
  fs.closeSync(readOnly);
  child.stdin.end(lines('a'));
  expect(await closed).toEqual([2, null]);
  expect(seen.stderr).toBe(lines('failsite: cannot write the log: bad file descriptor.'));
});
