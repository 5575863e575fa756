// Pausing at every `throw`, for `values: 'all'`.
// A pause near the limit of the stack leaves our code no room to run, and the process then hangs or aborts. V8 does not
// stop at an overflow itself, so that happens only in a `catch` or `finally` that runs after one. Two kinds of
// conditional breakpoint keep it from that:
// - Each `try` in the user's files has one that never stops. Its condition sees a recursion get deep, and turns the
//   pauses off long before the limit.
// - Packages run too many a `try` for that. So each `throw` in a `catch` or `finally` has one that stops only while the
//   stack is shallow. Where its condition is false, or has no room to run, V8 does not pause for that throw either.
import type { Debugger as Protocol } from 'node:inspector';
import { isUsersFile } from '../../stack/classify.js';
import { soon } from '../promises.js';
import { sitesOf, unreadStack, type TestFile } from '../stacks.js';
import type { Debugger } from './debugger.js';
import type { Pause, Script } from './pause.js';

/** A pause describes every frame. Once the stack is this deep, there are none until the next microtask. */
const DEEP = 200;
/** Each condition takes a while, so after this many there are no pauses either until the next microtask. */
const MOST_CONDITIONS = 2_000;
const IS_SHALLOW = '__failsiteIsShallow';
/** The recursion makes sure of room for the call that follows it. */
const IF_SHALLOW = `(function room(n) { return n === 0 || room(n - 1); })(1000) && ${IS_SHALLOW}()`;

const TRY = /(?<=\btry\s*)\{/g;
const THROW_IN_HANDLER = /\b(?:throw\b|reject\()(?<=\b(?:catch|finally)\b[^]{0,600})/g;

export class Throws {
  readonly #breakpoints: string[] = [];
  isOn = false;
  /** How many conditions have run since the last microtask. */
  #conditions = 0;

  constructor(
    private readonly control: Debugger,
    private readonly file: TestFile,
  ) {}

  /** Calls `read` at each `throw`, until `stop`. */
  start(read: (pause: Pause) => void): void {
    this.isOn = true;
    this.control.listen(this.file, (pause) => {
      if (pause.depth > DEEP) this.#rest();
      read(pause);
    });
    const value = () => {
      if (this.#conditions++ === 0) void soon(() => (this.#conditions = 0));
      return (this.#conditions < MOST_CONDITIONS && sitesOf(unreadStack(value, DEEP)).length < DEEP) || this.#rest();
    };
    const realms = [this.file.globals, globalThis];
    for (const realm of realms) Object.defineProperty(realm, IS_SHALLOW, { value, configurable: true });
    for (const script of this.control.scriptsOf(realms)) this.#guard(script);
    this.control.onScript = (script) => this.#guard(script);
    this.#stopAtThrows(true);
  }

  stop(): void {
    if (!this.isOn) return;
    this.isOn = false;
    this.control.stopListening();
    this.control.ask('Debugger.setPauseOnExceptions', { state: 'none' });
    this.control.ask('Debugger.setBreakpointsActive', { active: true });
    for (const breakpointId of this.#breakpoints.splice(0))
      this.control.ask('Debugger.removeBreakpoint', { breakpointId });
    for (const realm of [this.file.globals, globalThis]) Reflect.deleteProperty(realm, IS_SHALLOW);
  }

  #stopAtThrows(active: boolean): void {
    this.control.ask('Debugger.setPauseOnExceptions', { state: active ? 'all' : 'none' });
    this.control.ask('Debugger.setBreakpointsActive', { active });
  }

  #rest(): false {
    this.#stopAtThrows(false);
    void soon(() => this.isOn && this.#stopAtThrows(true));
    return false;
  }

  #guard(script: Script): void {
    const { scriptId, url } = script;
    const code =
      this.control.ask<Protocol.GetScriptSourceReturnType>('Debugger.getScriptSource', { scriptId })?.scriptSource ??
      '';
    this.#breakAt(code.matchAll(THROW_IN_HANDLER), code, script, IF_SHALLOW);
    if (isUsersFile(url, this.file.testFile)) this.#breakAt(code.matchAll(TRY), code, script, `${IF_SHALLOW} && false`);
  }

  #breakAt(matches: Iterable<{ index: number }>, code: string, script: Script, condition: string): void {
    const lineBreaks = code.matchAll(/\r\n|[\n\r\u2028\u2029]/g);
    let [lineNumber, lineStart, next] = [script.startLine, -script.startColumn, lineBreaks.next().value];
    for (const { index } of matches) {
      for (; next && next.index < index; next = lineBreaks.next().value)
        [lineNumber, lineStart] = [lineNumber + 1, next.index + next[0].length];
      const location = { scriptId: script.scriptId, lineNumber, columnNumber: index - lineStart };
      const set = this.control.ask<Protocol.SetBreakpointReturnType>('Debugger.setBreakpoint', { location, condition });
      if (set) this.#breakpoints.push(set.breakpointId);
    }
  }
}
