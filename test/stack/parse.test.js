import { expect, test } from 'vitest';
import { parseFrame } from '../../src/stack/parse.js';
import { splitStack } from '../../src/stack/split.js';

const at = (file, line, column, name) => ({ file, line, column, name });

test.each([
  ['    at run (/app/a.js:1:2)', at('/app/a.js', 1, 2, 'run')],
  ['    at /app/a.js:1:2', at('/app/a.js', 1, 2)],
  ['    at async run (/app/a.js:1:2)', at('/app/a.js', 1, 2, 'run')],
  ['    at async /app/a.js:1:2', at('/app/a.js', 1, 2)],
  ['    at async file:///app/b%20c.js:1:2', at('/app/b c.js', 1, 2)],
  ['    at new Cart (/app/a.js:1:2)', at('/app/a.js', 1, 2, 'new Cart')],
  ['    at Object.adds (two) [as run] (/app/a.js:1:2)', at('/app/a.js', 1, 2, 'Object.adds (two) [as run]')],
  ['    at run (/app/(shop) [id]/größe/商品 (1).ts:4:3)', at('/app/(shop) [id]/größe/商品 (1).ts', 4, 3, 'run')],
  ['    at /app/my dir (old)/x.js:1:2', at('/app/my dir (old)/x.js', 1, 2)],
  ['    at run (c:\\Program Files (x86)\\a.js:1:2)\r', at('C:/Program Files (x86)/a.js', 1, 2, 'run')],
  ['    at file:///C:/app/a.js:1:2', at('C:/app/a.js', 1, 2)],
  ['    at run (\\\\server\\share\\a.js:1:2)', at('//server/share/a.js', 1, 2, 'run')],
  ['    at run (/@fs/app/a.ts?v=1f3:1:2)', at('/app/a.ts', 1, 2, 'run')],
  ['    at /app/App.vue?vue&type=script&lang.ts:1:2', at('/app/App.vue', 1, 2)],
  ['    at run (src/a.js:1:2)', at('src/a.js', 1, 2, 'run')],
  ['    at /app/.yarn/__virtual__/ui-virtual-1f/1/packages/ui/a.js:1:2', at('/app/packages/ui/a.js', 1, 2)],
  ['    at eval (eval at run (eval at load (/app/a.js:1:2)), <anonymous>:3:4)', at('/app/a.js', 1, 2, 'eval')],
  ['    at Array.map (<anonymous>)', { name: 'Array.map', file: '<anonymous>' }],
  ['    at Array.forEach (native)', { name: 'Array.forEach', file: 'native' }],
  ['    at async Promise.all (index 0)', { name: 'Promise.all', file: 'index 0' }],
  ['    at open (node:fs:573:18)', at('node:fs', 573, 18, 'open')],
  ['run@http://localhost:5173/@fs/app/@scope/a.ts?t=1:1:2', at('/app/@scope/a.ts', 1, 2, 'run')],
  ['async*run/<@http://localhost:5173/a.ts:1:2', at('http://localhost:5173/a.ts', 1, 2, 'run/<')],
  ['@http://localhost/a.js line 7 > eval:1:1', { file: 'http://localhost/a.js', line: 7 }],
  ['module code@http://localhost/a.js:1:2', at('http://localhost/a.js', 1, 2, 'module code')],
  ['http://localhost/a.js:1:2', at('http://localhost/a.js', 1, 2)],
  ['forEach@[native code]', { name: 'forEach', file: '[native code]' }],
])('reads %j', (line, frame) => expect(parseFrame(line)).toEqual(frame));

test.each([
  '    at 12:30:45',
  '    at 1/2/2030 12:30:45',
  '    at least one (of them)',
  'mail to a@b.example:25',
  'Error: x',
  '',
])('takes %j for prose', (line) => expect(parseFrame(line)).toBeUndefined());

const FRAMES = '    at run (/app/a.js:1:2)\n    at /app/b.js:3:4';
const filesOf = (...args) => splitStack(...args).frames.map(({ file }) => file);

test('frame-like lines in a known message stay in the header', () => {
  const message = 'crashed\n    at remote (/srv/r.js:4:2)';
  expect(filesOf(`Error: ${message}\n${FRAMES}`, message)).toEqual(['/app/a.js', '/app/b.js']);
});

test.each(['a message set later', 'run', ''])('the frames survive when the message is now %j', (message) => {
  expect(filesOf(`Error: first\n${FRAMES}`, message)).toEqual(['/app/a.js', '/app/b.js']);
});

test('with no message to go by, frames quoted above other text stay in the header', () => {
  expect(filesOf(`Error: saw\n    at x (/q.js:1:1)\n\nand more\n${FRAMES}`)).toEqual(['/app/a.js', '/app/b.js']);
});

test('text that a library appends to a stack is kept', () => {
  expect(splitStack(`Error: x\n${FRAMES}\n----\n${FRAMES}\nQuery: select 1`, 'x').rest).toBe('Query: select 1');
});
