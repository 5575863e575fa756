// Why the process of a test file failed, where no test did. node:test gives only its exit code for that.
import { START_FOLDER } from '../../src/base/installed.js';
import { read, readString } from '../../src/base/safely.js';
import type { Thrown } from '../../src/failure/thrown.js';
import { thrownFromCrash } from '../../src/report/index.js';
import { normalizePath, resolvePath } from '../../src/stack/paths.js';

const MOST_KEPT = 100_000;
/** The diagnostic for an error that came after its test had ended. */
const TOO_LATE = /^(?:Error|Warning): (.* generated asynchronous activity after the test ended\..*)/s;

const keyOf = (file: string) => resolvePath(normalizePath(START_FOLDER), normalizePath(file));

export class OutsideTests {
  readonly #stderr = new Map<string, string>();
  #late: string[] = [];

  addStderr(file: string, text: string): void {
    this.#stderr.set(keyOf(file), ((this.#stderr.get(keyOf(file)) ?? '') + text).slice(-MOST_KEPT));
  }

  addDiagnostic(message: string): void {
    const [, late] = TOO_LATE.exec(message) ?? [];
    if (late) this.#late.push(late);
  }

  /** A file's diagnostics come after its last test, and just before its own failure. */
  testEnded(): void {
    this.#late = [];
  }

  /** `error` is node:test's, which has the exit code. */
  reasonFor(file: string, error: unknown): Thrown {
    const late = this.#late.join('\n');
    const ending = readString(error, 'signal') ?? `the exit code ${String(read(error, 'exitCode'))}`;
    const stderr = this.#stderr.get(keyOf(file)) ?? '';
    const pointer = stderr.trim() ? ' What it wrote to standard error is above.' : '';
    return thrownFromCrash(stderr) ?? { name: '', message: late || `The process ended with ${ending}.${pointer}` };
  }
}
