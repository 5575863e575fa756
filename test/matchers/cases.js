import { caseFile, unmark } from '../assert/marked-source.js';

const DEFINITIONS = `
const pause = () => new Promise((done) => setTimeout(done, 1));
const isPositive = helper((value) => { if (value <= 0) fail('not positive', { actual: value, expected: 1 }); });
expect.extend(matchers);
expect.extend(defineMatchers({
  toBeEven(received) {
    if (typeof received !== 'number') fail('toBeEven needs a number');
    return received % 2 === 0;
  },
  toHaveTotal: (cart, expected) => ({ pass: cart.total === expected, expected, actual: cart.total }),
  toBeUser(received, expected) { return { pass: this.equals(received, expected), expected }; },
  toBeAdult(user) { expect(user.age).toBeGreaterThan(17); },
  toBePositive(value) { isPositive(value); },
  toSay: (_, message) => ({ pass: false, message }),
  toAnswer: (_, result) => result,
  toPass: (value, check) => check(value),
  async toBecome(read, expected) {
    await pause();
    if (typeof read !== 'function') fail('toBecome needs a function');
    expect(read()).toBe(expected);
  },
}));
const crash = (value) => value.§origin§missing;
const plain = () => { throw new Error('plain'); };
const plainAsync = async () => { await pause(); throw new Error('plain'); };
const blaming = helper(() => expect(1).toBe(2));
const blamingAsync = helper(async () => { await pause(); fail('late'); });
const root = Object.assign(new RangeError('disk full'), { code: 'ENOSPC' });
const outer = new Error('outer', { cause: new TypeError('middle', { cause: root }) });
`;
const NAMES = 'crash, plain, plainAsync, blaming, blamingAsync, root, outer';

/** Each fails on its own line, with a message that matches. */
export const FAILING = {
  boolean: [`() => { expect(3).§toBeEven(); }`, /expect\(received\)\.toBeEven\(\)\s+Received: 3/],
  negated: [`() => { expect({ total: 2 }).not.§toHaveTotal(2); }`, /not\.toHaveTotal\(expected\)\s+Expected: not 2/],
  values: [`() => { expect({ total: 2 }).§toHaveTotal(5); }`, /Expected: 5\s+Received: 2/],
  diff: [`() => { expect({ id: 1 }).§toBeUser({ id: 2 }); }`, /- +"id": 2,\s+\+ +"id": 1,/],
  'own message': [`() => { expect(1).§toSay('in my words'); }`, /Error: in my words|^ +in my words/m],
  'built from expect': [`() => { expect({ age: 3 }).§toBeAdult(); }`, /toBeAdult\(\)\n[^]*17/],
  'built from a helper': [`() => { expect(-1).§toBePositive(); }`, /not positive\s+Expected: 1\s+Received: -1/],
  'built and negated': [`() => { expect({ age: 30 }).not.§toBeAdult(); }`, /not\.toBeAdult\(\)\s+Received: /],
  misuse: [`() => { expect('a').not.§toBeEven(); }`, /CleanAssertionError]?: toBeEven needs a number/],
  'async misuse': [`async () => { await expect(1).§toBecome(1); }`, /CleanAssertionError]?: toBecome needs a function/],
  'async and returned': [`() => { return expect(() => 1).§toBecome(3); }`, /toBecome\(expected\)/],
  asymmetric: [`() => { expect([3]).§toEqual([expect.toBeEven()]); }`, /toBeEven</],
  shipped: [
    `() => { expect(outer).§toHaveCause(RangeError); }`,
    /cause: RangeError\s+Received cause: \[TypeError: middle/,
  ],
};

/** The same, where the runner chooses the column: that of the `await`, of `expect`, or of a word of the chain. */
export const FAILING_LATER = {
  async: [`async () => { §await expect(() => 1).toBecome(2); }`, /toBecome\(expected\)/],
  resolves: [`async () => { §await expect(Promise.resolve(5)).resolves.toBeEven(); }`, /resolves\.toBeEven\(\)/],
  rejects: [`async () => { §await expect(Promise.reject(root)).rejects.toHaveErrorCode('E'); }`, /Received: "ENOSPC"/],
  'misuse under resolves': [
    `async () => { §await expect(Promise.resolve('a')).resolves.toBeEven(); }`,
    /needs a number/,
  ],
};

export const PASSING = {
  'every form passes': `async () => {
    expect(2).toBeEven();
    expect(3).not.toBeEven();
    expect({ age: 30 }).toBeAdult();
    expect({ age: 3 }).not.toBeAdult();
    expect(-1).not.toBePositive();
    await expect(() => 1).toBecome(1);
    await expect(() => 1).not.toBecome(2);
    await expect(Promise.resolve(2)).resolves.toBeEven();
    await expect(Promise.reject(3)).rejects.not.toBeEven();
    expect([2, { age: 3 }]).toEqual([expect.toBeEven(), expect.not.toBeAdult()]);
  }`,
  'a mistake in a matcher is named': `() => {
    expect(() => expect(1).toAnswer({ pass: 1 })).toThrow('toAnswer must return { pass: boolean }');
    expect(() => expect([1]).toEqual([expect.not.toBecome(1)])).toThrow('toBecome is async');
    expect(() => defineMatchers({ toBeOdd: true })).toThrow('the matcher "toBeOdd" must be a function');
  }`,
  toHaveCause: `() => {
    const wanted = [undefined, TypeError, 'idd', /^mid/g, new TypeError('middle'), { cause: root }, expect.any(TypeError)];
    for (const cause of wanted) expect(outer).toHaveCause(cause);
    const others = [RangeError, 'disk', /^idd/, new Error('middle'), { code: 1 }, expect.any(RangeError)];
    for (const cause of others) expect(outer).not.toHaveCause(cause);
    expect(root).not.toHaveCause();
    expect(() => expect(root).toHaveCause()).toThrow('Received cause: none');
    expect(() => expect(7).not.toHaveCause()).toThrow('toHaveCause needs an error, but received 7.');
  }`,
  toHaveRootCause: `() => {
    expect(outer).toHaveRootCause(root);
    expect(outer).toHaveRootCause({ code: 'ENOSPC' });
    expect(outer).not.toHaveRootCause(TypeError);
    expect(root).not.toHaveRootCause(RangeError);
    expect(() => expect(outer).toHaveRootCause({ code: 'E' })).toThrow('"ENOSPC"');
  }`,
  toHaveErrorCode: `() => {
    expect(root).toHaveErrorCode('ENOSPC');
    expect(outer).not.toHaveErrorCode('ENOSPC');
    expect([7, root]).toEqual(expect.arrayContaining([expect.toHaveErrorCode('ENOSPC')]));
    expect(() => expect(outer).toHaveErrorCode()).toThrow('needs the code to expect');
  }`,
  toBlameCaller: `async () => {
    const named = () => blaming();
    expect(named).toBlameCaller();
    expect(blaming).toBlameCaller();
    expect(() => helper(() => new Error('made'))()).toBlameCaller();
    expect(() => plain()).not.toBlameCaller();
    expect(() => helper(crash)()).not.toBlameCaller();
    await expect(() => blamingAsync()).toBlameCaller();
    await expect(async () => { await blamingAsync(); }).toBlameCaller();
    await expect(async () => plainAsync()).not.toBlameCaller();
    await expect(() => plainAsync()).not.toBlameCaller();
    await expect(async () => { await plainAsync(); }).not.toBlameCaller();
    expect(() => expect(() => plain()).toBlameCaller()).toThrow('Top frame: definitions.');
    expect(() => expect(() => {}).not.toBlameCaller()).toThrow('needs a function that fails');
    expect(() => expect(root).toBlameCaller()).toThrow('needs a function that calls the helper');
  }`,
};

const CRASH = `() => { expect(undefined).not.§toPass(crash); }`;

/** The files of a project with all the cases, and the marked places. `node` is node:test with the expect package. */
export function projectFor(runner) {
  const load = (names, from) =>
    runner === 'jest' ? `const { ${names} } = require('${from}');` : `import { ${names} } from '${from}';`;
  const extension = runner === 'jest' ? 'js' : 'mjs';
  const head = [
    load('fail, helper', 'failsite'),
    load('defineMatchers, matchers', 'failsite/matchers'),
    { jest: '', vitest: load('expect, test', 'vitest'), node: load('expect', 'expect') + load('test', 'node:test') }[
      runner
    ],
  ].join('');
  const exported = `${runner === 'jest' ? 'module.exports =' : 'export'} { ${NAMES} };`;
  const definitions = unmark(`definitions.${extension}`, head + DEFINITIONS + exported);
  const failing = Object.entries({ ...FAILING, ...FAILING_LATER }).map(([title, [body]]) => [title, body]);
  const cases = { ...PASSING, ...Object.fromEntries(failing), crash: CRASH };
  const tests = caseFile(`a.test.${extension}`, head + load(NAMES, `./definitions.${extension}`), cases);
  return { files: { ...definitions.files, ...tests.files }, places: { ...definitions.places, ...tests.places } };
}

export const lineOf = (place) => place?.replace(/:\d+$/, '');
