// Each test's title is also a comment on the line where it must be reported.
export const APP = `
export const never = () => new Promise(() => {});
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export const failLater = (reason) => new Promise((_, reject) => setTimeout(() => reject(reason ?? new Error('late')), 1));
export async function hangInside() { await sleep(1); await never(); }
export async function busy(rounds) { for (let n = 0; n < rounds; n++) await n; }
export const query = (reason) => ({ then(_, reject) { if (reason) setTimeout(reject, 1, reason); } });
export const wrapped = (body) => async () => { await sleep(1); await body(); };
`;

export const WAITS = `
import { EventEmitter, once } from 'node:events';
import { busy, failLater, hangInside, never, query, sleep, wrapped } from './app.js';
const shared = never();
const clock = globalThis.vi ?? jest;
afterEach(() => { clock.useRealTimers(); });

test('await', async () => {
  await sleep(1);
  await never(); // await
  await sleep(1);
}, 300);
test('first await', async () => {
  await hangInside(); // first await
}, 300);
test('assigned', async () => {
  await sleep(1);
  const value = await never(); // assigned
  expect(value).toBe(1);
}, 300);
test('returned', () => {
  sleep(1);
  return hangInside(); // returned
}, 300);
test('returned from async', async () => {
  await sleep(1);
  return never(); // returned from async
}, 300);
test('returned at once from async', async () => {
  return never(); // returned at once from async
}, 300);
test('returned thenable', () => {
  sleep(1000).then(() => {});
  return query(); // returned thenable
}, 300);
test('returned shared promise', async () => {
  await sleep(1);
  sleep(1000).catch(() => {});
  [1].map((n) => { return n; });
  return shared; // returned shared promise
}, 300);
test('shared promise as the body', () => shared, 300); // shared promise as the body
test('a method named return', async () => {
  await { return: never } // a method named return
    .return();
}, 300);
test('returned chain', () => {
  return sleep(1) // returned chain
    .then(never)
    .then(() => 1);
}, 300);
test('expression body', () => never(), 300); // expression body
test('all', async () => {
  await Promise.all([ // all
    sleep(1),
    never(),
  ]);
}, 300);
test('loop', async () => {
  for (let n = 0; n < 300; n++) {
    await n;
    if (n === 250) await never(); // loop
  }
}, 1000);
test('after busy code', async () => {
  await busy(20000);
  await never(); // after busy code
}, 1500);
test('wrapped body', wrapped(async () => {
  await sleep(1);
  await never(); // wrapped body
}), 300);
async function named() {
  await sleep(1);
  await never(); // named body
}
test('named body', named, 300);
test.each([1, 2])('row %i', async (row) => {
  if (row === 1) await never(); // row 1
  await never(); // row 2
}, 300);
test('fake timers', async () => {
  clock.useFakeTimers();
  await sleep(10); // fake timers
}, 300);
test('goes on running', async () => {
  await sleep(450); // goes on running
  await sleep(10);
  await never();
}, 300);
test('follows a late one', async () => {
  await never(); // follows a late one
}, 400);
test('timer', async () => {
  await sleep(1);
  await failLater(); // timer
});
test('string', async () => {
  await failLater('no stock'); // string
});
test('emitter', async () => {
  const emitter = new EventEmitter();
  setTimeout(emitter.emit.bind(emitter), 1, 'error', 'broken');
  await once(emitter, 'ready'); // emitter
});
test('returned rejection', () => {
  return failLater(); // returned rejection
});
test('rejected thenable', async () => {
  return query('no such table'); // rejected thenable
});
test('rejected at once', async () => {
  await null;
  await Promise.reject('at once'); // rejected at once
});
test('finally', async () => {
  try {
    await failLater(); // finally
  } finally {
    await sleep(1);
  }
});
test('second rejection', async () => {
  try {
    await failLater('first');
  } catch {}
  await failLater('second'); // second rejection
});
describe('together', () => {
  test.concurrent('concurrent a', async () => {
    await sleep(20);
    await never(); // concurrent a
  }, 300);
  test.concurrent('concurrent b', async () => {
    await sleep(5);
    await sleep(40);
    await never(); // concurrent b
  }, 300);
  test.concurrent('concurrent c', async () => {
    await sleep(30);
    await failLater('c'); // concurrent c
  });
});
`;

export const TIMEOUTS = [
  ...['await', 'first await', 'assigned', 'returned', 'returned from async', 'returned chain', 'expression body'],
  ...['all', 'loop', 'after busy code', 'wrapped body', 'named body', 'row 1', 'row 2', 'fake timers'],
  ...['returned at once from async', 'returned thenable', 'returned shared promise', 'shared promise as the body'],
  ...['a method named return', 'goes on running', 'follows a late one', 'concurrent a', 'concurrent b'],
];
export const REJECTIONS = [
  'timer',
  'string',
  'emitter',
  'returned rejection',
  'rejected thenable',
  'rejected at once',
  'finally',
  'second rejection',
  'concurrent c',
];

export const HOOKS = `
import { never, sleep } from './app.js';
${['beforeAll', 'beforeEach', 'afterEach', 'afterAll']
  .map(
    (hook) => `describe('${hook}', () => {
  ${hook}(async () => {
    await sleep(1);
    await never(); // ${hook}
  }, 300);
  test('passes', () => {});
});`,
  )
  .join('\n')}
`;

export const DOUBTS = `
import { failLater, never, sleep } from './app.js';
test('thrown after an await', async () => { // thrown after an await
  await sleep(1);
  throw 'plain';
});
test('thrown after a caught rejection', async () => { // thrown after a caught rejection
  await failLater('caught').catch(() => {});
  try { await failLater('caught'); } catch {}
  throw 'other';
});
test('an equal string thrown later', async () => { // an equal string thrown later
  try { await failLater('same'); } catch {}
  await sleep(1);
  throw 'same';
});
test('over budget', async () => { // over budget
  for (let n = 0; n < 20000; n++) await n;
  await never();
}, 1500);
const shared = never();
test('two returns', async () => { // two returns
  if (shared) return shared;
  return never();
}, 300);
test('thrown before a return', () => { // thrown before a return
  if (shared) throw 'early';
  return shared;
});
test('made by a finished await', async () => {
  const open = async () => ({ closed: never() });
  const connection = await open(); // made by a finished await
  return connection.closed;
}, 300);
test('made before background work', () => {
  const pending = never(); // made before background work
  (async () => { await sleep(1); await never(); })();
  return pending;
}, 300);
test('made earlier', () => {
  const pending = never(); // made earlier
  sleep(1).then(() => {});
  return pending;
}, 300);
test('awaited later', async () => {
  const pending = never();
  await sleep(1);
  await pending; // awaited later
}, 300);
`;

export const SHORT = `import { failLater, never, sleep } from './app.js';
test('hangs', async () => {
  await sleep(1);
  await never(); // hangs
}, 300);
test('rejects', async () => {
  await sleep(1);
  await failLater(); // rejects
});
`;

// Jest 29 calls a concurrent test through p-limit, which these tests call too. It runs five at a time, so two of these
// start from its queue, and a sixth that hangs would never start.
export const LIMITED = `
import pLimit from 'p-limit';
import { never, sleep } from './app.js';
const limited = (depth) => (depth > 0 ? limited(depth - 1) : pLimit(1)(never));
for (const n of [1, 2, 3]) test.concurrent('quick ' + n, () => sleep(1));
${[0, 2]
  .map(
    (depth) => `test.concurrent('limited at once ${depth}', async () => {
  await limited(${depth}); // limited at once ${depth}
}, 300);
test.concurrent('limited and returned ${depth}', async () => {
  await null;
  return limited(${depth}); // limited and returned ${depth}
}, 300);`,
  )
  .join('\n')}
`;
export const LIMITED_TITLES = [...LIMITED.matchAll(/\/\/ (.+)/g)].map(([, title]) => title);
