// Failing tests, each with the lines that its report must list as values. All compilers must agree.
import { expect } from 'vitest';

export const APP = `export const store = { items: ['tea'], open: false };
export const validate = async () => [{ field: 'email', reason: 'may not be blank' }];
export const ran = { count: 0 };
const run = () => ++ran.count;
export class Trap {
  ok = false;
  get profile() { return run(); }
  get [Symbol.toStringTag]() { return String(run()); }
  toJSON() { return run(); }
  [Symbol.for('nodejs.util.inspect.custom')]() { return run(); }
}
export const lazy = () => Object.defineProperty({ ok: false }, 'profile', { enumerable: true, get: () => run() });
export const proxied = () => new Proxy({}, { get: () => void run(), ownKeys: () => (run(), []), getPrototypeOf: () => (run(), null), getOwnPropertyDescriptor: () => void run() });
export function expectSorted(list) {
  for (let at = 1; at < list.length; at++) {
    const [left, right] = [list[at - 1], list[at]];
    expect(left <= right).toBe(true);
  }
}`;

export const HEAD = `import { strictEqual } from 'node:assert';
import { fail } from 'failsite';
import { defineMatchers } from 'failsite/matchers';
import * as app from './app';
import { expectSorted, lazy, proxied, ran, store, Trap, validate } from './app';
const row = { sku: 'outer' };
expect.extend(defineMatchers({ toBeFine: (value) => value === true }));
`;

export const CASES = {
  loop: [
    `const stock = new Set(['tea', 'jam']);
    for (const row of [{ sku: 'tea' }, { sku: 'milk' }]) {
      expect(stock.has(row.sku)).toBe(true);
    }`,
    ["stock = Set { 'tea', 'jam' }", "row = { sku: 'milk' }"],
  ],
  'after an await': [
    'const problems = await validate();\nexpect(problems.length).toBe(0);',
    ["problems = [{ field: 'email', reason: 'may not be blank' }]"],
  ],
  'the owner, with the property that was read first': [
    'const order = { id: 1, lines: [{ sku: "tea", count: 2 }] };\nexpect(order.lines[0].count).toBe(3);',
    ["order.lines[0] = { count: 2, sku: 'tea' }"],
  ],
  'a shadowed name': [
    'const seen = [row];\n{ const row = { sku: "inner" };\nexpect(row.sku === seen[0].sku).toBe(true); }',
    ["row = { sku: 'inner' }", "seen[0] = { sku: 'outer' }"],
  ],
  "a loop's variable and a callback's parameters": [
    '[["a", 1]].forEach(([name, count], index) => {\nfor (const size of ["large"]) expect(Date.now() < 0).toBe(true);\n});',
    ["size = 'large'", "name = 'a'", 'count = 1', 'index = 0'],
  ],
  "not the variables of the statement's own callback": [
    'const list = [1];\nexpect(list.some((row) => row > 1)).toBe(true);',
    ['list = [1]'],
  ],
  'an import': ['expect(store.open).toBe(true);', ["store = { open: false, items: ['tea'] }"]],
  'no function or module': ['expect(typeof validate === typeof app).toBe(true);', []],
  'not what the message shows': ['const count = 5;\nexpect(count).toBe(6);', []],
  'optional chains': [
    'const user = { address: null };\nexpect(user?.address?.city).toBe("Oslo");',
    ['user = { address: null }'],
  ],
  'as they were then': [
    'const list = [1];\ntry { expect(list.length).toBe(0); } finally { list.push(2); }',
    ['list = [1]'],
  ],
  'a helper and its caller': [
    'const prices = [1, 9, 3];\nexpectSorted(prices);',
    ['prices = [1, 9, 3]', 'left (in expectSorted) = 9', 'right (in expectSorted) = 3', 'at (in expectSorted) = 2'],
  ],
  fail: ['const [left, right] = [2, 1];\nif (left > right) fail("not sorted");', ['left = 2', 'right = 1']],
  'a matcher of ours': ['const shop = { open: false };\nexpect(shop.open).toBeFine();', ['shop = { open: false }']],
  'a response': [
    `const res = { status: 500, headers: { a: 'b' }, request: { url: '/' }, body: { error: 'no db' } };
    expect(res.status).toBe(200);`,
    ["res = { status: 500, body: { error: 'no db' }, … }"],
  ],
  'a response of fetch': [
    'const res = new Response("no db", { status: 500, headers: { a: "b" } });\nexpect(res.status).toBe(200);',
    ["res = Response { status: 500, body: 'no db', … }"],
  ],
  'no code runs': [
    `const [trap, other, holder] = [new Trap(), lazy(), { inner: proxied(), ok: false }];
    try { expect(trap.ok || other.ok || holder.ok).toBe(true); } finally { if (ran.count) throw new Error('code ran'); }`,
    ['trap = Trap { ok: false }', 'other = { ok: false, profile: [Getter] }', 'holder = { ok: false, inner: [Proxy] }'],
  ],
  secrets: [
    `const user = { name: 'ada', password: 'made-up-1', url: 'https://ada:made-up-2@shop.test/?token=made-up-3&page=2' };
    const [apiKey, copy, env] = ['made-up-4', process.env.SHOP_TOKEN, process.env];
    expect(user.name + apiKey + copy === env.HOME).toBe(true);`,
    [
      "user = { name: 'ada', password: [withheld], url: 'https://[withheld]@shop.test/?token=[withheld]&page=2' }",
      'apiKey = [withheld]',
      'copy = [withheld]',
    ],
  ],
  'a secret under another name': [
    `const { password: given } = { password: 'made-up-6' };
    const line = 'ada:' + given;
    expect(line === given).toBe(true);`,
    ["line = 'ada:[withheld]'", 'given = [withheld]'],
  ],
  'a secret beside its name': [
    "for (const [name, text] of [['authorization', 'made-up-7']]) expect(text.length).toBe(0);",
    ['text = [withheld]', "name = 'authorization'"],
  ],
  'an index that is a variable': [
    'const rows = [{ ok: true }, { ok: false }];\nfor (let at = 0; at < 2; at++) expect(rows[at].ok).toBe(true);',
    ['rows[at] = { ok: false }', 'at = 1'],
  ],
  "not a loop's variable that is shadowed": [
    'for (const n of [1]) { if (n) { const n = "inner"; expect(Date.now() < 0).toBe(true); } }',
    [],
  ],
  'a body that was read': [
    'const res = Object.create({ status: 500, json: () => ({ error: "no db" }) });\nconst body = await res.json();\nexpect(res.status).toBe(200);',
    ["body = { error: 'no db' }"],
  ],
  'a job, which is no response': [
    'const job = { id: 7, status: "failed", request: 3 };\nexpect(job.status === "done").toBe(true);',
    ["job = { status: 'failed', id: 7, request: 3 }"],
  ],
  'a property of this': [
    'class Cart { lines = ["tea"]; async empty() { await 0; expect(this.lines.length).toBe(0); } }\nawait new Cart().empty();',
    ["this.lines = ['tea']"],
  ],
  'this in an arrow function': [
    'const cart = { open: false, check() { [1].forEach(() => expect(this.open).toBe(true)); } };\ncart.check();',
    ['this = { open: false, … }'],
  ],
  "a mock's calls": [
    'const send = (typeof vi === "object" ? vi : jest).fn();\nsend("tea", 2);\nexpect(send.mock.calls.length).toBe(0);',
    ["send.mock.calls = [['tea', 2]]"],
  ],
  'not the this of a function in the statement': [
    'const shop = { max: 9, check() { expect([1].every(function (n) { return n < this.max; }, { max: 0 })).toBe(true); } };\nshop.check();',
    [],
  ],
  'a secret in scope, passed to a mock': [
    'const [send, password] = [(typeof vi === "object" ? vi : jest).fn(), "made-up-8"];\nsend("ada", password);\nexpect(send.mock.calls.length).toBe(0);',
    ["send.mock.calls = [['ada', [withheld]]]"],
  ],
  'a callback that has a parameter of the same name': [
    'const row = { n: 1 };\nexpect([2].some((row) => row < 0) || row.n > 1).toBe(true);',
    ['row = { n: 1 }'],
  ],
  'a key that is no secret': [
    "const shades = { RED: 1 };\nfor (const key of ['BL' + 'UE']) expect(key in shades).toBe(true);",
    ["key = 'BLUE'", 'shades = { RED: 1 }'],
  ],
  'an index that the statement has moved on': [
    'const rows = [{ ok: false }, { ok: true }];\nlet at = 0;\nexpect(rows[at].ok && at++ < 9 || rows[at++].ok).toBe(true);',
    ['rows = [{ ok: false }, { ok: true }]', 'at = 1 (afterwards)'],
  ],
  'a variable that a call of the statement assigns to': [
    'let last = 0;\nconst [next, most] = [() => ++last, 1];\nexpect(last < next() - most).toBe(true);',
    ['last = 1 (afterwards)', 'most = 1'],
  ],
  'an iterator, whose items cannot be listed': [
    'const page = { ids: new Set([1]).values(), isDone: false };\nexpect(page.isDone).toBe(true);',
    ['page = { isDone: false, ids: [Set Iterator] }'],
  ],
  'a response whose body is a stream': [
    'const res = new Response(new Blob(["no"]).stream(), { status: 401 });\nexpect(res.ok).toBe(true);',
    ['res = Response { status: 401, … }'],
  ],
  'a list that the statement has taken from': [
    'const [queue, other] = [[1, 2], [3]];\nexpect(queue.shift() > other.at(0)).toBe(true);',
    ['queue = [2] (afterwards)', 'other = [3]'],
  ],
  'an object that the statement has lent, and not one whose number it has': [
    'const [job, limit, start] = [{ runs: 0 }, { most: 1 }, (each, most) => ++each.runs > most];\nexpect(start(job, limit.most)).toBe(true);',
    ['job = { runs: 1 } (afterwards)', 'limit = { most: 1 }'],
  ],
  'what was read before an await, and not after it': [
    'const [job, limit] = [{ runs: 0 }, { most: 1 }];\nlet done = 0;\nconst wait = async () => { await 0; return (done = job.runs = 5) * 0; };\nexpect(job.runs + done + (await wait()) > limit.most).toBe(true);',
    ['job = { runs: 5 } (afterwards)', 'done = 5 (afterwards)', 'limit = { most: 1 }'],
  ],
  'own fields before nested ones': [
    "const wide = Object.fromEntries([...'abcdefghijklmnop'].map((name) => [name, name.repeat(20)]));\nconst day = { wide, zone: { name: 'UTC' }, invalid: 'minute 60', ok: false };\nexpect(day.ok).toBe(true);",
    [
      expect.stringMatching(
        /^day = \{ ok: false, invalid: 'minute 60', zone: \{ name: 'UTC' \}, wide: \{ a: 'a+', .*… \} \}$/,
      ),
    ],
  ],
  "an error's fields that are not enumerable": [
    "const error = Object.defineProperties(new Error(), { issues: { value: [{ code: 'too_small' }] }, _own: { value: 1 }, message: { get: () => ran.count++ } });\nconst result = { success: false, error };\nexpect(result.success).toBe(true);",
    ["result = { success: false, error: [Error] { issues: [{ code: 'too_small' }] } }"],
  ],
  'what a getter would be made from': [
    "const parse = (issues) => ({ success: false, get error() { ran.count++; return new Error(issues); } });\nconst result = parse([{ path: ['password'], input: 'made' + '-up-9' }]);\ntry { expect(result.success).toBe(true); } finally { if (ran.count) throw new Error('code ran'); }",
    ["result = { success: false, error: [Getter of { issues: [{ input: [withheld], path: ['password'] }] }] }"],
  ],
  'the object that getters pass on': [
    "const watched = (state) => { const view = {}; for (const key in state) Object.defineProperty(view, key, { get: () => { ran.count++; return state[key]; } }); return view; };\nconst form = watched({ errors: { name: 'required' }, isValid: false });\nconst before = ran.count + 1;\ntry { expect(form.isValid).toBe(true); } finally { if (ran.count > before) throw new Error('code ran'); }",
    ["form = [Getters of { isValid: false, errors: { name: 'required' } }]"],
  ],
  'not what a closure or a private field keeps from view': [
    "const hide = (value, all) => ({ ok: false, get stars() { return value.length; }, get port() { return all.port; } });\nconst open = (all) => ({ get port() { return all.port; } });\nconst [box, view] = [hide('made' + 'up', { port: 1 }), open({ port: 1, url: 'made' + 'up' })];\nexpect(box.ok || view.port > 1).toBe(true);",
    ['box = { ok: false, stars: [Getter], port: [Getter] }', 'view = [Getters of { port: 1 }]'],
  ],
  'not the fields of getters that change or guard them': [
    "const cart = (state) => ({ get total() { return state.total / 100; }, get count() { return state.count; } });\nconst user = (state) => ({ get code() { if (state.id) throw new Error('no'); return state.code; }, get id() { return state.id; } });\nconst [a, b] = [cart({ total: 500, count: 1 }), user({ id: 1, code: 'x' })];\nexpect(a.count > b.id).toBe(true);",
    [],
  ],
  'not an object of methods': [
    'const api = { tools: { reset() {} }, count: () => 0 };\nconst shop = { open: false, close() {} };\nexpect(api.count() > 0 || shop.open).toBe(true);',
    ['shop = { open: false, … }'],
  ],
  'not an object of getters alone': [
    'const [state, hidden] = [{ get busy() { return false; } }, Object.defineProperty({}, "busy", { get: () => false })];\nexpect(state.busy || hidden.busy).toBe(true);',
    [],
  ],
  'not an object that is compared whole, nor its owner': [
    'const order = { id: 7, lines: [1, 2] };\nexpect(order.lines).toEqual([1, 3]);',
    [],
  ],
  'node:assert': [
    "const stock = new Set(['tea']);\nfor (const sku of ['milk']) strictEqual(stock.has(sku), true);",
    ["stock = Set { 'tea' }", "sku = 'milk'"],
  ],
  'five at most': [
    'const [a, b, c, d, e, f] = [1, 2, 3, 4, 5, 6];\nexpect(a + b + c + d + e + f < 0).toBe(true);',
    ['a = 1', 'b = 2', 'c = 3', 'd = 4', 'e = 5'],
  ],
};

export const filesOf = (titles, extension) => ({
  [`app.${extension}`]: APP,
  [`a.test.${extension}`]:
    HEAD + titles.map((title) => `test(${JSON.stringify(title)}, async () => {\n${CASES[title][0]}\n});`).join('\n'),
});

/** The values in a report's `where` list, each in one line. */
export const valuesIn = (report) =>
  /^ *where (.*(?:\n {8,}\S.*)*)/m
    .exec(report)?.[1]
    .replace(/\n {10,}/g, ' ')
    .split(/\n +/) ?? [];
