// Tells the errors that Jest can surely send to its main process, in any version and by any of its means.
import { types } from 'node:util';

const MOST_VALUES = 200;

/** An array or an object literal, whether the test's sandbox made it or not. */
function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || !prototype || !Object.getPrototypeOf(prototype);
}

/** Whether the properties of `root` hold only plain data with no getter, and at most `MOST_VALUES`, which a cycle exceeds. */
function holdsPlainData(root: object): boolean {
  const owners = [root];
  let count = 0;
  for (const owner of owners) {
    if ('toJSON' in owner || (Array.isArray(owner) && owner.length > MOST_VALUES)) return false;
    for (const key of Object.keys(owner)) {
      const property = Object.getOwnPropertyDescriptor(owner, key);
      const value: unknown = property?.value;
      if (++count > MOST_VALUES || property?.get || ['bigint', 'symbol', 'function'].includes(typeof value))
        return false;
      if (typeof value !== 'object' || value === null) continue;
      if (types.isProxy(value) || !isPlainObject(value)) return false;
      owners.push(value);
    }
  }
  return true;
}

/** For an entry of a test's `errors`. It reads the `stack`, which fixes its text, as sending the error would. */
export function isSendable(entry: unknown): boolean {
  const error: unknown = Array.isArray(entry) ? entry[0] : entry;
  if (!types.isNativeError(error) || 'cause' in error || 'errors' in error) return false;
  return typeof error.stack === 'string' && holdsPlainData(error);
}
