const FOREIGN =
  /^node:|[\\/]node_modules[\\/]|[\\/]dist[\\/](?:esm|cjs)[\\/](?:chunk-\w+|cucumber|index|matchers|values|jest-worker|vitest-\w+)\.js$/;

/** Whether a running script is the user's, by its path alone. The test file may itself lie in a node_modules folder. */
export const isOwnFile = (file: string, testFile: string): boolean =>
  file === testFile || (/[\\/]/.test(file) && !FOREIGN.test(file));
