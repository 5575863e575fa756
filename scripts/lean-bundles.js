// Edits esbuild's CommonJS bundles so that they take less time and memory to load. Each function maps a bundle's text.

const ON_USE =
  'function onUse(load, loaded) { return new Proxy({}, { get: (_, key) => (loaded ??= load())[key] }); }\n';

/** Loads each of `packages` when it is first used. Many reports never use them. */
export function deferRequires(text, packages) {
  const found = new Set();
  const deferred = text.replace(
    /^(var import_\w+ = )((?:__toESM\()?require\("([^"]+)"\).*);$/gm,
    (line, start, load, name) => {
      if (!packages.includes(name)) return line;
      found.add(name);
      return `${start}onUse(() => ${load});`;
    },
  );
  if (found.size < packages.length) throw new Error(`The bundle does not require all of ${packages.join(', ')}.`);
  return deferred + ON_USE;
}

/** For a default import of one of Node's modules, esbuild would make a getter for each of its exports. */
export const plainDefaults = (text) =>
  text.replace(/^var (import_\w+) = __toESM\((require\("node:\w+"\))\);$/gm, (line, name, load) =>
    text.match(new RegExp(`\\b${name}\\b(?!\\.default\\b)`, 'g')).length > 1
      ? line
      : `var ${name} = { default: ${load} };`,
  );

const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One wide character makes V8 keep all of a file's text at two bytes each. esbuild leaves those of regular expressions. */
export const narrowed = (text) => text.replace(/[\u0100-\uffff]/g, escaped);

/** For a file that src/capture/load.ts loads, which would otherwise copy the text to put it in a function. */
export const wrapped = (text) => `(function (module, exports, require, __filename) { ${text}})\n`;
