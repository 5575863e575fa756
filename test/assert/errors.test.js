import { describe, expect, test } from 'vitest';
import { defineErrors, fail, formatError, helper, retrace, rootCause, step } from '../../dist/esm/index.js';
import { here, thrownBy, topOf } from './top-frame.js';

const raise = (error) => {
  throw error;
};

describe('step', () => {
  test('gives the result', async () => {
    expect([step('a', () => 1), await step('b', async () => 2)]).toEqual([1, 2]);
  });

  test('labels a crash, and leaves its frames', async () => {
    const [crash, origin] = [new TypeError('crash\n'), here()];
    await expect(step('outer', async () => step('inner', () => raise(crash)))).rejects.toBe(crash);
    expect(crash.message).toBe('crash\n\n\nin outer › inner');
    expect(crash.stack).toContain(`TypeError: ${crash.message}\n    at `);
    expect(topOf(crash)).toBe(origin);
  });

  test('an error that is thrown again has the labels of the last time', () => {
    const shared = new Error('down');
    for (const row of [1, 2]) thrownBy(() => step('table', () => step(`row ${row}`, () => raise(shared))));
    expect(shared.message).toBe('down\n\nin table › row 2');
    expect(shared.stack).not.toContain('row 1');
  });

  test('what cannot take a label is thrown on as it is', () => {
    const frozen = Object.freeze(new Error('cold'));
    expect(thrownBy(() => step('a', () => raise(frozen)))).toBe(frozen);
    expect(thrownBy(() => step('a', () => raise('text')))).toBe('text');
    expect(() => step('a')).toThrow("step() takes a label and a function, but got 'a' and undefined.");
  });
});

describe('retrace', () => {
  test('moves the same error, and keeps its old frames for the full trace', () => {
    const make = () => new Error('early');
    const error = make();
    expect([retrace(error), topOf(error)]).toEqual([error, here()]);
    expect(formatError(error, { trace: 'full' })).toContain('at make');
    expect(retrace('text')).toBe('text');
  });

  test('forgets the call that was blamed', () => {
    const error = thrownBy(() => helper(fail)('no'));
    expect(formatError(error)).toMatch(/^in fail\('no'\)/m);
    expect(formatError(retrace(error))).not.toMatch(/^in fail/m);
  });
});

describe('defineErrors', () => {
  const catalog = {
    missing: { code: 'E_MISSING', message: 'No {kind} with id {id}' },
    closed: { code: 503, message: 'Closed: { "retry": true }' },
  };

  test('fills the template, from the line of the call', () => {
    const { missing, closed } = defineErrors(catalog);
    expect(missing({ kind: 'user', id: [7] })).toMatchObject({ code: 'E_MISSING', message: 'No user with id [7]' });
    expect(missing({ kind: '{id}' }).message).toBe('No {id} with id {id}');
    expect(closed()).toMatchObject({ code: 503, message: catalog.closed.message });
    expect(topOf(closed())).toBe(here());
  });

  test('lookup supplies a template, with the catalog as its default', () => {
    const lookup = (code, template) => (code === 503 ? undefined : `Kein {kind} (${template})`);
    const errors = defineErrors(catalog, { lookup });
    expect(errors.missing({ kind: 'x', id: 1 }).message).toBe('Kein x (No x with id 1)');
    expect(errors.closed().message).toBe(catalog.closed.message);
    expect(defineErrors(catalog, { lookup: raise }).closed().message).toBe(catalog.closed.message);
  });

  test('a remote error prints beneath with its own code', () => {
    const remote = JSON.parse('{ "code": "DB_DOWN", "message": "no connection" }');
    const error = defineErrors(catalog).closed({ cause: remote });
    expect(error.cause).toBe(remote);
    expect(formatError(error)).toMatch(/\{ code: 503 \}[^]*Caused by: no connection\n +\{ code: 'DB_DOWN' \}/);
  });

  test('bad input is named', () => {
    expect(() => defineErrors({ odd: { code: 1 } })).toThrow('the entry "odd" needs a code and a message');
    expect(() => defineErrors(catalog, { lookUp() {} })).toThrow('Did you mean "lookup"?');
    expect(() => defineErrors(catalog).missing(7)).toThrow('missing() takes an object of values, but got 7.');
  });
});

test('rootCause follows causes to the end, and stops in a cycle', () => {
  const root = new Error('root');
  const outer = new Error('outer', { cause: new Error('middle', { cause: root }) });
  expect(rootCause(outer)).toBe(root);
  expect(rootCause(root)).toBe(root);
  expect(rootCause(new Error('a', { cause: 'text' }))).toBe('text');
  root.cause = outer;
  expect(rootCause(outer)).toBe(root);
});

test('rootCause reaches the end of a very long chain, and says so of one without end', () => {
  const root = new Error('root');
  expect(rootCause(Array.from({ length: 50_000 }).reduce((cause) => ({ cause }), root))).toBe(root);
  const endless = () => Object.defineProperty({}, 'cause', { get: endless });
  expect(rootCause(endless()).message).toContain('the chain of causes has no end');
});
