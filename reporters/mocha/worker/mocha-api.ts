// What we use of Mocha, which has no types of its own.
import { createRequire } from 'node:module';
import { loadedFile } from '../../../src/base/installed.js';
import { read } from '../../../src/base/safely.js';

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
  state?: string;
  originalTitle?: string;
  parent?: { file?: string; titlePath(): string[] };
  ctx?: { currentTest?: Runnable };
  retries(): number;
  currentRetry(): number;
  serialize?: (this: Runnable) => object;
}

export interface Runner {
  on(event: string, listener: (runnable: Runnable, error: unknown) => void): unknown;
  once(event: 'end', listener: () => void): unknown;
  isParallelMode(): boolean;
  workerReporter(file: string): unknown;
}

export interface MochaOptions {
  reporterOption?: Record<string, unknown>;
  fullTrace?: boolean;
  spec?: string[];
}

export interface StockReporter {
  failures: unknown[];
  epilogue(): void;
}

type ReporterClass = new (runner: Runner, options?: MochaOptions) => StockReporter;

interface Mocha {
  prototype: { version: string };
  reporters: {
    Spec: ReporterClass;
    Base: ReporterClass & { useColors: boolean; consoleLog(...parts: unknown[]): void };
  };
}

/** Loads from the `lib` folder of the Mocha that is running. failsite may lie beside another copy, or beside none. */
function loadFromMocha(name: string): unknown {
  const main = loadedFile(/\/mocha\/lib\/mocha\.c?js$/) ?? createRequire(`${process.cwd()}/`).resolve('mocha');
  return createRequire(main)(`./${name}${main.endsWith('.cjs') ? '.cjs' : '.js'}`);
}

/** A parallel worker sends a new copy of a test with each event. All the copies have one id. */
export const idOf = (runnable: Runnable): unknown => read(runnable, '__mocha_id__') ?? runnable;

export const loadMocha = (): Mocha => loadFromMocha('mocha') as Mocha;

/** The reporter of a parallel worker, which sends its events to the main process. */
export const loadBuffering = (): ReporterClass => loadFromMocha('nodejs/reporters/parallel-buffered') as ReporterClass;
