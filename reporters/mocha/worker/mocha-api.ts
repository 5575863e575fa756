// What we use of Mocha, which has no types of its own.
import { createRequire } from 'node:module';
import { loadedFile } from '../../../src/base/installed.js';

/** A test or a hook. From a parallel worker it is a copy, with the first four alone. */
export interface Runnable {
  type?: 'test' | 'hook';
  title: string;
  file?: string;
  titlePath(): string[];
  fn?: (this: unknown, ...args: unknown[]) => unknown;
  body?: string;
  /** It takes a `done` callback. */
  async?: number;
  originalTitle?: string;
  parent?: { file?: string; titlePath(): string[] };
  ctx?: { currentTest?: Runnable };
  retries(): number;
  currentRetry(): number;
}

export interface Runner {
  on(event: string, listener: (runnable: Runnable, error: unknown) => void): unknown;
  /** The suite that is running. At the start it is the root. */
  suite: object;
  isParallelMode(): boolean;
  workerReporter(file: string): unknown;
}

export interface MochaOptions {
  reporterOption?: Record<string, unknown>;
  fullTrace?: boolean;
  spec?: string[];
  /** The hooks that plugins export, by their kind. */
  rootHooks?: Record<string, unknown[]>;
  /** The test files. A parallel worker has one. */
  files?: string[];
}

export interface StockReporter {
  failures: unknown[];
  stats: { failures: number };
  epilogue(): void;
}

interface ReporterClass<Reporter = StockReporter> {
  new (runner: Runner, options?: MochaOptions): Reporter;
  prototype: Reporter;
}

interface Buffering {
  /** Gives a function that sends its argument to the main process, where the runner emits it as `event`. */
  createListener(event: string): (data: object) => void;
}

interface Mocha {
  prototype: { version: string };
  reporters: {
    Spec: ReporterClass;
    Base: ReporterClass & { useColors: boolean; consoleLog(...parts: unknown[]): void };
  };
}

/** Loads from the `lib` folder of the Mocha that is running. failsite may lie beside another copy, or beside none. */
function loadFromMocha(name: string): unknown {
  const main = loadedFile(/\/mocha[^/]*\/lib\/mocha\.c?js$/) ?? createRequire(`${process.cwd()}/`).resolve('mocha');
  return createRequire(main)(`./${name}${main.endsWith('.cjs') ? '.cjs' : '.js'}`);
}

/** Under `linkPartialObjects`, which another reporter may turn on, the data of each event from a worker needs an id. */
export const withId = (data: object): object => ({ ...data, __mocha_id__: 'failsite' });

export const loadMocha = (): Mocha => loadFromMocha('mocha') as Mocha;

/** The reporter of a parallel worker, which sends its events to the main process. */
export const loadBuffering = () => loadFromMocha('nodejs/reporters/parallel-buffered') as ReporterClass<Buffering>;
