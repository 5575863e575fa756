// A stand-in for Vitest's VS Code extension, to copy into a project and run there. It starts Vitest as version 1.50 of the
// extension does, runs every test, and writes what an editor would have been sent to editor.json.
import fs from 'node:fs';
import { createVitest } from 'vitest/node';

const sent = { failures: [], logs: [] };

const editor = {
  onUserConsoleLog: ({ content }) => void sent.logs.push(content),
  // The editor is in another process, so it has each result as it was at this moment.
  onTaskUpdate(updates) {
    for (const [id, result] of structuredClone(updates)) {
      const { name, file } = vitest.state.idMap.get(id);
      for (const { message, stacks } of result?.state === 'fail' ? (result.errors ?? []) : []) {
        const marker = stacks.find((frame) => frame.file === file.filepath);
        sent.failures.push({ name, message, marker: marker && `${marker.line}:${marker.column}` });
      }
    }
  },
};

const joinLast = {
  name: 'editor',
  config(config) {
    const named = [config.test.reporters ?? []].flat();
    config.test.reporters = [...(named.length > 0 ? named : ['default']), editor];
  },
};

const options = { watch: true, includeTaskLocation: true, printConsoleTrace: true };
const vitest = await createVitest('test', options, { plugins: [joinLast], server: { watch: null } });
for (const other of vitest.reporters.filter((reporter) => reporter !== editor)) other.onUserConsoleLog = () => {};
await vitest.report('onInit', vitest);
await vitest.rerunTestSpecifications(await vitest.globTestSpecifications());
fs.writeFileSync('editor.json', JSON.stringify(sent));
await vitest.close();
