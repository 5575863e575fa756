import { expect, test } from 'vitest';
import { blocksOf } from '../docs/pages.js';
import { createProject } from '../support/project.js';

const guideBlock = (heading) => blocksOf('docs/matchers.md').find(({ code }) => code.startsWith(`// ${heading}`)).code;

const USE = `
import { defineMatchers, type MatcherContext, type MatchersOf } from 'failsite/matchers';
import { mine } from './matchers.js';

const more = defineMatchers({
  toBeLike(received: object, expected: object) { return { pass: this.equals(received, expected), expected }; },
  async toBeOnline(server: { up: boolean }) { expect(server.up).toBe(true); },
});
expect.extend(mine);
expect.extend(more);
expect(1).toBeWithin(0, 2);
expect(1).not.toBeWithin(2, 3);
expect([1]).toEqual([expect.toBeWithin(0, 2), expect.not.toBeWithin(2, 3)]);
await expect(Promise.resolve(1)).resolves.toBeWithin(0, 2).then(() => {});
expect(new Error()).toHaveCause(TypeError);
await expect(() => {}).toBlameCaller();
const text = () => '';
const byHand: MatcherContext = {
  equals: Object.is,
  utils: { matcherHint: text, printExpected: text, printReceived: text, diff: text, stringify: text, iterableEquality: null, subsetEquality: null },
};
function toBeSame(this: MatcherContext, a: unknown, b: unknown) { return this.equals(a, b, this.customTesters); }
toBeSame.call(byHand, 1, 1);
defineMatchers({ toBeSame });
declare const methods: MatchersOf<typeof more>;
methods.toBeOnline() satisfies Promise<void>;
// @ts-expect-error an argument of the wrong type
expect(1).toBeWithin('0', 2);
// @ts-expect-error a missing argument
expect(new Error()).toHaveErrorCode();
// @ts-expect-error not a result
defineMatchers({ toBeOdd: () => 'yes' });
// @ts-expect-error undefined would pass
defineMatchers({ toBeAdmin: (user: { tags?: string[] }) => user.tags?.includes('admin') });
// @ts-expect-error the same, later
defineMatchers({ toBeOn: async (flags: Map<string, boolean>) => flags.get('on') });
defineMatchers({
  toBeSet(value: unknown) { if (!value) return false; expect(value).toBeDefined(); return undefined; },
  toBeOne: (value: number) => expect(value).toBe(1),
  toBeLoose: (value) => value.anything,
});
`;

const LIBRARY = `
import { callChain, callSite, CleanAssertionError, defineErrors, fail, helper, helpers, retrace, step } from 'failsite';

const first = helper(<T,>(list: T[]) => list[0]!, { hide: [RangeError, (error) => error.message === ''] });
first([1]) satisfies number;
const method = helper(function (this: { id: number }) { return this.id; });
// @ts-expect-error the wrong this
method.call({});
class Page { #id = 1; id() { return this.#id; } }
helpers(new Page()) satisfies Page;
step('a', async () => 1) satisfies Promise<number>;
retrace(new RangeError()) satisfies RangeError;
callChain() satisfies string;
// @ts-expect-error a sampled call may give nothing
callChain({ sample: 0.1 }) satisfies string;
callSite()?.line satisfies number | undefined;
export function narrowed(text?: string): string { if (!text) fail('none', { above: narrowed }); return text; }
export function caught(error: unknown) { return error instanceof CleanAssertionError && error.actual; }

const errors = defineErrors(
  { missing: { code: 'E_MISSING', message: 'No {kind} {id}' }, closed: { code: 503, message: 'Got { "a": 1 }' } },
  { lookup: (code) => String(code satisfies 'E_MISSING' | 503) },
);
errors.missing({ kind: 'user', id: 1, cause: 1 }).code satisfies 'E_MISSING';
errors.closed();
// @ts-expect-error a missing value
errors.missing({ kind: 'user' });
// @ts-expect-error an unknown value
errors.closed({ id: 1 });
`;

// Every member of a runner's own context is in ours.
const context = (from) => `
import type { MatcherThis as Ours } from 'failsite/matchers';
${from}
const missing = <Keys extends never>() => {};
missing<Exclude<keyof Theirs, keyof Ours>>();
missing<Exclude<keyof Theirs['utils'], keyof Ours['utils']>>();
`;
const CONTEXTS = {
  Vitest: context("import type { MatcherState as Theirs } from 'vitest';"),
  '@jest/globals': context("import type { MatcherContext as Theirs } from 'expect';"),
  '@types/jest': '',
};
const EXAMPLES = ['docs/matchers.md', 'docs/helpers.md']
  .flatMap(blocksOf)
  .filter(({ code }) => /^\/\/ (?:context|asserts)\.ts/.test(code));

const tsconfig = (types) =>
  JSON.stringify({
    compilerOptions: { strict: true, noEmit: true, skipLibCheck: true, module: 'nodenext', target: 'es2022', types },
  });

test.each([
  ['Vitest', `import { expect } from 'vitest';`, [], { 'library.ts': LIBRARY }],
  ['@jest/globals', `import { expect } from '@jest/globals';`, [], { 'library.cts': LIBRARY }],
  ['@types/jest', '', ['jest'], {}],
])("the guide's declarations compile against %s", async (name, head, types, more) => {
  expect(EXAMPLES).toHaveLength(2);
  const project = createProject({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': tsconfig(types),
    'matchers.ts': guideBlock('matchers.ts'),
    'declare.ts': guideBlock(name),
    'use.ts': head + USE,
    'members.ts': CONTEXTS[name],
    ...Object.fromEntries(EXAMPLES.map(({ code }) => [/\w+\.ts/.exec(code)[0], head + code])),
    ...more,
  });
  const { output, status } = await project.run('tsc');
  expect(output).toBe('');
  expect(status).toBe(0);
});
