// Two kinds of failed assertion never reach our `Error.captureStackTrace`. But each assigns a field of its error as it fails,
// and a setter on the prototype hears of that.
import { attempt, read } from '../../base/safely.js';
import { registryIn } from '../operands/registry.js';
import type { TestFile } from '../stacks.js';

type Listener = (error: object) => void;

// Taken before a test can spy on them.
const { defineProperty } = Object;
const { deleteProperty } = Reflect;

/** Tells `listener` of each error that is assigned `key`, until the returned function is called. The errors are as ever. */
function onAssignment(prototype: object, key: string, listener: Listener): () => void {
  const inherited = read(prototype, key);
  // node:test copies what a prototype's getters give, so one for a new key would change the order of an error's fields.
  const get = key in prototype ? () => inherited : undefined;
  // A plain setter would have the error for its `this`, whose `stack` V8 reads at a pause. That read fixes the text.
  const set = new Proxy(() => undefined, {
    apply(_, error: object, [value]) {
      defineProperty(error, key, { value, writable: true, enumerable: true, configurable: true });
      listener(error);
    },
  });
  defineProperty(prototype, key, { get, set, configurable: true });
  return () => deleteProperty(prototype, key);
}

/** node:assert has its own copy of that function. Its error assigns `operator`, in every version and realm. */
export const onNodeAssertion = (listener: Listener): (() => void) =>
  onAssignment(process.getBuiltinModule('node:assert').AssertionError.prototype, 'operator', listener);

/** The class of the errors of Jest's `expect`, if the tests of another runner have loaded that. */
function loadedJestError({ globals, testFile }: TestFile): unknown {
  if (!registryIn(globals)?.state) return undefined;
  const require = process.getBuiltinModule('node:module').createRequire(testFile);
  return read(require.cache[require.resolve('expect')]?.exports, 'JestAssertionError');
}

/** For `resolves` and `rejects`, Jest makes the error in advance, and assigns its `message` if the matcher fails. */
export function onLateJestAssertion(file: TestFile, listener: Listener): () => void {
  const JestError = file.JestError ?? attempt(() => loadedJestError(file));
  const isKnown = typeof JestError === 'function' && JestError.name === 'JestAssertionError';
  return isKnown ? onAssignment(JestError.prototype as object, 'message', listener) : () => undefined;
}
