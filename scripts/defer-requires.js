import fs from 'node:fs';

const ON_USE =
  'function onUse(load, loaded) { return new Proxy({}, { get: (_, key) => (loaded ??= load())[key] }); }\n';

/** Has a CommonJS bundle of esbuild's load each of `packages` when it is first used. Most reports never use them. */
export function deferRequires(file, packages) {
  const found = new Set();
  const text = fs
    .readFileSync(file, 'utf8')
    .replace(/^(var import_\w+ = )((?:__toESM\()?require\("([^"]+)"\).*);$/gm, (line, start, load, name) => {
      if (!packages.includes(name)) return line;
      found.add(name);
      return `${start}onUse(() => ${load});`;
    });
  if (found.size < packages.length) throw new Error(`${file} does not require all of ${packages.join(', ')}.`);
  fs.writeFileSync(file, text + ON_USE);
}
