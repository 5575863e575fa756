// Keeps V8's bytecode for our built files in node_modules/.cache/failsite. Our code runs too briefly for anything but its
// compiling to matter, and under Vitest that is done again for each test file. Node's own compile cache is no use here,
// since it cannot be turned on for one package.
import type { Script } from 'node:vm';
import { digest } from '../base/digest.js';
import { attempt } from '../base/safely.js';

// Taken now, before a test can replace them. `readFileSync` and `writeFileSync` would call a test's spies on these.
const {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  statSync,
  unlinkSync,
  writeSync,
} = globalThis.process?.getBuiltinModule?.('node:fs') ?? ({} as never);
const { Buffer } = globalThis.process?.getBuiltinModule?.('node:buffer') ?? ({} as never);
/* eslint-disable @typescript-eslint/unbound-method -- the methods are called with a `this` */
const { alloc, byteLength } = Buffer ?? {};
const { equals, subarray, toString } = (Buffer?.prototype ?? {}) as Buffer;
/* eslint-enable @typescript-eslint/unbound-method */
const isOff = !!globalThis.process?.env?.NODE_DISABLE_COMPILE_CACHE;

const PIECE_BYTES = 32_768;
let scratch: Buffer | undefined;

/**
 * A file of the cache holds a line that says what it was made from, and then the bytecode twice. V8 would crash on
 * damaged bytecode, and comparing two copies is far quicker than a checksum in code that has just started.
 */
interface Entry {
  folder: string;
  file: string;
  madeFrom: string;
}

/** The scripts that had no bytecode yet. */
const unsaved: [Entry, Script][] = [];

/** None where failsite is linked from outside any node_modules folder. */
function entryFor(file: string, home: string): Entry | undefined {
  const modules = /^.*?[\\/]node_modules(?=[\\/])/.exec(home);
  if (!modules || isOff) return undefined;
  // V8 refuses bytecode made with other flags. It may not tell two builds of Node apart, nor two sources of one length.
  const { size, mtimeMs, ctimeMs } = statSync(file);
  const madeFrom = `${file} ${size} ${mtimeMs} ${ctimeMs} ${process.version} ${process.arch} ${process.execPath}`;
  const folder = `${modules[0]}/.cache/failsite`;
  return { folder, file: `${folder}/${digest(file)}`, madeFrom };
}

/** Whether `bytes` come next in the file. Reading in pieces keeps a second copy out of memory. */
function isNext(handle: number, bytes: Buffer): boolean {
  const piece = (scratch ??= alloc(PIECE_BYTES));
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const got = subarray.call(piece, 0, readSync(handle, piece));
    if (!equals.call(got, subarray.call(bytes, at, at + PIECE_BYTES))) return false;
  }
  return true;
}

function read({ file, madeFrom }: Entry): Buffer | undefined {
  const handle = openSync(file, 'r');
  try {
    const line = alloc(byteLength(madeFrom));
    readSync(handle, line);
    if (toString.call(line) !== madeFrom) return undefined;
    const code = alloc((fstatSync(handle).size - line.length) / 2);
    readSync(handle, code);
    return isNext(handle, code) ? code : undefined;
  } finally {
    closeSync(handle);
  }
}

/** Other processes may be reading and writing the same file. */
function write({ folder, file, madeFrom }: Entry, script: Script): void {
  mkdirSync(folder, { recursive: true });
  const draft = `${file}.${process.pid}.${process.getBuiltinModule('node:worker_threads').threadId}`;
  const handle = openSync(draft, 'w');
  try {
    try {
      const code = script.createCachedData();
      writeSync(handle, madeFrom);
      for (const copy of [code, code]) writeSync(handle, copy);
    } finally {
      closeSync(handle);
    }
    renameSync(draft, file);
  } finally {
    // A process that was killed has left its draft too. One that is still writing has nothing to add.
    for (const name of readdirSync(folder))
      if (`${folder}/${name}`.startsWith(`${file}.`)) attempt(() => unlinkSync(`${folder}/${name}`));
  }
}

/**
 * The script for `file`. `source` gives its text, wrapped in a function. `home` is any file of failsite's own,
 * which shows the node_modules folder that holds the cache.
 */
export function compile(file: string, source: () => string, home: string): Script {
  // Before the source is read, so that a change in between makes the entry stale.
  const entry = attempt(() => entryFor(file, home));
  const cachedData = entry && attempt(() => read(entry));
  const script = new (process.getBuiltinModule('node:vm').Script)(source(), {
    filename: file,
    cachedData,
  });
  if (entry && (!cachedData || script.cachedDataRejected)) unsaved.push([entry, script]);
  return script;
}

/** Call it when the work is done: V8 compiles a function at its first call, so only then is there bytecode to keep. */
export function saveCompiled(): void {
  for (const [entry, script] of unsaved.splice(0)) attempt(() => write(entry, script));
}
