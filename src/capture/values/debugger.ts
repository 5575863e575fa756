// V8's debugger, on this thread, where a pause is an event within a call.
// Turning it on stalls the thread for as long as V8 takes to list every script. Turning it off makes V8 drop its counts
// of coverage. So it stays on until it is released, and then until any coverage has been taken.
import type { Debugger as Protocol } from 'node:inspector';
import { attempt } from '../../base/safely.js';
import { mayCountCoverage, otherSessions, OwnSession } from '../sessions.js';
import type { TestFile } from '../stacks.js';
import { Pause, type Script } from './pause.js';

export class Debugger {
  #session?: OwnSession;
  readonly #scripts = new Map<string, Script>();
  #onPause?: (pause: Protocol.PausedEventDataType) => void;
  /** Is told of each script: those that are loaded as the debugger comes on, and later ones. */
  onScript?: (script: Script) => void;

  /**
   * The scripts of these realms. V8 also lists those of earlier test files' sandboxes, and a breakpoint in one crashes
   * the process if that sandbox has just been collected.
   */
  scriptsOf(realms: (typeof globalThis)[]): Script[] {
    const contexts = realms.map((realm) => {
      // The debugger is told of this script at once, and of the context that it is in.
      const url = `failsite-realm-${this.#scripts.size}`;
      attempt((): unknown => realm.eval(`//# sourceURL=${url}`));
      return [...this.#scripts.values()].findLast((script) => script.url === url)?.executionContextId;
    });
    return [...this.#scripts.values()].filter(({ executionContextId }) => contexts.includes(executionContextId));
  }

  ask<Answer>(method: string, parameters?: object): Answer | undefined {
    return this.#session?.ask(method, parameters);
  }

  /** Calls `read` with the stack as it is now. */
  pauseNow(file: TestFile, read: (pause: Pause) => void): void {
    const outer = this.#onPause;
    this.listen(file, read);
    try {
      // Quicker than `Debugger.pause`, for which V8 searches the whole heap for compiled code to drop.
      // eslint-disable-next-line no-debugger
      debugger;
    } finally {
      // With `values: 'all'` there is another listener, for each `throw`.
      if (outer) this.#onPause = outer;
      else this.stopListening();
    }
  }

  /** Turns the debugger on, and calls `read` at each pause until `stopListening`. */
  listen(file: TestFile, read: (pause: Pause) => void): void {
    const session = (this.#session ??= this.#open());
    this.#onPause = (event) => {
      const pause = new Pause(event, session, this.#scripts, file);
      try {
        read(pause);
      } finally {
        pause.end();
      }
    };
    session.ask('Debugger.setSkipAllPauses', { skip: false });
  }

  /** From now on a `debugger` statement in a test does nothing, as it would without us. */
  stopListening(): void {
    this.#onPause = this.onScript = undefined;
    this.ask('Debugger.setSkipAllPauses', { skip: true });
  }

  /** Turns the debugger off: now, or when the coverage that is being counted has stopped. */
  release(): void {
    this.stopListening();
    const [session, others] = [this.#session, otherSessions()];
    if (!session) return;
    others.onChange = () => this.release();
    if (mayCountCoverage(session)) return;
    others.onChange = this.#session = undefined;
    this.#scripts.clear();
    session.events.disconnect();
  }

  #open(): OwnSession {
    const session = new OwnSession();
    session.events.on('Debugger.scriptParsed', ({ params }) => {
      const { scriptId, url, startLine, startColumn, executionContextId } = params;
      if (!url) return;
      const script = { scriptId, url, startLine, startColumn, executionContextId };
      this.#scripts.set(scriptId, script);
      this.onScript?.(script);
    });
    session.events.on('Debugger.paused', ({ params }) => {
      try {
        this.#onPause?.(params);
      } catch {
        // The failure is reported without values.
      } finally {
        session.ask('Debugger.resume');
      }
    });
    session.ask('Debugger.enable', { maxScriptsCacheSize: 0 });
    return session;
  }
}
