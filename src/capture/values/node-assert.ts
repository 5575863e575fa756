// node:assert has its own copy of `Error.captureStackTrace`, out of our reach. But the constructor of its error assigns
// `this.operator`, in every version and whichever realm the test is in, and a setter on the prototype hears of that.
import { isUsersFile } from '../../stack/classify.js';

const NODES_ASSERT = /^node:(?:internal\/)?(?:assert|test_runner\/)/;

/** Tells `listener` of each error that node:assert is making, until the returned function is called. The errors are as ever. */
export function onNodeAssertion(listener: (error: object) => void): () => void {
  const { prototype } = process.getBuiltinModule('node:assert').AssertionError;
  function set(this: object, value: unknown): void {
    Object.defineProperty(this, 'operator', { value, writable: true, enumerable: true, configurable: true });
    listener(this);
  }
  Object.defineProperty(prototype, 'operator', { set, configurable: true });
  return () => Reflect.deleteProperty(prototype, 'operator');
}

/** Whether the user's own code called node:assert. Node and failsite make such errors too, and may catch them. */
export function isCalledByUser(sites: NodeJS.CallSite[], testFile: string): boolean {
  const files = sites.map((site) => site.getScriptNameOrSourceURL() ?? '');
  const start = files.findIndex((file) => NODES_ASSERT.test(file));
  const caller = files.slice(start).find((file) => !NODES_ASSERT.test(file));
  return start >= 0 && isUsersFile(caller ?? '', testFile);
}
