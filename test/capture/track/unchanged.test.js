import { expect, test } from 'vitest';
import { RUNNERS, runTests } from '../../support/runners.js';

const SOURCE = `import fs from 'node:fs';
import v8 from 'node:v8';
import { double } from './app.js';
import { collect, weakly } from './memory.js';

test('order', async () => {
  const order = [];
  const spin = async (name, rounds) => { for (let n = 0; n < rounds; n++) order.push(name + await n); };
  const others = [spin('a', 5), Promise.resolve().then(() => spin('b', 3)), Promise.reject(1).catch(() => order.push('c'))];
  for (let n = 0; n < 4; n++) {
    queueMicrotask(() => order.push('m' + n));
    order.push('t' + await Promise.resolve(n));
    await { then: (resolve) => resolve() };
  }
  await Promise.all(others);
  fs.writeFileSync('order.txt', order.join(' '));
});
test('the end of a long loop', async () => {
  const jobs = [];
  let resolve;
  const pending = new Promise((given) => { resolve = given; });
  const stop = v8.promiseHooks.onBefore((promise) => jobs.push(promise));
  const stack = pending.then(() => new Error().stack);
  setTimeout(resolve, 5);
  for (let n = 0; n < 600; n++) await n;
  const frames = (await stack).match(/async .*a\\.test\\.js/g);
  stop();
  fs.writeFileSync('loop.txt', JSON.stringify([frames?.length, jobs.filter((job) => job === stack).length]));
});
test('globals', () => {
  const sources = [Promise, Promise.prototype.then, setTimeout, Error.prepareStackTrace].map(String);
  sources.push(process.execArgv.join(), process.listenerCount('message'), process.listenerCount('newListener'));
  fs.writeFileSync('globals.txt', sources.join('\\n'));
});
test('snapshot', async () => {
  expect(await double(2)).toMatchInlineSnapshot();
});
test('an awaited value can be collected', async () => {
  const reference = await Promise.resolve({}).then((value) => Promise.resolve(value)).then((value) => weakly(value));
  let pending = Promise.resolve({});
  const promise = weakly(pending);
  await pending;
  pending = undefined;
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setTimeout(resolve, 1));
    collect();
  }
  expect([reference.deref(), promise.deref()]).toEqual([undefined, undefined]);
});
test.each([true, false])('an object whose method was awaited can be collected', async (rejects) => {
  const sleep = () => new Promise((resolve) => setTimeout(resolve, 2));
  class Connection { async open() { await sleep(); if (rejects) throw 'refused'; } }
  let connection = new Connection();
  const reference = weakly(connection);
  const opening = connection.open();
  try { await opening; } catch {}
  connection = undefined;
  for (let round = 0; round < 3; round++) {
    await sleep();
    collect();
  }
  expect([reference.deref(), opening]).toEqual([undefined, opening]);
});
test("spies on Error's functions see no call", async () => {
  const { captureStackTrace, prepareStackTrace } = Error;
  let calls = 0;
  Error.captureStackTrace = Error.prepareStackTrace = () => calls++;
  for (let n = 0; n < 300; n++) await null;
  Object.assign(Error, { captureStackTrace, prepareStackTrace });
  expect(calls).toBe(0);
});
test("a spy on Map's methods sees no call", async () => {
  const { get } = Map.prototype;
  let calls = 0;
  Map.prototype.get = function (key) { calls++; return get.call(this, key); };
  await Promise.resolve();
  Map.prototype.get = get;
  expect(calls).toBe(0);
});
test('spies on Reflect see no call', async () => {
  const { get, set, deleteProperty } = Reflect;
  const formatter = Object.getOwnPropertyDescriptor(Error, 'prepareStackTrace');
  let calls = 0;
  delete Error.prepareStackTrace;
  Reflect.get = (...args) => (calls++, get(...args));
  Reflect.set = (...args) => (calls++, set(...args));
  Reflect.deleteProperty = (...args) => (calls++, deleteProperty(...args));
  await Promise.resolve();
  Object.assign(Reflect, { get, set, deleteProperty });
  if (formatter) Object.defineProperty(Error, 'prepareStackTrace', formatter);
  expect(calls).toBe(0);
});
describe('a spy on Reflect.apply', () => {
  const { apply } = Reflect;
  const called = [];
  beforeAll(() => { Reflect.apply = (target, ...rest) => (called.push(target.name), apply(target, ...rest)); });
  afterAll(() => { Reflect.apply = apply; });
  test('does not see a test being called', () => expect(called).not.toContain('runWithTimeout'));
});
test('a spy on Set sees no call while the test really waits', async () => {
  const { add } = Set.prototype;
  const added = [];
  const timer = new Promise((resolve) => setTimeout(resolve, 1));
  Set.prototype.add = function (value) { added.push(value); return add.call(this, value); };
  await timer;
  await null;
  Set.prototype.add = add;
  expect(added.filter((value) => Object(value) === value && 'trace' in value)).toEqual([]);
});
test('a spy on Object sees no call at the end of a long loop', async () => {
  const { setPrototypeOf } = Object;
  let calls = 0;
  Object.setPrototypeOf = (target, prototype) => (calls += target instanceof Promise, setPrototypeOf(target, prototype));
  for (let n = 0; n < 600; n++) await n;
  await new Promise((resolve) => setTimeout(resolve, 1));
  Object.setPrototypeOf = setPrototypeOf;
  expect(calls).toBe(0);
});
test('globals that the tracker uses can be stubbed', async () => {
  const names = ['Ref', 'Map'].map((kind) => 'Weak' + kind);
  const originals = names.map((name) => globalThis[name]);
  for (const name of names) globalThis[name] = undefined;
  for (let round = 0; round < 3; round++) {
    try { await new Promise((_, reject) => setTimeout(reject, 1, new Error('expected'))); } catch {}
  }
  names.forEach((name, at) => { globalThis[name] = originals[at]; });
});
test('endless async recursion is an ordinary rejection', async () => {
  const recurse = async () => { await recurse(); };
  if (globalThis.vi) await expect(recurse()).rejects.toThrow('Maximum call stack');
});
`;

const MEMORY = `import v8 from 'node:v8';
import vm from 'node:vm';
v8.setFlagsFromString('--expose-gc');
export const collect = vm.runInNewContext('gc');
export const weakly = (value) => new WeakRef(value);
`;

const LEAK = `import LeakDetector from 'jest-leak-detector';
import { collect, weakly } from './memory.js';
test('an object is collected in the slice in which its method ran', async () => {
  class Session { async open() { await null; } start() { return Promise.resolve(this).then(() => {}); } }
  for (const method of ['open', 'start']) {
    let session = new Session();
    const detector = new (LeakDetector.default ?? LeakDetector)(session, { shouldGenerateV8HeapSnapshot: false });
    await session[method]();
    session = undefined;
    expect(await detector.isLeaking()).toBe(false);
  }
});
test('the value of a promise, and what a closure holds, are collected at once', async () => {
  let [value, held] = [{}, {}];
  const references = [weakly(value), weakly(held)];
  await new Promise((resolve) => setTimeout(resolve, 1));
  Promise.resolve(value);
  ((captured) => (async () => captured && 1)())(held);
  value = held = undefined;
  collect();
  expect(references.map((reference) => reference.deref())).toEqual([undefined, undefined]);
});
test('a promise that never settles is collected while one that follows it is held', async () => {
  let pending = new Promise(() => {});
  const reference = weakly(pending);
  const follower = pending.then(() => 1);
  pending = undefined;
  await new Promise((resolve) => setTimeout(resolve, 1));
  collect();
  expect([reference.deref(), follower]).toEqual([undefined, follower]);
});
test('what a long loop awaited is collected at once', async () => {
  let value = {};
  const reference = weakly(value);
  await new Promise((resolve) => setTimeout(resolve, 1));
  for (let n = 0; n < 600; n++) await Promise.resolve(value);
  await null;
  value = undefined;
  collect();
  expect(reference.deref()).toBeUndefined();
});
test('an object is collected in the slice after its method ran', async () => {
  class Connection { async close() {} }
  let connection = new Connection();
  const reference = new WeakRef(connection);
  await new Promise((resolve) => setTimeout(resolve, 1));
  await connection.close();
  connection = undefined;
  collect();
  expect(reference.deref()).toBeUndefined();
});
`;

test.each(RUNNERS)('under %s, tests behave as they do without failsite', async (runner) => {
  const files = {
    'app.js': 'export async function double(n) { if (n < 0) return 0; return n * 2; }',
    'memory.js': MEMORY,
    'a.test.js': SOURCE,
    'leak.test.js': LEAK,
  };
  const args = ['-u', '--coverage', ...(runner === 'jest' ? ['--detectOpenHandles'] : [])];
  const [stock, ours] = await Promise.all(
    [true, false].map((isStock) => runTests(runner, files, { stock: isStock, args })),
  );
  expect([stock.status, ours.status], ours.output).toEqual([0, 0]);
  for (const name of ['order.txt', 'loop.txt', 'globals.txt', 'a.test.js'])
    expect(ours.project.read(name)).toBe(stock.project.read(name));
  expect(ours.project.read('a.test.js')).toContain('toMatchInlineSnapshot(`4`)');
  const coverageRow = /^ *app\.js.*$/m;
  expect(coverageRow.exec(ours.output)[0]).toBe(coverageRow.exec(stock.output)[0]);
  expect(ours.output).not.toContain('open handle');
});

test.each(RUNNERS)('under %s, a rejection after an awaited thenable is still unhandled', async (runner) => {
  const source = `test('leaves one behind', async () => {
    (async () => { await { then: (resolve) => resolve() }; throw new Error('unhandled'); })();
    await new Promise((resolve) => setTimeout(resolve, 20));
  });`;
  const runs = await Promise.all([true, false].map((stock) => runTests(runner, { 'a.test.js': source }, { stock })));
  expect(runs.map(({ status }) => status)).toEqual([1, 1]);
});
